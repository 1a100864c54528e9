import {
  headsValues,
  nameColumn,
  refuseNumbersAsNames,
  severalValueColumns,
  valueColumn,
} from './columns.ts';
import { fault, type GivenRecord, positionOf, quote } from './given.ts';
import { fold, type Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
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
import { isFilled, type Sheet } from './sheet.ts';
import {
  bareTable,
  checkAlignment,
  firstCell,
  firstTableRow,
  type HeadedTable,
  headedTable,
  meantAsNumber,
  type Table,
} from './table.ts';
import { refuseTotalColumns, refuseTotalRows } from './totals.ts';

/** Two rows as a header and a body, less a first column that only numbers or describes the second row. */
function twoRows(sheet: Sheet, start: number, known: Names, name: string): HeadedTable {
  const [header, row] = bareTable(sheet, start).body;
  const table = { header, body: [row] };
  if (header.length < 2 || known.find(textOf(header[0]))) return table;
  const describes =
    headsValues(row[0], name) ||
    (!isFilled(header[0]) && !isWhole(row[0]) && header.slice(1).every((cell) => known.find(textOf(cell))));
  return withoutColumns(table, describes ? 1 : numberingWidth(table));
}

/** The table of a sheet that has names along one row, with their values in the row below. */
function across(sheet: Sheet, start: number, known: Names, name: string): HeadedTable | undefined {
  if (sheet.rows.length !== start + 2) return undefined;
  const table = twoRows(sheet, start, known, name);
  const headings = table.header.filter(isFilled);
  const [row] = table.body;
  const found = headings.filter((cell) => known.find(textOf(cell))).length;
  if (found >= Math.min(2, headings.length)) return table;
  if (countsFromZero([table.header[0], row[0]]) && !row.every(spellsNumber)) return undefined;
  if (!spellsNumber(row[0]) || headings.some((cell) => headsValues(cell, name))) return undefined;
  if (headings.length > 2 || headsValues(firstCell(sheet.rows[start + 1]), name)) return table;
  if (headings.length < 2 || headings.some(meantAsNumber) || known.find(textOf(row[0]))) return undefined;
  if (found > 0) return table;
  const [first, second] = headings.map((cell) => quote(textOf(cell)));
  throw fault(
    headings[0],
    `${first} and ${second} may be two names in ${name}, or the headings of its one entry ` +
      `${quote(textOf(row[0]))}. Write each name beside its value, under the header "name,value".`,
  );
}

function startsWithHeader(sheet: Sheet, start: number, known: Names, name: string): boolean {
  const [first, second] = bareTable(sheet, start).body;
  const [label, ...values] = first;
  if (!isFilled(label) || values.some((cell) => headsValues(cell, name))) return true;
  if (known.find(textOf(label))) return false;
  if (known.suggest(textOf(label)) && !/^(?:name|key|item)s?$/i.test(textOf(label))) return false;
  if (second && values.length > 0 && countsFromZero(first)) {
    if (!second.every(spellsNumber)) return true;
    throw headingOrValue(values[0], name);
  }
  const value = values.find(meantAsNumber);
  // A 0 is the heading that pandas gives to values with no name, beside a word that heads the names.
  if (value && (isYear(value) || (second && mayBeHeading(value) && !isWhole(label))))
    throw headingOrValue(value, name);
  return !value && !values.some((cell) => flagOf(cell) !== undefined);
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

function nameAndValueColumns(table: Table, known: Names, name: string): [label: number, value: number] {
  const { header, body } = table;
  const first = numberingWidth(table);
  const valuesFirst = header && header.length > 1 && fold(textOf(header[first])) === 'value';
  const value = valuesFirst ? first : valueColumn(table, Math.max(1, first), name);
  const mayFollow = valuesFirst || first > 0;
  const others = [...body[0].keys()].filter((column) => column < value || (mayFollow && column > value));
  const label = nameColumn(table, others, known, name);
  // Numbers that neither name the rows nor only number them may be the values.
  const spareNumbers =
    header && label > first && value > first && body.every((row) => spellsNumber(row[first]));
  if (spareNumbers && !headsValues(header[value], name)) throw severalValueColumns(header[first], name);
  refuseNumbersAsNames(table, [label, value], known, name);
  return [label, value];
}

/** Names beside their values or above them, with or without a header. */
export function pairs(sheet: Sheet, known: Names, name: string): GivenRecord {
  const start = firstTableRow(sheet);
  const at = positionOf(firstCell(sheet.rows[start]));
  const row = across(sheet, start, known, name);
  if (row) {
    checkAlignment(sheet.rows[start], sheet.rows.slice(start + 1));
    refuseTotalColumns(row, name, { known });
    return { ...at, entries: row.header.map((heading, index) => [heading, row.body[0][index]]) };
  }
  const headed = startsWithHeader(sheet, start, known, name);
  refuseLostRow(sheet, start, headed, known);
  const table = headed ? headedTable(sheet, start) : bareTable(sheet, start);
  const [label, value] = nameAndValueColumns(table, known, name);
  refuseTotalRows(table, { label, figures: [value] }, name, { known });
  return { ...at, entries: table.body.map((cells) => [cells[label], cells[value]]) };
}
