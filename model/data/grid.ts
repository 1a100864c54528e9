import { type Cell, fault } from './given.ts';
import { countsFromZero, isIndex, isYear, withoutColumns } from './numbering.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { bareTable, firstRowOfGrid, headedTable, meantAsNumber } from './table.ts';

/** The rows of a grid of numbers, less any header, and the row numbers that pandas and R add. */
export function gridOfNumbers(
  sheet: Sheet,
  length: number | undefined,
  name: string,
): readonly (readonly Cell[])[] {
  const start = firstRowOfGrid(sheet);
  const { body } = bareTable(sheet, start);
  if (body.length === 1) return body;
  const hasCorner = !isFilled(body[0][0]);
  const headings = body[0].slice(hasCorner ? 1 : 0);
  const worded = headings.every((cell) => isFilled(cell) && (!meantAsNumber(cell) || cell.value === 'x'));
  const numbered = countsFromZero(headings) || headings.every(isYear);
  if (hasCorner && (worded || numbered)) {
    const table = headedTable(sheet, start);
    return isIndex(table, 0) ? withoutColumns(table, 1).body : body;
  }
  if (worded) return headedTable(sheet, start).body;
  if (!numbered || body.length === length) return body;
  throw fault(
    body[0][0],
    `This row may be a header or the first row of ${name}. Put a header of words in its place if it is one, ` +
      'or above it if it is not.',
  );
}
