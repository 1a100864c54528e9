import { type Cell, fault, type GivenList, type GivenRecord, positionOf, quote } from './given.ts';
import { fold, type Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { flagOf } from './scalars.ts';
import type { ScalarShape } from './shapes.ts';
import { isFilled, type Sheet } from './sheet.ts';
import {
  bareTable,
  firstCell,
  firstRowOfGrid,
  firstTableRow,
  headedTable,
  meantAsNumber,
  refuseTotals,
  type Table,
} from './table.ts';

const isYear = (cell: Cell): boolean => /^(?:19|20)\d\d$/.test(textOf(cell));

function headsValues(cell: Cell, name: string): boolean {
  const singular = (text: string): string => fold(text).replace(/s$/, '');
  return ['value', singular(name)].includes(singular(textOf(cell)));
}

/** The one column, from `first` on, that holds the values. The rest may hold units and notes. */
function valueColumn({ header, body }: Table, first: number, name: string): number {
  const candidates = [...body[0].keys()].slice(first);
  const headed = candidates.filter((index) => header && headsValues(header[index], name));
  const numeric = candidates.filter((index) => body.some((row) => spellsNumber(row[index])));
  const chosen = [candidates, headed, numeric].find((columns) => columns.length === 1);
  if (chosen) return chosen[0];
  const at = (header ?? body[0])[numeric[1] ?? candidates[1] ?? 0];
  if (candidates.length === 0) throw fault(at, `Each name in ${name} needs a value in the next column.`);
  throw fault(at, `More than one column could hold the values of ${name}. Head the right one "value".`);
}

/** Names along one row, with their values in the row below. */
function pairsAcross(sheet: Sheet, start: number, known: Names): GivenRecord['entries'] | undefined {
  if (sheet.rows.length !== start + 2) return undefined;
  const headings = sheet.rows[start].cells.filter(isFilled);
  const named = headings.filter((cell) => known.find(textOf(cell))).length >= Math.min(2, headings.length);
  const numeric = headings.length > 2 && spellsNumber(firstCell(sheet.rows[start + 1]));
  if (!named && !numeric) return undefined;
  const { header, body } = headedTable(sheet, start);
  return header.map((heading, index) => [heading, body[0][index]]);
}

function startsWithHeader(sheet: Sheet, start: number, known: Names, name: string): boolean {
  const [label, ...values] = bareTable(sheet, start).body[0];
  if (!isFilled(label) || values.some((cell) => headsValues(cell, name))) return true;
  if (known.find(textOf(label))) return false;
  if (known.suggest(textOf(label)) && !/^(?:name|key|item)s?$/i.test(textOf(label))) return false;
  const value = values.find(isFilled);
  if (value && isYear(value)) {
    throw fault(
      value,
      `${quote(textOf(value))} may be a heading or a value of ${name}. Head the column "value".`,
    );
  }
  return !values.some((cell) => meantAsNumber(cell) || flagOf(cell) !== undefined);
}

/** With no header between them, a row above the data may be no title but a name that has lost its value. */
function refuseLostRow({ rows }: Sheet, start: number, headed: boolean, known: Names): void {
  for (const row of rows.slice(0, start)) {
    const label = firstCell(row);
    const hasNumber = row.cells.some(spellsNumber);
    const isKnown = known.suggest(textOf(label));
    const adjoins = row.line === rows[start].line - 1;
    if (headed ? isKnown && hasNumber : isKnown || hasNumber || adjoins) {
      const problem = hasNumber ? 'is above the other rows, and unlike them' : 'has no value';
      throw fault(
        label,
        `${quote(textOf(label))} ${problem}. If it is a title, put a header such as "name,value" below it.`,
      );
    }
  }
}

/** Names beside their values, with or without a header. */
export function pairs(sheet: Sheet, known: Names, name: string): GivenRecord {
  const start = firstTableRow(sheet);
  const at = positionOf(firstCell(sheet.rows[start]));
  const across = pairsAcross(sheet, start, known);
  if (across) return { ...at, entries: across };
  const headed = startsWithHeader(sheet, start, known, name);
  refuseLostRow(sheet, start, headed, known);
  const table = headed ? headedTable(sheet, start) : bareTable(sheet, start);
  const valuesFirst = table.header?.length === 2 && fold(textOf(table.header[0])) === 'value';
  const [label, value] = valuesFirst ? [1, 0] : [0, valueColumn(table, 1, name)];
  refuseTotals(
    table.body.map((row) => row[label]),
    known,
  );
  return { ...at, entries: table.body.map((row) => [row[label], row[value]]) };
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

/** A list of single values, down a column or along one row. */
export function series(sheet: Sheet, of: ScalarShape, name: string): GivenList {
  const table = seriesTable(sheet, of, name);
  const { header, body } = table;
  const at = positionOf(body[0][0]);
  if (body[0].length === 1 && of.kind !== 'text') refuseGap(table, name);
  if (body.length === 1 && !header?.some((cell) => headsValues(cell, name))) {
    return { ...at, items: alongRow(sheet, table, name) };
  }
  const column = valueColumn(table, 0, name);
  refuseTotals(body.map(([label]) => label));
  return { ...at, items: body.map((row) => row[column]) };
}
