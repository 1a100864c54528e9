import { type Cell, fault, type GivenList, type GivenRecord, positionOf, quote } from './given.ts';
import { fold, type Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { flagOf } from './scalars.ts';
import type { ScalarShape } from './shapes.ts';
import { isFilled, type Sheet } from './sheet.ts';
import {
  bareTable,
  firstCell,
  firstTableRow,
  headedTable,
  meantAsNumber,
  refuseTotal,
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

/** Names beside their values, with or without a header. */
export function pairs(sheet: Sheet, known: Names, name: string): GivenRecord {
  const start = firstTableRow(sheet);
  const at = positionOf(firstCell(sheet.rows[start]));
  const across = pairsAcross(sheet, start, known);
  if (across) return { ...at, entries: across };
  const headed = startsWithHeader(sheet, start, known, name);
  // With no header between them, a lone cell just above the data is no title but a name with no value.
  const above = sheet.rows[start - 1];
  if (above && !headed) {
    const label = firstCell(above);
    const adjoins = above.line === sheet.rows[start].line - 1 && known.all.length === 0;
    if (
      adjoins ||
      (above.fields > 1 && above.line === sheet.rows[start].line - 1) ||
      known.suggest(textOf(label))
    ) {
      throw fault(
        label,
        `${quote(textOf(label))} has no value. If it is a title, put an empty row below it.`,
      );
    }
  }
  const table = headed ? headedTable(sheet, start) : bareTable(sheet, start);
  const column = valueColumn(table, 1, name);
  refuseTotal(table.body.at(-1)?.[0], known);
  return { ...at, entries: table.body.map((row) => [row[0], row[column]]) };
}

function seriesTable(sheet: Sheet, of: ScalarShape, name: string): Table {
  const { rows } = sheet;
  const isValue = (cell: Cell): boolean =>
    of.kind === 'number' ? meantAsNumber(cell) : of.kind === 'flag' && flagOf(cell) !== undefined;
  const top = firstTableRow(sheet);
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

/** A list of single values, down a column or along one row. */
export function series(sheet: Sheet, of: ScalarShape, name: string): GivenList {
  const table = seriesTable(sheet, of, name);
  const { header, body } = table;
  const at = positionOf(body[0][0]);
  if (body.length === 1 && !header?.some((cell) => headsValues(cell, name))) {
    const [first, ...rest] =
      sheet.rows.at(-1)?.cells.slice((at.column ?? 1) - 1, body[0].at(-1)?.column) ?? [];
    return { ...at, items: headsValues(first, name) ? rest : [first, ...rest] };
  }
  const column = valueColumn(table, 0, name);
  const items = body.map((row) => row[column]);
  refuseTotal(body.at(-1)?.[0]);
  const gap = items.findIndex((cell, index) => index > 0 && cell.line !== (items[index - 1].line ?? 0) + 1);
  if (gap > 0 && body[0].length === 1 && of.kind !== 'text') {
    throw fault(
      { ...items[gap - 1], line: (items[gap - 1].line ?? 0) + 1 },
      `This empty row may be a missing item of ${name}, which would move all that follow. Fill it or remove it.`,
    );
  }
  return { ...at, items };
}
