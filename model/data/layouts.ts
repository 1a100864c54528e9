import { pairs, series } from './columns.ts';
import {
  type Expected,
  type ExpectedFields,
  type ExpectedList,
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
import { Names, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { isFilled, type Sheet } from './sheet.ts';
import {
  bareTable,
  firstCell,
  firstRowOfGrid,
  firstTableRow,
  type HeadedTable,
  headedTable,
  type NamedColumns,
  namedColumns,
  refuseTotals,
} from './table.ts';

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

/** Names down the first column and along the header. */
function twoWay(sheet: Sheet, name: string, knownRows: Names, knownColumns?: Names): HeadedTable {
  const table = headedTable(sheet, firstTableRow(sheet));
  const { header, body } = table;
  // Years and codes can be headings, but a row that begins with a known name or has fractions is data.
  const fraction = header.some((cell) => spellsNumber(cell) && /^-|[.,]\d/.test(textOf(cell)));
  const numeric = isFilled(header[0]) && header.slice(1).every(spellsNumber);
  const labels = new Names(body.map((row) => textOf(row[0])));
  const square = header.slice(1).some((cell) => labels.find(textOf(cell)));
  if (header.length < 2 || (numeric && !square && (fraction || knownRows.find(textOf(header[0]))))) {
    throw fault(
      header[0],
      `${name} needs a header of column names, and the name of each row in its first column.`,
    );
  }
  refuseTotals(
    body.map(([label]) => label),
    knownRows,
  );
  refuseTotals(header.slice(1), knownColumns);
  return table;
}

function arrangeList(sheet: Sheet, { of }: ExpectedList, name: string): Given | undefined {
  if (isScalar(of)) return series(sheet, of, name);
  if (!isFlat(of)) return undefined;
  if (of.kind === 'list') return listOf(bareTable(sheet, firstRowOfGrid(sheet)).body.map(listOf));
  if (of.kind !== 'fields') return undefined;
  const table = namedColumns(sheet, of, name);
  refuseTotals(table.body.map((row) => row.find(isFilled)));
  return listOf(table.body.map((row) => rowRecord(table, row)));
}

function keyedTable(sheet: Sheet, known: Names, of: ExpectedFields, name: string): Given {
  const table = namedColumns(sheet, of, name);
  const spare = [...table.header.keys()].filter((index) => !table.wanted.includes(index));
  const key = spare.find((index) => table.body.some((row) => known.find(textOf(row[index])))) ?? spare[0];
  if (key === undefined) throw fault(table.header[0], `${name} needs a first column that names each row.`);
  refuseTotals(
    table.body.map((row) => row[key]),
    known,
  );
  return recordOf(table.body.map((row) => [row[key], rowRecord(table, row)]));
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
  const { header, body } = twoWay(sheet, name, expected.names, of.kind === 'record' ? of.names : undefined);
  const arrangeRow = (cells: readonly Cell[]): Given =>
    of.kind === 'list' ? listOf(cells) : recordOf(cells.map((cell, index) => [header[index + 1], cell]));
  return recordOf(body.map(([label, ...cells]) => [label, arrangeRow(cells)]));
}

function arrangeMatrix(sheet: Sheet, known: Names, name: string): Given {
  const { header, body } = twoWay(sheet, name, known, known);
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
  if (expected.kind === 'matrix') given = arrangeMatrix(sheet, expected.names, name);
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
