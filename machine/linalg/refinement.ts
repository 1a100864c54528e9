import type { SparseLdl, SymmetricValues } from './sparse-ldl.ts';
import type { SymmetricPattern } from './symbolic-ldl.ts';
import { addMultiple, largestMagnitude } from './vectors.ts';

export interface RefinementOptions {
  /** A residual of this share of the right-hand side will do. */
  readonly accuracy: number;
  readonly refinements: number;
  /** Refining stops once a round leaves more than this share of the residual. */
  readonly slowRefinement: number;
}

function residualOf(
  { rows, columns }: SymmetricPattern,
  { diagonal, offDiagonal }: SymmetricValues,
  right: Float64Array,
  solution: Float64Array,
): Float64Array {
  const residual = right.slice();
  for (let j = 0; j < residual.length; j++) residual[j] -= diagonal[j] * solution[j];
  for (let e = 0; e < rows.length; e++) {
    residual[rows[e]] -= offDiagonal[e] * solution[columns[e]];
    residual[columns[e]] -= offDiagonal[e] * solution[rows[e]];
  }
  return residual;
}

/** Solves with `matrix`, given the factors of one near it, by iterative refinement. */
export function solveRefined(
  factors: SparseLdl,
  matrix: SymmetricValues,
  right: Float64Array,
  options: RefinementOptions,
): Float64Array {
  const { pattern } = factors.symbolic;
  const target = options.accuracy * largestMagnitude(right);
  let solution = factors.solve(right);
  let residual = residualOf(pattern, matrix, right, solution);
  let error = largestMagnitude(residual);
  for (let round = 0; round < options.refinements && error > target; round++) {
    const refined = factors.solve(residual);
    addMultiple(refined, 1, solution);
    residual = residualOf(pattern, matrix, right, refined);
    const left = largestMagnitude(residual);
    if (left < error) solution = refined;
    if (!(left <= options.slowRefinement * error)) break;
    error = left;
  }
  return solution;
}
