import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';

/** The duals of the user's own rows: each singleton row takes over the reduced cost at the bound that it gave. */
export function statedDuals(formulation: Formulation, iterate: Iterate, given: Float64Array): Float64Array {
  const { problem, stated, presolved, sign, options } = formulation;
  const { starts, entryRows } = problem;
  const duals = given.slice();
  for (const { row, variable: j, coefficient, lower, upper } of presolved?.singletons.toReversed() ?? []) {
    let reduced = iterate.gradient[j];
    for (let e = starts[j]; e < starts[j + 1]; e++) reduced -= duals[entryRows[e]] * iterate.jacobian[e];
    const bound = sign * reduced > 0 ? lower : upper;
    const isActive =
      bound !== undefined && Math.abs(iterate.point[j] - bound) <= options.presolve.margin * iterate.sizes[j];
    if (isActive) duals[row] += reduced / coefficient;
  }
  return duals.slice(0, stated.rowNames.length);
}
