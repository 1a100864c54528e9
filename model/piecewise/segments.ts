import { InputError } from '../errors.ts';
import { type LpBuilder, LpDraft } from '../lp/builder.ts';
import type { Solution } from '../lp/solution.ts';
import { type Curve, heightAt } from './curve.ts';

/** A curve as one LP sees it. Segment k runs from `grid[k]` to `grid[k + 1]`. */
export interface Segments {
  readonly name: string;
  readonly curve: Curve;
  readonly grid: readonly number[];
  readonly heights: readonly number[];
  readonly widths: readonly number[];
  readonly slopes: readonly number[];
  readonly integer: boolean;
}

export function segmentsOn(name: string, curve: Curve, grid: readonly number[], integer: boolean): Segments {
  const heights = grid.map((x) => heightAt(name, curve, x));
  const widths = grid.slice(1).map((x, k) => x - grid[k]);
  const slopes = widths.map((width, k) => (heights[k + 1] - heights[k]) / width);
  return { name, curve, grid, heights, widths, slopes, integer };
}

export const segmentColumn = (name: string, k: number): string => `${name}.segment${k}`;
export const sumRow = (name: string): string => `${name}.sum`;
export const valueRow = (name: string): string => `${name}.value`;

/** An error measured on another grid than the LP's would shrink, and pass, while the answer stood still. */
export function checkSolvedOn({ name, widths }: Segments, solution: Solution): void {
  if (widths.every((width, k) => solution.column(segmentColumn(name, k)).upper === width)) return;
  throw new InputError(
    `The curve "${name}" is read on another grid than it was generated on. Give generate and read the same fit.`,
  );
}

/** The delta form of separable programming: a free column, named after the curve, holds its value. */
export function addSegments(
  lp: LpBuilder,
  { name, curve, heights, widths, slopes, integer }: Segments,
): void {
  if (curve.from < 0 && lp instanceof LpDraft) {
    const problem = `The curve "${name}" starts at ${curve.from}, but a column is at least 0 by default.`;
    lp.needsLowerBound(curve.of, `${problem} Give "${curve.of}" a bound, such as { lower: ${curve.from} }.`);
  }
  lp.column(name, { lower: -Infinity });
  const sum = lp.row(sumRow(name), [[curve.of, 1]], { equals: curve.from });
  const value = lp.row(valueRow(name), [[name, 1]], { equals: heights[0] });
  widths.forEach((width, k) => {
    const segment = lp.column(segmentColumn(name, k), { upper: width });
    lp.add(sum, segment, -1);
    lp.add(value, segment, -slopes[k]);
    if (!integer || k === 0) return;
    const entered = lp.column(`${name}.entered${k}`, { upper: 1, integer: true });
    lp.row(
      `${name}.full${k - 1}`,
      { [segmentColumn(name, k - 1)]: 1, [entered]: -widths[k - 1] },
      { atLeast: 0 },
    );
    lp.row(`${name}.open${k}`, { [segment]: 1, [entered]: -width }, { atMost: 0 });
  });
}
