import { fault } from './given.ts';
import { countsFromZero, isIndex, isYear, withoutColumns } from './numbering.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { refuseSumColumn, refuseSumRow } from './sums.ts';
import { bareTable, firstRowOfGrid, headedTable, meantAsNumber, type Table } from './table.ts';
import { refuseTotalColumns } from './totals.ts';

/** How many rows and columns the datum's shape asks for. A count that fits shows that a doubtful line is data. */
interface Size {
  readonly rows?: number;
  readonly columns?: number;
}

function gridTable(sheet: Sheet, size: Size, name: string): Table {
  const start = firstRowOfGrid(sheet);
  const { body } = bareTable(sheet, start);
  if (body.length === 1) return { body };
  const hasCorner = !isFilled(body[0][0]);
  const headings = body[0].slice(hasCorner ? 1 : 0);
  const worded = headings.every((cell) => isFilled(cell) && (!meantAsNumber(cell) || cell.value === 'x'));
  const numbered = countsFromZero(headings) || headings.every(isYear);
  if (hasCorner && (worded || numbered)) {
    const table = headedTable(sheet, start);
    return isIndex(table, 0) ? withoutColumns(table, 1) : { body };
  }
  if (worded) return headedTable(sheet, start);
  if (!numbered || body.length === size.rows) return { body };
  throw fault(
    body[0][0],
    `This row may be a header or the first row of ${name}. Put a header of words in its place if it is one, ` +
      'or above it if it is not.',
  );
}

/** With no header, or under a heading such as "index", 0, 1, 2… may be the row numbers that pandas writes. */
function refuseRowNumbers(table: Table, name: string): void {
  const { header, body } = table;
  if (body.length < 2 || body[0].length < 2 || !countsFromZero(body.map((row) => row[0]))) return;
  if (header && !isIndex(table, 0)) return;
  throw fault(
    body[0][0],
    `This column may be row numbers or the first column of ${name}. Remove it, as index=False does in pandas. ` +
      'If it is data, give the grid a header that says what each column is.',
  );
}

/** The rows of a grid of numbers, less any header, and the row numbers that pandas and R add. */
export function gridOfNumbers(sheet: Sheet, size: Size, name: string): Table['body'] {
  const table = gridTable(sheet, size, name);
  const { header, body } = table;
  if (body[0].length !== size.columns) {
    refuseRowNumbers(table, name);
    if (header) refuseTotalColumns(table, name);
    else refuseSumColumn(body, name);
  }
  if (body.length !== size.rows) refuseSumRow(body, name);
  return body;
}
