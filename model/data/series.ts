import { headsValues, valueColumn } from './columns.ts';
import { type Cell, fault, type GivenList, positionOf } from './given.ts';
import { textOf } from './names.ts';
import {
  countsFromZero,
  headingOrValue,
  isWhole,
  isYear,
  mayBeHeading,
  numberingWidth,
  withoutColumns,
} from './numbering.ts';
import { flagOf } from './scalars.ts';
import type { ScalarShape } from './shapes.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { refuseSumItem } from './sums.ts';
import { bareTable, firstCell, firstRowOfGrid, headedTable, meantAsNumber, type Table } from './table.ts';
import { refuseTotalColumns, refuseTotalRows } from './totals.ts';

/** Whether a first row that might pass for values is what pandas or R writes above a column with no name. */
function isDefaultHeader(sheet: Sheet, top: number): boolean {
  const [first, ...below] = bareTable(sheet, top).body;
  if (below.length === 0) return false;
  const [corner, ...headings] = first;
  if (headings.length === 0) return textOf(corner) === 'x';
  return (
    !isFilled(corner) &&
    (countsFromZero(headings) || headings.every((cell) => isYear(cell) || textOf(cell) === 'x'))
  );
}

function seriesTable(sheet: Sheet, of: ScalarShape, name: string): Table {
  const { rows } = sheet;
  const isValue = (cell: Cell): boolean =>
    of.kind === 'number' ? meantAsNumber(cell) : of.kind === 'flag' && flagOf(cell) !== undefined;
  const top = firstRowOfGrid(sheet);
  const firstValue = rows.findIndex((row, index) => index >= top && row.cells.some(isValue));
  const above = rows.slice(0, firstValue < 0 ? undefined : firstValue);
  const headed = above.findIndex((row) => row.cells.some((cell) => headsValues(cell, name)));
  if (headed >= 0) return headedTable(sheet, headed);
  if (isDefaultHeader(sheet, top)) return headedTable(sheet, top);
  if (firstValue === top) return bareTable(sheet, top);
  // Of several lines of text above the first number, one might be a misspelt number.
  const start = above.findLastIndex((row, index) => index <= top || row.line > rows[index - 1].line + 1);
  if (of.kind !== 'text') return headedTable(sheet, firstValue < 0 ? top : start);
  throw fault(
    firstCell(rows[top]),
    `This may be a heading or an item of ${name}. Head the column "${name}".`,
  );
}

function alongRow({ rows }: Sheet, { header }: Table, name: string): readonly Cell[] {
  const { cells, fields } = rows[rows.length - 1];
  if (header) return header.map(({ column = 1 }) => cells[column - 1]);
  // A workbook's margin is not part of its data, but a delimiter with nothing beside it marks a missing item.
  const items =
    cells[0].source.sheet === undefined
      ? cells.slice(0, fields)
      : cells.slice(cells.findIndex(isFilled), cells.findLastIndex(isFilled) + 1);
  return headsValues(items[0], name) ? items.slice(1) : items;
}

function refuseGap({ header, body }: Table, name: string): void {
  const cells = [...(header ?? []), ...body.flat()];
  const before = cells.find(({ line = 0 }, index) => (cells[index + 1]?.line ?? 0) > line + 1);
  if (!before) return;
  throw fault(
    { ...before, line: (before.line ?? 0) + 1 },
    `This empty row may be a missing item of ${name}, which would move all that follow. Fill it or remove it.`,
  );
}

function areSuccessiveYears(cells: readonly Cell[]): boolean {
  const years = cells.map((cell) => Number(textOf(cell)));
  const step = years[1] - years[0];
  const even = years.every((year, index) => year === years[0] + index * step);
  return years.length > 2 && even && step >= 1 && step <= 10 && isYear(cells[0]);
}

/** In a column with no header the first number may be a heading all the same, unless `length` counts it. */
function refuseNumericHeading(cells: readonly Cell[], length: number | undefined, name: string): void {
  const [first, ...rest] = cells;
  const textAboveNumbers =
    isWhole(first) && typeof first.value === 'string' && rest.every(({ value }) => typeof value === 'number');
  const doubtful = textAboveNumbers || (mayBeHeading(first) && !areSuccessiveYears(cells));
  if (doubtful && cells.length !== length) throw headingOrValue(first, name);
}

/** The first column after any row numbers, unless those are all that could be the list. */
function firstOfValues(table: Table, of: ScalarShape, name: string): number {
  const first = numberingWidth(table);
  if (table.header?.slice(0, first).some((cell) => headsValues(cell, name))) return 0;
  return of.kind !== 'number' || table.body.some((row) => row.slice(first).some(meantAsNumber)) ? first : 0;
}

/** A list of single values, down a column or along one row. */
export function series(sheet: Sheet, of: ScalarShape, length: number | undefined, name: string): GivenList {
  const whole = seriesTable(sheet, of, name);
  const first = firstOfValues(whole, of, name);
  const { header, body } = whole;
  const at = positionOf(body[0][first]);
  if (body[0].length === 1 && of.kind !== 'text') refuseGap(whole, name);
  const mayEndInSum = (items: readonly Cell[]): boolean => of.kind === 'number' && items.length !== length;
  if (body.length === 1 && !header?.some((cell) => headsValues(cell, name))) {
    const table = withoutColumns(whole, first);
    refuseTotalColumns(table, name);
    const items = alongRow(sheet, table, name);
    if (mayEndInSum(items) && !table.header?.slice(-1).some(isFilled)) refuseSumItem(items, name);
    return { ...at, items };
  }
  const column = valueColumn(whole, first, name);
  refuseTotalRows(whole, { label: first, figures: [column] }, name);
  const items = body.map((row) => row[column]);
  if (!header && of.kind === 'number') refuseNumericHeading(items, length, name);
  const isLabelled = body[body.length - 1].filter(isFilled).length > 1;
  if (mayEndInSum(items) && !isLabelled) refuseSumItem(items, name);
  return { ...at, items };
}
