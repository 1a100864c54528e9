import { type Cell, fault, quote } from './given.ts';
import { textOf } from './names.ts';
import type { Table } from './table.ts';

/** What pandas and R put above their row numbers, and call that column once they have read it back. */
const INDEX_HEADING =
  /^(?:|Unnamed: \d+(?:\.\d+)?|[Ii]ndex|level_\d|X(?:\.\d+)?|\.\.\.\d+|row\.?names|rowid)$/;
const ID_HEADING = /^(?:#|n[or]\.?|row|(?:.*[\s_.-])?(?:id|code|number))$/i;

export const isWhole = (cell: Cell): boolean => /^\d+(?:\.0)?$/.test(textOf(cell));
export const isYear = (cell: Cell): boolean => /^(?:19|20)\d\d$/.test(textOf(cell));

/** Whether the cells count up from 0, as the headings do that pandas gives to columns with no name. */
export const countsFromZero = (cells: readonly Cell[]): boolean =>
  cells.every((cell, index) => textOf(cell) === String(index));

/** The numbers that are commonly headings. */
export const mayBeHeading = (cell: Cell): boolean => textOf(cell) === '0' || isYear(cell);

export function headingOrValue(cell: Cell, name: string): Error {
  return fault(
    cell,
    `${quote(textOf(cell))} may be a heading or a value of ${name}. Head the column "value": in its place if ` +
      'it is a heading, or above it if it is not.',
  );
}

/** Mostly whole numbers, so that one slip or the name of a total does not change what a column is. */
export function isNumbered({ body }: Table, column: number): boolean {
  return 2 * body.filter((row) => isWhole(row[column])).length >= body.length;
}

export function isId({ header }: Table, column: number): boolean {
  const heading = header ? textOf(header[column]) : '';
  return ID_HEADING.test(heading) || /[a-z]I[dD]$/.test(heading);
}

/** Whether a column holds the row numbers that pandas and R add to what they write. */
export function isIndex(table: Table, column: number): boolean {
  const { header, body } = table;
  if (!header || !INDEX_HEADING.test(textOf(header[column]))) return false;
  return isNumbered(table, column) && !body.every((row) => isYear(row[column]));
}

/** How many columns, from the left, only number the rows: any index, then an id. The last column never does. */
export function numberingWidth(table: Table): number {
  const { header = [], body } = table;
  // Along a single row, X and ID are as likely to be names.
  const isName = (column: number): boolean =>
    body.length === 1 &&
    textOf(header[column]) !== '' &&
    (textOf(header[column]) === 'X' || Number(textOf(body[0][column])) > 1);
  const last = header.length - 1;
  let width = 0;
  while (width < last && isIndex(table, width) && !isName(width)) width++;
  return width < last && isId(table, width) && isNumbered(table, width) && !isName(width) ? width + 1 : width;
}

export function withoutColumns<T extends Table>(table: T, count: number): T {
  if (count === 0) return table;
  return { ...table, header: table.header?.slice(count), body: table.body.map((row) => row.slice(count)) };
}
