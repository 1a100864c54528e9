import { unknownName } from '../errors.ts';
import type { Data, Datum } from '../values.ts';
import {
  type Expected,
  type ExpectedFields,
  type ExpectedList,
  type ExpectedRecord,
  isOptional,
  isScalar,
} from './expected.ts';
import { type Cell, fault, type Given, type GivenList, type GivenRecord, quote } from './given.ts';
import { readMatrix } from './matrix.ts';
import { misspelling, Names, readNames, textOf } from './names.ts';
import { Notation } from './notation.ts';
import { readScalar, SCALAR_WORDS } from './scalars.ts';

const ANY = { kind: 'any' } as const;
const ANY_RECORD: ExpectedRecord = { kind: 'record', of: ANY, required: [], names: new Names([]) };

/** The shape that `given` has, for a datum whose default is empty or mixed and so shows none. */
function ownShape(given: Given): Expected {
  if ('items' in given) return { kind: 'list', of: ANY, typed: false };
  if ('entries' in given) return ANY_RECORD;
  if (typeof given.value === 'string') return { kind: 'text' };
  return typeof given.value === 'boolean'
    ? { kind: 'flag' }
    : { kind: 'number', min: -Infinity, max: Infinity };
}

function readList(given: GivenList, expected: ExpectedList, name: string, notation: Notation): Datum {
  const { of, length, key, typed } = expected;
  if (length !== undefined && given.items.length !== length) {
    const at = given.items[length] ?? given.items.at(-1) ?? given;
    throw fault(at, `${name} has ${given.items.length} items, but must have ${length}.`);
  }
  const items = given.items.map((item, index) => read(item, of, `${name}[${index}]`, notation));
  if (key !== undefined && of.kind === 'fields') {
    const keys = (given.items as GivenRecord[]).map(({ entries, ...row }, index): Cell => {
      const at = entries.find(([heading]) => of.names.find(textOf(heading)) === key)?.[1] ?? row;
      return { ...at, value: String((items[index] as Data)[key]) };
    });
    readNames(keys, `row of ${name}`, () => undefined);
  }
  return typed ? Float64Array.from(items as number[]) : items;
}

/** The entries of `given` under the model's spelling of their keys. */
function entriesOf(given: GivenRecord, names: Names, what: string): Map<string, GivenRecord['entries'][0]> {
  const cells = given.entries.map(([key]) => key);
  const keys = readNames(cells, what, (key) => names.find(key));
  return new Map(keys.map((key, index) => [key, given.entries[index]]));
}

function readRecord(
  given: GivenRecord,
  expected: ExpectedRecord | ExpectedFields,
  name: string,
  notation: Notation,
): Data {
  const entries = entriesOf(given, expected.names, `entry of ${name}`);
  const fields: ReadonlyMap<string, Expected> =
    expected.kind === 'fields'
      ? expected.fields
      : new Map([...entries.keys()].map((key) => [key, expected.of]));
  for (const [key, [cell]] of entries) {
    if (!fields.has(key)) throw fault(cell, unknownName(`entry of ${name} named`, key, fields.keys()));
  }
  const required =
    expected.kind === 'record'
      ? expected.required
      : [...fields].flatMap(([key, field]) => (isOptional(field) ? [] : [key]));
  const missing = required.find((key) => !entries.has(key));
  if (missing !== undefined) {
    const spare = [...entries.keys()].filter((key) => !expected.names.find(key));
    throw fault(given, `${name} has no entry ${quote(missing)}. ${misspelling(missing, spare)}`);
  }
  const absent: Cell = { source: given.source, value: undefined };
  return Object.fromEntries(
    [...fields].map(([key, field]) => [
      key,
      read(entries.get(key)?.[1] ?? absent, field, `${name}[${key}]`, notation),
    ]),
  );
}

function read(given: Given, expected: Expected, name: string, notation: Notation): Datum {
  if (expected.kind === 'any') return read(given, ownShape(given), name, notation);
  if (isScalar(expected)) {
    if ('value' in given) return readScalar(given, expected, name, notation);
  } else if (expected.kind === 'list') {
    if ('items' in given) return readList(given, expected, name, notation);
  } else if ('entries' in given) {
    return expected.kind === 'matrix'
      ? readMatrix(given, expected, name, notation)
      : readRecord(given, expected, name, notation);
  }
  const found = 'items' in given ? 'a list' : 'entries' in given ? 'a record' : 'a single value';
  const wanted = {
    ...SCALAR_WORDS,
    list: 'a list',
    matrix: 'a two-way table',
    record: 'a record',
    fields: 'a record',
  };
  throw fault(given, `${name} is ${found}, but must be ${wanted[expected.kind]}.`);
}

/** The data that `given` holds by name, checked. It need not hold every datum. */
export function conform(given: GivenRecord, expected: ExpectedFields): Data {
  const entries = entriesOf(given, expected.names, 'datum');
  const notation = new Notation();
  const readAll = (): Data =>
    Object.fromEntries(
      [...entries].map(([name, [key, value]]) => {
        const field = expected.fields.get(name);
        if (!field) throw fault(key, unknownName('fixed datum', name, expected.fields.keys()));
        return [name, read(value, field, name, notation)];
      }),
    );
  const data = readAll();
  return notation.settle() ? readAll() : data;
}
