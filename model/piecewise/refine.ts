import type { Solution } from '../lp/solution.ts';
import { clamp } from '../numbers.ts';
import { cornerBetween } from './corner.ts';
import { heightAt } from './curve.ts';
import { evenGrid, type Focus, finestWidth, gridWith } from './grid.ts';
import { type Segments, segmentColumn, valueRow } from './segments.ts';

/** Where a solution lies: inside segment `first`, or on the breakpoint between `first` and `last`. */
interface Position {
  readonly x: number;
  readonly first: number;
  readonly last: number;
}

export function locate({ curve, grid, widths }: Segments, solution: Solution): Position {
  const x = clamp(solution.column(curve.of).value, curve.from, curve.to);
  const blur = finestWidth(curve, x) / 100;
  const first = widths.findIndex((_, k) => x <= grid[k + 1] + blur);
  return { x, first, last: widths.findLastIndex((_, k) => x >= grid[k] - blur) };
}

/**
 * How far the LP's value is from the curve's, or if more, how much better the curve is than a chord
 * beside the solution. Chords are exact at a breakpoint, so the first alone would pass on any grid.
 */
export function errorOf(segments: Segments, solution: Solution, { x, first, last }: Position): number {
  const { name, curve, grid, heights, widths, slopes } = segments;
  const height = heightAt(name, curve, x);
  const wanted = Math.sign(solution.row(valueRow(name)).dual) * (solution.sense === 'max' ? 1 : -1);
  const atEnd = x === curve.from || x === curve.to;
  let error = Math.abs(solution.column(name).value - height);
  for (const k of [first, last]) {
    for (const part of [0.25, 0.5, 0.75]) {
      const along = part * widths[k];
      const gap = heightAt(name, curve, grid[k] + along) - heights[k] - slopes[k] * along;
      error = Math.max(error, wanted === 0 && !atEnd ? Math.abs(gap) : wanted * gap);
    }
  }
  return error / Math.max(1, Math.abs(height));
}

/** Whether the LP gained by filling a later segment before an earlier one: the curve bends the wrong way. */
export function isOutOfOrder({ name, heights, widths, slopes }: Segments, solution: Solution): boolean {
  const filled = widths.map((width, k) => clamp(solution.column(segmentColumn(name, k)).value, 0, width));
  let left = filled.reduce((sum, amount) => sum + amount);
  let gain = 0;
  widths.forEach((width, k) => {
    const inOrder = Math.min(left, width);
    gain += slopes[k] * (filled[k] - inOrder);
    left -= inOrder;
  });
  return Math.abs(gain) > 1e-9 * (Math.max(...heights) - Math.min(...heights));
}

/** Centres the next grid on the solution, and makes it finer unless the solution is still travelling. */
export function nextFocus(segments: Segments, solution: Solution, position: Position, known?: Focus): Focus {
  const { name, curve, grid, widths } = segments;
  const { x, first, last } = position;
  let centre = x;
  // At a breakpoint, the reduced costs on either side tell where the curve's own slope meets the duals.
  const [before, after] = [first, last].map((k) => solution.column(segmentColumn(name, k)).reducedCost);
  if (before * after < 0) centre += (before * widths[last] + after * widths[first]) / (2 * (before - after));
  if (first < last) centre = cornerBetween(segments, solution, grid[first], grid[last + 1]) ?? centre;
  const travelled = known ? Math.abs(centre - known.centre) : 0;
  const width = Math.max(travelled / 8, Math.min(widths[first], widths[last]) / 4);
  return { centre, width: Math.max(width, finestWidth(curve, centre)) };
}

/** With integer columns the grid only gains points, lest the LP return to a hollow that it has explored. */
export function nextPoints(segments: Segments, solution: Solution, { x, first, last }: Position): number[] {
  const { curve, grid, integer } = segments;
  if (!integer) return evenGrid(curve);
  const [low, high] = [grid[first], grid[last + 1]];
  const corner = cornerBetween(segments, solution, low, high);
  const points = [corner ?? x, x + (low - x) / 3, x + (high - x) / 3];
  // A solution that has settled would add slivers, narrower than the solver's tolerance on integers.
  return gridWith(curve, grid, points, (high - low) / 100);
}
