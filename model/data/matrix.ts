import type { Datum } from '../values.ts';
import type { ExpectedMatrix } from './expected.ts';
import { type Cell, fault, type Given, type GivenRecord, type Position, positionOf, quote } from './given.ts';
import { misspelling, Names, readNames, textOf } from './names.ts';
import type { Notation } from './notation.ts';
import { readScalar } from './scalars.ts';
import { checkSize } from './sheet.ts';

interface Parts {
  readonly rows: readonly Cell[];
  readonly columns: readonly Cell[];
  readonly cellAt: (row: number, column: number) => Cell;
}

const FORMS = 'Write it as { rows, columns, cells }, or as a record of rows that are records of numbers.';

function asCell(given: Given, name: string): Cell {
  if ('value' in given) return given;
  throw fault(given, `${name} holds a list or a record where one value belongs. ${FORMS}`);
}

function fromLists(parts: readonly Given[], name: string): Parts {
  const itemsOf = (given: Given, length?: number, each?: string): readonly Given[] => {
    if (!('items' in given)) throw fault(given, `${name} needs a list here. ${FORMS}`);
    if (length === undefined || given.items.length === length) return given.items;
    throw fault(given, `${name} has ${length} ${each}, but this list has ${given.items.length} items.`);
  };
  const [rows, columns] = parts.slice(0, 2).map((part) => itemsOf(part).map((item) => asCell(item, name)));
  const cells = itemsOf(parts[2], rows.length, 'rows').map((row) => itemsOf(row, columns.length, 'columns'));
  return { rows, columns, cellAt: (row, column) => asCell(cells[row][column], name) };
}

function fromRecords({ entries, source }: GivenRecord, name: string): Parts {
  const headings = new Map<string, Cell>();
  const rows = entries.map(([, row]) => {
    if (!('entries' in row)) throw fault(row, `${name} needs a record here. ${FORMS}`);
    for (const [key] of row.entries) if (!headings.has(textOf(key))) headings.set(textOf(key), key);
    return new Map(row.entries.map(([key, value]) => [textOf(key), value]));
  });
  const columns = [...headings.values()];
  checkSize(source, rows.length, columns.length);
  return {
    rows: entries.map(([key]) => key),
    columns,
    cellAt: (row, column) =>
      asCell(
        rows[row].get(textOf(columns[column])) ?? { ...positionOf(entries[row][1]), value: undefined },
        name,
      ),
  };
}

function partsOf(given: GivenRecord, name: string): Parts {
  const parts = ['rows', 'columns', 'cells'].flatMap(
    (part) => given.entries.find(([key]) => key.value === part)?.[1] ?? [],
  );
  return parts.length === 3 && given.entries.length === 3 ? fromLists(parts, name) : fromRecords(given, name);
}

export function readMatrix(
  given: GivenRecord,
  expected: ExpectedMatrix,
  name: string,
  notation: Notation,
): Datum {
  const parts = partsOf(given, name);
  const ignored = new Names(expected.ignore ?? []);
  const readAxis = (
    axis: 'row' | 'column',
    spell: (label: string) => string | undefined,
  ): { names: string[]; indices: number[] } => {
    const labels = parts[`${axis}s`];
    const required = expected[`${axis}s`] ?? [];
    const needed = new Names(required);
    const indices = [...labels.keys()].filter(
      (index) => needed.find(textOf(labels[index])) || !ignored.find(textOf(labels[index])),
    );
    const kept = indices.map((index) => labels[index]);
    const names = readNames(kept, `${axis} of ${name}`, (label) => needed.find(label) ?? spell(label));
    const at: Position = labels[0] ?? given;
    if (names.length === 0) throw fault(at, `${name} has no ${axis}s.`);
    const missing = required.find((label) => !names.includes(label));
    if (missing === undefined) return { names, indices };
    const spare = names.filter((label) => !needed.find(label));
    throw fault(at, `${name} has no ${axis} ${quote(missing)}. ${misspelling(missing, spare)}`);
  };
  const rows = readAxis('row', (label) => expected.names.find(label));
  const rowNames = new Names(rows.names);
  const columns = readAxis('column', (label) => expected.names.find(label) ?? rowNames.find(label));
  const shape = expected.cells ?? { kind: 'number' };
  const cells = rows.indices.map((row, i) =>
    columns.indices.map((column, j) =>
      readScalar(
        parts.cellAt(row, column),
        shape,
        `${name}[${rows.names[i]}][${columns.names[j]}]`,
        notation,
      ),
    ),
  );
  return { rows: rows.names, columns: columns.names, cells };
}
