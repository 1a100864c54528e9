import { excess } from '../../linalg/vectors.ts';
import { randomStream } from '../../random.ts';
import type { Formulation } from '../formulation.ts';
import { type Iterate, sizeOf } from '../iterate.ts';
import type { Units } from '../presolve/units.ts';

/** The largest of several residuals, and the variable or row that has it. */
export interface Residual {
  readonly value: number;
  readonly worst?: string;
}

export interface Violation extends Residual {
  /** By how much `worst` is missed, in the user's units. */
  readonly amount: number;
}

/**
 * What a violation is measured against where the bound is smaller: 1, unless the model's units rule that out.
 * A unit is only an estimate, so it forgives nothing that the size of the terms does not bear out.
 */
function floorOf({ options }: Formulation, unit: number, terms: number): number {
  return unit < 1 ? unit : Math.max(1, options.termination.resolution * Math.min(unit, terms));
}

/** The worst violation of a bound or a row, as a fraction of that bound where the bound is above 1. */
export function infeasibility(
  formulation: Formulation,
  { point, rows, rowTerms }: Pick<Iterate, 'point' | 'rows' | 'rowTerms'>,
): Violation {
  const { problem, units } = formulation;
  let worst: Violation = { value: 0, amount: 0 };
  const scan = (levels: Float64Array, lower: Float64Array, upper: Float64Array, of: keyof Units): void => {
    const [names, terms] = of === 'rows' ? [problem.rowNames, rowTerms] : [problem.variableNames, units[of]];
    for (let i = 0; i < levels.length; i++) {
      const amount = excess(levels[i], lower[i], upper[i]);
      if (amount === 0) continue;
      const bound = Math.abs(levels[i] < lower[i] ? lower[i] : upper[i]);
      const value = amount / Math.max(floorOf(formulation, units[of][i], terms[i]), bound);
      if (value > worst.value) worst = { value, amount, worst: names[i] };
    }
  };
  scan(point, problem.lower, problem.upper, 'variables');
  scan(rows, problem.rowLower, problem.rowUpper, 'rows');
  return worst;
}

/**
 * How far the true model's first-order conditions are from holding with these duals. Step bounds play
 * no part: a reduced cost or a dual is excused only by a bound of the model's own.
 */
export function firstOrderResidual(
  formulation: Formulation,
  iterate: Iterate,
  duals: Float64Array,
  unit: number,
): Residual {
  const { problem, sign, units } = formulation;
  const { termShare } = formulation.options.termination;
  const { starts, entryRows, lower, upper, rowLower, rowUpper } = problem;
  const { point, gradient, jacobian, rows } = iterate;
  const magnitude = Math.max(unit, Math.abs(iterate.objective));
  const rounding = slopeRounding(formulation, iterate, duals);
  let value = 0;
  let worst: string | undefined;
  let steepest = unit;
  for (let j = 0; j < point.length; j++) {
    let reduced = gradient[j];
    let largestTerm = 0;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const term = duals[entryRows[e]] * jacobian[e];
      reduced -= term;
      largestTerm = Math.max(largestTerm, Math.abs(term));
    }
    steepest = Math.max(steepest, Math.abs(gradient[j]) * Math.min(1, units.variables[j]));
    // A gentle slope still matters on a variable so large that it can go a long way down it.
    const floor = Math.min(unit, magnitude / iterate.sizes[j]);
    const scale = Math.max(floor, Math.abs(gradient[j]), termShare * largestTerm, Math.abs(rounding[j]));
    // A unit is only an estimate, so it may make the test harder and never easier.
    const size = units.variables[j] > 1 ? sizeOf(formulation, j, point[j], 1) : iterate.sizes[j];
    const residual = unexcused((sign * reduced) / scale, point[j], lower[j], upper[j], size);
    if (residual > value) [value, worst] = [residual, problem.variableNames[j]];
  }
  for (let i = 0; i < rows.length; i++) {
    const floor = floorOf(formulation, units.rows[i], iterate.rowTerms[i]);
    const size = Math.max(Math.abs(rows[i]), Math.min(floor, iterate.rowSlopes[i]) || floor);
    const residual = unexcused(
      (sign * duals[i] * Math.max(1, units.rows[i])) / steepest,
      rows[i],
      rowLower[i],
      rowUpper[i],
      size,
    );
    if (residual > value) [value, worst] = [residual, problem.rowNames[i]];
  }
  return { value, worst };
}

/** A push downward is excused at the lower bound, and one upward at the upper. */
function unexcused(push: number, level: number, lower: number, upper: number, size: number): number {
  const room = push > 0 ? level - lower : upper - level;
  return Math.min(Math.abs(push), Math.max(0, room) / size);
}

/** Where curvature is enormous, no floating-point number has a small slope. */
function slopeRounding(
  { problem, options, nonlinearVariables }: Formulation,
  { point }: Iterate,
  duals: Float64Array,
): Float64Array {
  const rounding = new Float64Array(point.length);
  if (nonlinearVariables.length === 0) return rounding;
  const random = randomStream(0);
  const jitter = new Float64Array(point.length);
  for (const j of nonlinearVariables)
    jitter[j] = options.termination.roundingShare * point[j] * (random() < 0.5 ? -1 : 1);
  problem.hessian(point, -1, duals)(jitter, rounding);
  for (const j of nonlinearVariables) if (!Number.isFinite(rounding[j])) rounding[j] = 0;
  return rounding;
}
