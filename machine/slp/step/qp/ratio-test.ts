import type { SparseVector } from '../../../linalg/sparse-vector.ts';
import { largestMagnitude } from '../../../linalg/vectors.ts';
import type { WorkingSet } from './working-set.ts';

export interface BlockingBound {
  /** The multiple of the direction at which the column reaches its bound. */
  readonly length: number;
  readonly column: number;
  readonly bound: number;
  readonly basic: boolean;
  /** Its position in the basis, or in the list of superbasic columns. */
  readonly index: number;
}

/** The first bound in the way. Among near ties it is the fastest column's, for a sound pivot (Harris). */
export function ratioTest(
  set: WorkingSet,
  superbasicMoves: readonly number[],
  basicMoves: SparseVector,
): BlockingBound | undefined {
  const { values, head, superbasic } = set;
  const { lower, upper } = set.polytope;
  const { negligibleMove, boundTolerance } = set.options.qp;
  const { indices: positions, values: moves, count: basicCount } = basicMoves;
  let largest = largestMagnitude(superbasicMoves);
  for (let i = 0; i < basicCount; i++) largest = Math.max(largest, Math.abs(moves[positions[i]]));
  const negligible = negligibleMove * largest;
  const count = basicCount + superbasic.length;
  let limit = Infinity;
  let blocking: BlockingBound | undefined;
  let fastest = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < count; i++) {
      const basic = i < basicCount;
      const index = basic ? positions[i] : i - basicCount;
      const move = basic ? moves[index] : superbasicMoves[index];
      const speed = Math.abs(move);
      if (speed <= (basic ? negligible : 0)) continue;
      const column = basic ? head[index] : superbasic[index];
      const bound = move > 0 ? upper[column] : lower[column];
      const room = Math.max(0, move > 0 ? bound - values[column] : values[column] - bound);
      if (pass === 0) limit = Math.min(limit, (room + boundTolerance) / speed);
      else if (room / speed <= limit && speed > fastest) {
        fastest = speed;
        blocking = { length: room / speed, column, bound, basic, index };
      }
    }
    if (limit === Infinity) return undefined;
  }
  return blocking;
}
