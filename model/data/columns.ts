import { type Cell, fault, quote, rowAndColumn } from './given.ts';
import { fold, type Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { countsFromZero, isId, isIndex, isNumbered, isWhole, isYear } from './numbering.ts';
import { isFilled } from './sheet.ts';
import type { Table } from './table.ts';

const isRemark = (heading: Cell): boolean =>
  /^(?:unit|uom|note|comment|remark|description)s?$/.test(fold(textOf(heading)));

export function headsValues(cell: Cell, name: string): boolean {
  const singular = (text: string): string => fold(text).replace(/s$/, '');
  return ['value', singular(name)].includes(singular(textOf(cell)));
}

export const severalValueColumns = (at: Cell, name: string): Error =>
  fault(at, `More than one column could hold the values of ${name}. Head the right one "value".`);

const rowNumbers = (at: Cell, name: string): Error =>
  fault(at, `These look like row numbers. Add the names in ${name}, or head this column "key".`);

/** The one column, from `first` on, that holds the values. The rest may hold units and notes. */
export function valueColumn({ header, body }: Table, first: number, name: string): number {
  const candidates = [...body[0].keys()].slice(first);
  const headed = candidates.filter((index) => header && headsValues(header[index], name));
  const numeric = candidates.filter((index) => body.some((row) => spellsNumber(row[index])));
  const chosen = [candidates, headed, numeric].find((columns) => columns.length === 1);
  if (chosen) return chosen[0];
  const at = (header ?? body[0])[numeric[1] ?? candidates[1] ?? 0];
  if (candidates.length === 0) throw fault(at, `Each name in ${name} needs a value in the next column.`);
  throw severalValueColumns(at, name);
}

export function holdsWords({ body }: Table, column: number): boolean {
  return body.some((row) => isFilled(row[column])) && !body.every((row) => spellsNumber(row[column]));
}

/** Those of `columns` that have the most of the names that the model knows. */
function bestKnown({ body }: Table, columns: readonly number[], known: Names): number[] {
  const counts = columns.map(
    (column) => new Set(body.flatMap((row) => known.find(textOf(row[column])) ?? [])).size,
  );
  const most = Math.max(...counts);
  return columns.filter((_, index) => counts[index] === most);
}

/** The columns that could name the rows in place of the first, where that holds only numbers or codes. */
function rivalsOf(table: Table, [first, ...others]: readonly number[]): number[] {
  const { header, body } = table;
  if (holdsWords(table, first) && !isNumbered(table, first) && !isId(table, first)) return [];
  const afterIndex = isIndex(table, first);
  return others.filter((column) => {
    if (isIndex(table, column)) return false;
    const remark = header !== undefined && isRemark(header[column]);
    const distinct = new Set(body.map((row) => textOf(row[column]))).size === body.length;
    if (!afterIndex) return distinct && !remark && holdsWords(table, column);
    // Names that repeat are a fault to report, and no reason to use the row numbers instead.
    return (distinct || !remark) && (holdsWords(table, column) || isNumbered(table, column));
  });
}

const areWords = (known: Names): boolean =>
  known.all.length > 0 && !known.all.some((key) => /^\d+$/.test(key));

/** Where the model's names are words, a column of numbers names the rows only if something shows that it does. */
export function refuseNumbersAsNames(
  table: Table,
  [label, value]: readonly number[],
  known: Names,
  name: string,
): void {
  const { header, body } = table;
  const labels = body.map((row) => row[label]);
  if (!areWords(known) || !labels.every((cell) => spellsNumber(cell) && !known.find(textOf(cell)))) return;
  if (!header) {
    if (labels.length > 1 && countsFromZero(labels)) throw rowNumbers(labels[0], name);
    return;
  }
  const isHeaded =
    /^(?:key|name)?$/.test(fold(textOf(header[label]))) ||
    isId(table, label) ||
    headsValues(header[value], name);
  const isCounted = labels.every(
    (cell, row) => isWhole(cell) && Number(textOf(cell)) === Number(textOf(labels[0])) + row,
  );
  if (isHeaded || isCounted || labels.every(isYear)) return;
  const [first, second] = [label, value].map((column) => quote(textOf(header[column])));
  throw fault(
    header[label],
    `${first} and ${second} may be two names in ${name}, each over several numbers where it can have only one. ` +
      `Keep one row. If one column holds the names, head it "key" and the other "value".`,
  );
}

/** The one of `columns` that names the rows: the first, unless it only numbers them. */
export function nameColumn(table: Table, columns: readonly number[], known: Names, name: string): number {
  const { header, body } = table;
  const [first] = columns;
  const headed = (word: string) => (column: number) => header && fold(textOf(header[column])) === word;
  const key = columns.find(headed('key'));
  if (key !== undefined && (isNumbered(table, first) || isId(table, first))) return key;
  const rivals = rivalsOf(table, columns);
  const knowsWords = areWords(known);
  if (rivals.length === 0) {
    if (!knowsWords || !isIndex(table, first) || textOf(body[0][first]) !== '0') return first;
    throw rowNumbers(body[0][first], name);
  }
  const hasNames = rivals.some((column) => holdsWords(table, column) || isId(table, column));
  const preferences = [
    headed('name'),
    (column: number) => hasNames && !isIndex(table, column),
    (column: number) => knowsWords && holdsWords(table, column),
    (column: number) => header && !isRemark(header[column]),
  ];
  const left = preferences.reduce(
    (rest, isPreferred) => (rest.some(isPreferred) ? rest.filter(isPreferred) : rest),
    bestKnown(table, [first, ...rivals], known),
  );
  if (left.length === 1) return left[0];
  const [one, other] = left.map((column) => (header ?? body[0])[column]);
  throw fault(
    other,
    `The names in ${name} could be in this column, or in the one at ${rowAndColumn(one)}. ` +
      'Head the right one "key", or remove the other.',
  );
}
