import type { Solution } from '../lp/solution.ts';
import { heightAt } from './curve.ts';
import { type Segments, sumRow, valueRow } from './segments.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** How many golden sections come well within the probe, and how many more leave only rounding. */
const SECTIONS = { toProbe: 20, toRounding: 52 };
/** How far to either side of a point the curve is probed for a corner, as a fraction of the interval. */
const PROBE = 1e-3;

/**
 * A corner of the curve between `low` and `high` that the LP would choose at its present duals, if any.
 * Beside a corner a chord's error falls only as fast as its width, so the grid needs that very point.
 */
export function cornerBetween(
  { name, curve }: Segments,
  solution: Solution,
  low: number,
  high: number,
): number | undefined {
  const sign = solution.sense === 'max' ? 1 : -1;
  const [perX, perValue] = [sumRow(name), valueRow(name)].map((row) => sign * solution.row(row).dual);
  const worth = (x: number): number => perX * (x - low) + perValue * heightAt(name, curve, x);
  let [from, to] = [low, high];
  let best = from + GOLDEN * (to - from);
  let most = worth(best);
  const narrow = (sections: number): number => {
    for (let section = 0; section < sections; section++) {
      const trial = best - from > to - best ? to - GOLDEN * (to - from) : from + GOLDEN * (to - from);
      const found = worth(trial);
      const loser = found > most ? best : trial;
      if (found > most) [best, most] = [trial, found];
      if (loser < best) from = loser;
      else to = loser;
    }
    return best;
  };
  narrow(SECTIONS.toProbe);
  const reach = Math.min(PROBE * (high - low), (best - low) / 4, (high - best) / 4);
  const drop = (by: number): number => 2 * most - worth(best - by) - worth(best + by);
  // Four times as far away, a corner has dropped four times as much, and a smooth peak sixteen times.
  const [near, far] = [drop(reach), drop(4 * reach)];
  return near > 1e-13 * Math.abs(most) && far > 3 * near && far < 6 * near
    ? narrow(SECTIONS.toRounding)
    : undefined;
}
