import type { SymmetricValues } from '../../linalg/sparse-ldl.ts';
import { type BarrierProblem, modelMultipliers, type Position, type Slopes } from './barrier-problem.ts';
import type { KktStructure } from './kkt-structure.ts';
import type { BarrierMemory } from './memory.ts';

export interface Direction {
  readonly primal: Float64Array;
  readonly multipliers: Float64Array;
}

/** The primal-dual Newton equations at one position, factorised. Valid until the next is made. */
export interface NewtonSystem {
  /** What was added to the Hessian's diagonal to make it positive definite along the rows. */
  readonly shift: number;
  /** The move that takes this gradient of the Lagrangian, and these residuals, to zero. */
  solve(gradient: Float64Array, residuals: Float64Array): Direction;
}

/** None, then ever larger ones, from a little below the last that was needed. */
function* shiftsToTry({ options }: BarrierProblem, last: number, least: number): Generator<number> {
  if (least === 0) yield 0;
  const growth = last === 0 ? options.firstShiftGrowth : options.shiftGrowth;
  const first = last === 0 ? options.firstShift : Math.max(options.smallestShift, last * options.shiftDecay);
  for (let shift = Math.max(first, least); shift <= options.largestShift && growth > 1; shift *= growth)
    yield shift;
}

/** Undefined if no shift gives the matrix the inertia of a minimum. */
export function newtonSystem(
  problem: BarrierProblem,
  { hessian, diagonalEntries, crossEntries, factors }: KktStructure,
  { point, primal, gaps }: Position,
  { jacobian }: Slopes,
  memory: BarrierMemory,
  leastShift: number,
): NewtonSystem | undefined {
  const { formulation, layout, options } = problem;
  const { variables, rows, slackCount, bounded } = layout;
  const first = variables.length;
  const weights = modelMultipliers(formulation, memory, 1);
  const curvatures = hessian.at(point, formulation.sign * problem.objectiveScale, weights);
  const offDiagonal = new Float64Array(jacobian.length + crossEntries.length);
  offDiagonal.set(jacobian);
  for (let e = 0; e < crossEntries.length; e++)
    offDiagonal[jacobian.length + e] = curvatures[crossEntries[e]];
  const stiffness = new Float64Array(primal.length);
  for (let k = 0; k < first; k++) if (diagonalEntries[k] >= 0) stiffness[k] = curvatures[diagonalEntries[k]];
  for (let b = 0; b < gaps.length; b++) stiffness[bounded[b]] += memory.boundMultipliers[b] / gaps[b];

  for (const shift of shiftsToTry(problem, memory.shift, leastShift)) {
    const diagonal = new Float64Array(first + rows.length);
    for (let k = 0; k < first; k++) diagonal[k] = stiffness[k] + shift;
    for (let i = 0; i < slackCount; i++) diagonal[first + i] = -1 / (stiffness[first + i] + shift);
    const regularised = diagonal.slice();
    for (let k = 0; k < first; k++)
      regularised[k] += options.primalRegularisation / Math.max(1, primal[k] ** 2);
    for (let k = first; k < diagonal.length; k++) regularised[k] -= options.dualRegularisation;
    if (factors.factorise({ diagonal: regularised, offDiagonal }) !== rows.length) continue;
    const matrix: SymmetricValues = { diagonal, offDiagonal };
    return {
      shift,
      solve(gradient, residuals) {
        const right = new Float64Array(diagonal.length);
        for (let k = 0; k < first; k++) right[k] = -gradient[k];
        for (let i = 0; i < rows.length; i++) right[first + i] = -residuals[i];
        for (let k = first; k < primal.length; k++) right[k] += diagonal[k] * gradient[k];
        const solution = factors.solveRefined(matrix, right, options);
        const move = solution.slice(0, primal.length);
        for (let k = first; k < primal.length; k++) move[k] = diagonal[k] * (gradient[k] - solution[k]);
        return { primal: move, multipliers: solution.subarray(first) };
      },
    };
  }
  return undefined;
}
