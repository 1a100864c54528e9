import { addMultiple, dot } from '../linalg/vectors.ts';
import type { Difference, Method } from './accelerate.ts';

/** The least part of a change that must be new for it to be used. Less would magnify noise. */
const INDEPENDENCE = 1e-3;

/**
 * Cancels what it can of the gap by mixing past moves, and goes a fraction of the way on the rest.
 * That rest is made orthogonal to the past moves in Broyden's method with projected updates, and to the
 * past changes in Anderson's. Elimination runs newest first, so that stale moves are the ones to drop out.
 */
export function multisecant(orthogonalTo: keyof Difference): Method {
  return (gap, differences, factor) => {
    const basis: Difference[] = [];
    const eliminate = ({ move, change }: Difference, using: Difference): void => {
      const weight = dot(change, using[orthogonalTo]) / dot(using.change, using[orthogonalTo]);
      addMultiple(change, -weight, using.change);
      addMultiple(move, -weight, using.move);
    };
    const rest = { move: gap.map(() => 0), change: gap.slice() };
    for (const { move, change } of differences.toReversed()) {
      const reduced = { move: move.slice(), change: change.slice() };
      for (const newer of basis) eliminate(reduced, newer);
      const probe = reduced[orthogonalTo];
      const pivot = dot(reduced.change, probe);
      if (pivot ** 2 <= INDEPENDENCE ** 2 * dot(probe, probe) * dot(change, change)) break;
      basis.push(reduced);
      eliminate(rest, reduced);
    }
    addMultiple(rest.move, factor, rest.change);
    return rest.move;
  };
}
