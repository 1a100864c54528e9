import { nameColumn } from './columns.ts';
import {
  type Expected,
  type ExpectedFields,
  type ExpectedList,
  type ExpectedMatrix,
  type ExpectedRecord,
  isScalar,
} from './expected.ts';
import {
  type Cell,
  type Entry,
  fault,
  type Given,
  type GivenList,
  type GivenRecord,
  positionOf,
} from './given.ts';
import { gridOfNumbers } from './grid.ts';
import { Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { countsFromZero, isYear, numberingWidth, withoutColumns } from './numbering.ts';
import { pairs } from './pairs.ts';
import { series } from './series.ts';
import { isFilled, type Sheet } from './sheet.ts';
import { refuseSumRow } from './sums.ts';
import {
  bareTable,
  firstCell,
  firstRowOfGrid,
  firstTableRow,
  type HeadedTable,
  headedTable,
  meantAsNumber,
  type NamedColumns,
  namedColumns,
} from './table.ts';
import { refuseTotalColumns, refuseTotalRows } from './totals.ts';

interface KnownAxes {
  readonly rows: Names;
  readonly columns?: Names;
}

const listOf = (items: readonly Given[]): GivenList => ({ ...positionOf(items[0]), items });
const recordOf = (entries: readonly Entry[]): GivenRecord => ({ ...positionOf(entries[0][1]), entries });

const partsOf = (expected: ExpectedRecord | ExpectedFields): Expected[] =>
  expected.kind === 'record' ? [expected.of] : [...expected.fields.values()];

function isFlat(expected: Expected): boolean {
  if (expected.kind === 'list') return isScalar(expected.of);
  return (expected.kind === 'record' || expected.kind === 'fields') && partsOf(expected).every(isScalar);
}

function rowRecord({ header, wanted }: NamedColumns, row: readonly Cell[]): GivenRecord {
  return recordOf(wanted.map((index) => [header[index], row[index]]));
}

/** Drops row numbers from a table of figures, if the column after them holds the names of the rows. */
function withoutNumbering(table: HeadedTable, known: KnownAxes): HeadedTable {
  const { header, body } = table;
  const next = numberingWidth(table);
  if (next === 0 || header.length < next + 2 || known.columns?.find(textOf(header[next]))) return table;
  const isKnown = (column: number): boolean => body.every((row) => known.rows.find(textOf(row[column])));
  const hasNumbers = (column: number): boolean => body.some((row) => spellsNumber(row[column]));
  const hasWords = body.some((row) => isFilled(row[next]) && !meantAsNumber(row[next]));
  const words = hasWords && !hasNumbers(next) && hasNumbers(next + 1);
  const names = words || body.every((row) => isYear(row[next])) || (isKnown(next) && !isKnown(0));
  return names ? withoutColumns(table, next) : table;
}

/** Names down the first column and along the header. */
function twoWay(sheet: Sheet, name: string, known: KnownAxes, namedTotals = false): HeadedTable {
  const table = withoutNumbering(headedTable(sheet, firstTableRow(sheet)), known);
  const { header, body } = table;
  // Years and codes can be headings, but a row that begins with a known name or has fractions is data.
  const fraction = header.some((cell) => spellsNumber(cell) && /^-|[.,]\d/.test(textOf(cell)));
  const numeric = isFilled(header[0]) && header.slice(1).every(spellsNumber);
  const labels = new Names(body.map((row) => textOf(row[0])));
  const square = header.slice(1).some((cell) => labels.find(textOf(cell)));
  const isRow = fraction || known.rows.find(textOf(header[0]));
  const isNumbered = countsFromZero([header, ...body].map((row) => row[0]));
  if (header.length < 2 || (numeric && (isNumbered || (isRow && !square)))) {
    throw fault(
      header[0],
      `${name} needs a header of column names, and the name of each row in its first column.`,
    );
  }
  refuseTotalRows(table, { label: 0, figures: [...header.keys()].slice(1) }, name, {
    known: known.rows,
    namedTotals,
  });
  refuseTotalColumns(withoutColumns(table, 1), name, { known: known.columns, namedTotals });
  return table;
}

function recordsOfTable(
  sheet: Sheet,
  of: ExpectedFields,
  { key, length }: ExpectedList,
  name: string,
): Given {
  const table = namedColumns(sheet, of, name);
  const { header, body, wanted } = table;
  const keyColumn = wanted.find(
    (column) => key !== undefined && of.names.find(textOf(header[column])) === key,
  );
  const numbering = numberingWidth(table);
  const label = keyColumn !== undefined && keyColumn >= numbering ? keyColumn : numbering;
  const choices = [...of.fields.values()].flatMap((field) => (field.kind === 'text' && field.oneOf) || []);
  const figures = wanted.filter((column) => column >= numbering);
  refuseTotalRows(table, { label, figures }, name, { known: new Names(choices) });
  const isLabelled = body[body.length - 1].some(
    (cell, column) => !figures.includes(column) && isFilled(cell),
  );
  if (!isLabelled && body.length !== length)
    refuseSumRow(
      body.map((row) => figures.map((column) => row[column])),
      name,
    );
  return listOf(body.map((row) => rowRecord(table, row)));
}

function arrangeList(sheet: Sheet, list: ExpectedList, name: string): Given | undefined {
  const { of, length } = list;
  if (isScalar(of)) return series(sheet, of, length, name);
  if (!isFlat(of)) return undefined;
  if (of.kind === 'fields') return recordsOfTable(sheet, of, list, name);
  if (of.kind !== 'list') return undefined;
  const rows =
    of.of.kind === 'number'
      ? gridOfNumbers(sheet, { rows: length, columns: of.length }, name)
      : bareTable(sheet, firstRowOfGrid(sheet)).body;
  return listOf(rows.map(listOf));
}

function keyedTable(sheet: Sheet, known: Names, of: ExpectedFields, name: string): Given {
  const table = namedColumns(sheet, of, name);
  const spare = [...table.header.keys()].filter((index) => !table.wanted.includes(index));
  if (spare.length === 0) throw fault(table.header[0], `${name} needs a first column that names each row.`);
  const firstKnown = spare.findIndex((index) => table.body.some((row) => known.find(textOf(row[index]))));
  const label = nameColumn(table, spare.slice(Math.max(0, firstKnown)), known, name);
  refuseTotalRows(table, { label, figures: table.wanted }, name, { known });
  return recordOf(table.body.map((row) => [row[label], rowRecord(table, row)]));
}

function arrangeRecord(
  sheet: Sheet,
  expected: ExpectedRecord | ExpectedFields,
  name: string,
): Given | undefined {
  if (isFlat(expected)) return pairs(sheet, expected.names, name);
  const parts = partsOf(expected);
  const [of] = parts;
  const alike = (part: Expected): boolean =>
    part.kind === 'fields' && of.kind === 'fields'
      ? String(part.names.all.toSorted()) === String(of.names.all.toSorted())
      : part.kind === of.kind;
  if (!parts.every(isFlat) || !parts.every(alike)) return undefined;
  if (of.kind === 'fields') return keyedTable(sheet, expected.names, of, name);
  const { header, body } = twoWay(sheet, name, {
    rows: expected.names,
    columns: of.kind === 'record' ? of.names : undefined,
  });
  const arrangeRow = (cells: readonly Cell[]): Given =>
    of.kind === 'list' ? listOf(cells) : recordOf(cells.map((cell, index) => [header[index + 1], cell]));
  return recordOf(body.map(([label, ...cells]) => [label, arrangeRow(cells)]));
}

function arrangeMatrix(sheet: Sheet, { names, ignore }: ExpectedMatrix, name: string): Given {
  const { header, body } = twoWay(sheet, name, { rows: names, columns: names }, ignore !== undefined);
  const part = (key: string, items: readonly Given[]): Entry => [
    { source: sheet.source, value: key },
    listOf(items),
  ];
  return recordOf([
    part(
      'rows',
      body.map((row) => row[0]),
    ),
    part('columns', header.slice(1)),
    part(
      'cells',
      body.map((row) => listOf(row.slice(1))),
    ),
  ]);
}

/** Finds in a sheet the layout that suits `expected`. The values are checked afterwards. */
export function arrange(sheet: Sheet, expected: Expected, name: string): Given {
  let given: Given | undefined;
  if (expected.kind === 'matrix') given = arrangeMatrix(sheet, expected, name);
  else if (expected.kind === 'list') given = arrangeList(sheet, expected, name);
  else if (expected.kind === 'record' || expected.kind === 'fields')
    given = arrangeRecord(sheet, expected, name);
  if (given) return given;
  throw fault(
    firstCell(sheet.rows[0]),
    `${name} cannot be read from a sheet, because it is nested too deep or its default does not show what it ` +
      'holds. Give it as JSON, or declare its shape in the model.',
  );
}
