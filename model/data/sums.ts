import { type Cell, fault } from './given.ts';
import { roughNumber } from './notation.ts';
import { ROUNDING } from './totals.ts';

/** One addition that fits is common in honest data, as in 10, 20, 30. */
const LEAST_ADDITIONS = 2;

/** How many additions make the last of these cells from the others, or undefined if it is not their sum. */
function additionsOf(cells: readonly Cell[]): number | undefined {
  const total = roughNumber(cells[cells.length - 1]);
  if (total === undefined) return undefined;
  let [sum, terms, smallest] = [0, 0, Infinity];
  for (const cell of cells.slice(0, -1)) {
    const term = roughNumber(cell);
    if (term) [sum, terms, smallest] = [sum + term, terms + 1, Math.min(smallest, Math.abs(term))];
  }
  // Rounding does not explain a miss as large as one of the terms.
  if (Math.abs(total - sum) > Math.min(ROUNDING * Math.abs(total), smallest / 2)) return undefined;
  return total === 0 ? 0 : terms - 1;
}

/** Refuses `count` series of figures that each end in their own sum, with no label to say whether that is data. */
function refuseSums(count: number, seriesAt: (index: number) => readonly Cell[], problem: string): void {
  let additions = 0;
  for (let index = 0; index < count; index++) {
    const more = additionsOf(seriesAt(index));
    if (more === undefined) return;
    additions += more;
  }
  if (additions < LEAST_ADDITIONS) return;
  throw fault(
    seriesAt(0).at(-1) as Cell,
    `${problem}, so it may be a total, which would be read as data. Remove it. If it is data, give the file as JSON.`,
  );
}

export function refuseSumItem(items: readonly Cell[], name: string): void {
  refuseSums(1, () => items, `The last item of ${name} is the sum of the others`);
}

export function refuseSumRow(rows: readonly (readonly Cell[])[], name: string): void {
  const problem = `The last row of ${name} is the sum of the others`;
  refuseSums(rows[0].length, (column) => rows.map((row) => row[column]), problem);
}

export function refuseSumColumn(rows: readonly (readonly Cell[])[], name: string): void {
  refuseSums(rows.length, (row) => rows[row], `The last column of ${name} is the sum of the others`);
}
