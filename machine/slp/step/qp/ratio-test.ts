import type { SparseVector } from '../../../linalg/sparse-vector.ts';
import { largestMagnitude } from '../../../linalg/vectors.ts';
import { BOUND_TOLERANCE, type WorkingSet } from './working-set.ts';

/** A basic column that moves less than this fraction of the largest move is only rounding error. */
const NEGLIGIBLE_MOVE = 1e-11;

export interface Obstacle {
  /** The multiple of the direction at which the column reaches its bound. */
  readonly length: number;
  readonly column: number;
  readonly bound: number;
  readonly basic: boolean;
  /** Its position in the basis, or in the list of free columns. */
  readonly index: number;
}

/** The first bound in the way. Among near ties it is the fastest column's, for a sound pivot (Harris). */
export function firstObstacle(
  set: WorkingSet,
  freeMoves: readonly number[],
  basicMoves: SparseVector,
): Obstacle | undefined {
  const { values, head, free } = set;
  const { lower, upper } = set.polytope;
  const { indices: positions, values: moves, count: basicCount } = basicMoves;
  let largest = largestMagnitude(freeMoves);
  for (let i = 0; i < basicCount; i++) largest = Math.max(largest, Math.abs(moves[positions[i]]));
  const negligible = NEGLIGIBLE_MOVE * largest;
  const count = basicCount + free.length;
  let limit = Infinity;
  let obstacle: Obstacle | undefined;
  let fastest = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < count; i++) {
      const basic = i < basicCount;
      const index = basic ? positions[i] : i - basicCount;
      const move = basic ? moves[index] : freeMoves[index];
      const speed = Math.abs(move);
      if (speed <= (basic ? negligible : 0)) continue;
      const column = basic ? head[index] : free[index];
      const bound = move > 0 ? upper[column] : lower[column];
      const room = Math.max(0, move > 0 ? bound - values[column] : values[column] - bound);
      if (pass === 0) limit = Math.min(limit, (room + BOUND_TOLERANCE) / speed);
      else if (room / speed <= limit && speed > fastest) {
        fastest = speed;
        obstacle = { length: room / speed, column, bound, basic, index };
      }
    }
    if (limit === Infinity) return undefined;
  }
  return obstacle;
}
