import { solveRefined } from '../../linalg/refinement.ts';
import type { SymmetricValues } from '../../linalg/sparse-ldl.ts';
import { gather } from '../../linalg/vectors.ts';
import type { BarrierProblem, PrimalPoint } from './barrier-problem.ts';
import type { KktStructure } from './kkt-structure.ts';
import type { BarrierMemory } from './memory.ts';
import { modelMultipliers } from './multipliers.ts';

export interface Direction {
  readonly primal: Float64Array;
  readonly multipliers: Float64Array;
}

/** The primal-dual Newton equations at one position, factorised. Valid until the next are made. */
export interface NewtonSystem {
  /** What was added to the Hessian's diagonal to make it positive definite along the rows. */
  readonly shift: number;
  /** The move that takes this gradient of the Lagrangian, and these residuals, to zero. */
  solve(gradient: Float64Array, residuals: Float64Array): Direction;
}

interface KktMatrix extends SymmetricValues {
  /** The inverse of each eliminated slack's curvature. */
  readonly compliance: Float64Array;
}

function kktMatrix(
  { formulation, layout, objectiveScale }: BarrierProblem,
  { hessian, diagonalEntries, crossEntries }: KktStructure,
  { point, gaps }: PrimalPoint,
  jacobian: Float64Array,
  memory: BarrierMemory,
): KktMatrix {
  const { variables, rows, slackRows, bounded } = layout;
  const first = variables.length;
  const curvatures = hessian.at(
    point,
    formulation.sign * objectiveScale,
    modelMultipliers(formulation, memory, 1),
  );
  const offDiagonal = new Float64Array(jacobian.length + crossEntries.length);
  offDiagonal.set(jacobian);
  offDiagonal.set(gather(curvatures, crossEntries), jacobian.length);
  const diagonal = new Float64Array(first + rows.length);
  const compliance = new Float64Array(slackRows.length);
  for (let k = 0; k < first; k++) if (diagonalEntries[k] >= 0) diagonal[k] = curvatures[diagonalEntries[k]];
  for (let b = 0; b < gaps.length; b++) {
    const curvature = memory.boundMultipliers[b] / gaps[b];
    if (bounded[b] < first) diagonal[bounded[b]] += curvature;
    else compliance[bounded[b] - first] += curvature;
  }
  for (let k = 0; k < compliance.length; k++) {
    compliance[k] = 1 / compliance[k];
    diagonal[first + slackRows[k]] -= compliance[k];
  }
  return { diagonal, offDiagonal, compliance };
}

function solveWith(
  { layout: { variables, slackRows, slackSigns }, options }: BarrierProblem,
  { factors }: KktStructure,
  matrix: KktMatrix,
  gradient: Float64Array,
  residuals: Float64Array,
): Direction {
  const { compliance } = matrix;
  const first = variables.length;
  const right = new Float64Array(matrix.diagonal.length);
  for (let k = 0; k < first; k++) right[k] = -gradient[k];
  for (let i = 0; i < residuals.length; i++) right[first + i] = -residuals[i];
  for (let k = 0; k < compliance.length; k++)
    right[first + slackRows[k]] += slackSigns[k] * compliance[k] * gradient[first + k];
  const solution = solveRefined(factors, matrix, right, options);
  const multipliers = solution.subarray(first);
  const primal = new Float64Array(gradient.length);
  primal.set(solution.subarray(0, first));
  for (let k = 0; k < compliance.length; k++)
    primal[first + k] = -compliance[k] * (gradient[first + k] + slackSigns[k] * multipliers[slackRows[k]]);
  return { primal, multipliers };
}

/** None, then ever larger ones, from a little below the last that was needed. */
function* shiftsToTry({ options }: BarrierProblem, last: number): Generator<number> {
  yield 0;
  const growth = last === 0 ? options.firstShiftGrowth : options.shiftGrowth;
  let shift = last === 0 ? options.firstShift : Math.max(options.smallestShift, last * options.shiftDecay);
  for (; shift <= options.largestShift && shift * growth > shift; shift *= growth) yield shift;
}

/** Undefined if no shift gives the matrix the inertia of a minimum. */
export function newtonSystem(
  problem: BarrierProblem,
  structure: KktStructure,
  position: PrimalPoint,
  jacobian: Float64Array,
  memory: BarrierMemory,
): NewtonSystem | undefined {
  const { variables, rows } = problem.layout;
  const { regularisation } = problem.options;
  const unshifted = kktMatrix(problem, structure, position, jacobian, memory);
  for (const shift of shiftsToTry(problem, memory.shift)) {
    const matrix = { ...unshifted, diagonal: unshifted.diagonal.slice() };
    const diagonal = unshifted.diagonal.slice();
    for (let k = 0; k < variables.length; k++) {
      matrix.diagonal[k] += shift;
      diagonal[k] += shift + regularisation / Math.max(1, position.primal[k] * position.primal[k]);
    }
    for (let k = variables.length; k < diagonal.length; k++) diagonal[k] -= regularisation;
    if (structure.factors.factorise({ ...matrix, diagonal }) === rows.length)
      return {
        shift,
        solve: (gradient, residuals) => solveWith(problem, structure, matrix, gradient, residuals),
      };
  }
  return undefined;
}
