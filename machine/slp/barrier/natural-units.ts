import type { Evaluation, Problem } from '../../../model/algebraic/problem.ts';
import type { Formulation } from '../formulation.ts';
import type { Units } from '../presolve/units.ts';
import { perFormulation } from './layout.ts';

export function times(vector: Float64Array, factors: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let k = 0; k < product.length; k++) product[k] = vector[k] * factors[k];
  return product;
}

export function over(vector: Float64Array, factors: Float64Array): Float64Array {
  const quotient = new Float64Array(vector.length);
  for (let k = 0; k < quotient.length; k++) quotient[k] = vector[k] / factors[k];
  return quotient;
}

/** Only what the barrier reads is restated. The units are powers of two, so the way back rounds nothing. */
function inUnits(problem: Problem, { variables, rows }: Units): Problem {
  const { starts, entryRows, settle } = problem;
  const entryUnits = new Float64Array(entryRows.length);
  variables.forEach((unit, j) => {
    for (let e = starts[j]; e < starts[j + 1]; e++) entryUnits[e] = unit / rows[entryRows[e]];
  });
  const values = (at: Evaluation): Evaluation => ({ objective: at.objective, rows: over(at.rows, rows) });
  return {
    ...problem,
    lower: over(problem.lower, variables),
    upper: over(problem.upper, variables),
    rowLower: over(problem.rowLower, rows),
    rowUpper: over(problem.rowUpper, rows),
    settle: settle && ((point) => over(settle(times(point, variables)), variables)),
    evaluate: (point) => values(problem.evaluate(times(point, variables))),
    differentiate(point) {
      const at = problem.differentiate(times(point, variables));
      return {
        ...values(at),
        gradient: times(at.gradient, variables),
        jacobian: times(at.jacobian, entryUnits),
      };
    },
    sparseHessian(mostProducts) {
      const hessian = problem.sparseHessian(mostProducts);
      if (!hessian) return undefined;
      const units = Float64Array.from(hessian.rows, (i, e) => variables[i] * variables[hessian.columns[e]]);
      return {
        ...hessian,
        at: (point, objectiveWeight, rowWeights) =>
          times(hessian.at(times(point, variables), objectiveWeight, over(rowWeights, rows)), units),
      };
    },
  };
}

/**
 * The model with every variable and row at a magnitude of about 1. A start that is pushed 0.01 inside a
 * bound, where the variable's values run to thousands, would otherwise hold every step back.
 */
export const inNaturalUnits = perFormulation((formulation): Formulation => {
  const { problem, magnitudes } = formulation;
  const ones = { variables: magnitudes.variables.map(() => 1), rows: magnitudes.rows.map(() => 1) };
  return { ...formulation, problem: inUnits(problem, magnitudes), magnitudes: ones, units: ones };
});
