import { clamp } from '../../../model/numbers.ts';
import { dot, excess } from '../../linalg/vectors.ts';
import type { Iterate } from '../iterate.ts';
import type { Position } from '../position.ts';

// Penalty distributive recursion (Zhang et al., 2024). Only the rows that the LP leaves violated grow dearer,
// so an idle pool stays cheap to open, where one penalty for all would shut it for good.

/** The lowest penalty: a share of what the objective is worth at the iterate. */
export function basePenalty({ memory, options }: Position, { slope, gradient, point }: Iterate): number {
  return (
    options.recursion.penaltyShare * Math.max(slope, Math.abs(dot(gradient, point)), memory.objectiveUnit)
  );
}

/** Each row's factor on that penalty, after an LP that predicted these rows. */
export function nextFactors(
  position: Position,
  factors: Float64Array,
  predictedRows: Float64Array,
): Float64Array {
  const { rowLower, rowUpper } = position.formulation.problem;
  const { growth, largestFactor, leastViolation } = position.options.recursion;
  return factors.map((factor, i) => {
    const violation = excess(predictedRows[i], rowLower[i], rowUpper[i]) * position.memory.rowWeights[i];
    return violation > leastViolation ? clamp(growth * factor, 1, largestFactor) : factor;
  });
}

/** The rows' weights times their factors. A row that alone holds a term of the objective costs more than that term gains. */
export function weightsByRow(
  { formulation, iterate, memory, options }: Position,
  factors: Float64Array,
): Float64Array {
  const { starts, entryRows } = formulation.problem;
  const weights = memory.rowWeights.map((weight, i) => weight * factors[i]);
  iterate.gradient.forEach((slope, j) => {
    const e = starts[j];
    if (slope === 0 || starts[j + 1] !== e + 1 || formulation.problem.nonlinearVariable[j]) return;
    const multiplier = Math.abs(slope / iterate.jacobian[e]);
    weights[entryRows[e]] = Math.max(
      weights[entryRows[e]],
      (options.penalty.margin * multiplier) / memory.penalty,
    );
  });
  return weights;
}
