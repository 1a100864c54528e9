import type { RunState } from '../../machine/state.ts';
import type { Lp } from '../../model/lp/lp.ts';
import { identical } from '../../model/values.ts';
import type { Difference } from './auditor.ts';

type Path = readonly (string | number)[];
type Members = { readonly [key: string | number]: unknown };

const LONGEST_TEXT = 200;
const BY_COLUMN = ['cost', 'columnLower', 'columnUpper', 'integer', 'values', 'columns'];
const BY_ROW = ['rowLower', 'rowUpper', 'duals', 'rows'];

const isRecord = (value: unknown): value is Members => typeof value === 'object' && value !== null;
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);
const keysOf = (record: Members): string[] => Object.keys(record).filter((key) => record[key] !== undefined);

/** Numbers in full, since they may differ in the last bit. */
export function valueText(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (isList(value)) return `a list of ${value.length}`;
  if (Object.is(value, -0)) return '-0';
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function descend(expected: unknown, found: unknown, path: Path): [Path, unknown, unknown] {
  if (!isRecord(expected) || !isRecord(found) || isList(expected) !== isList(found))
    return [path, expected, found];
  const keys: Path = isList(expected)
    ? Array.from({ length: Math.max(expected.length, found.length as number) }, (_, i) => i)
    : [...new Set([...keysOf(expected), ...keysOf(found)])];
  const member = (record: Members, key: Path[number]) =>
    Object.hasOwn(record, key) ? record[key] : undefined;
  const key = keys.find((each) => !identical(member(expected, each), member(found, each)));
  if (key !== undefined) return descend(member(expected, key), member(found, key), [...path, key]);
  if (isList(expected))
    return [[...path, '(kind of list)'], expected.constructor.name, found.constructor.name];
  return [[...path, '(order of names)'], keysOf(expected).join(), keysOf(found).join()];
}

function positionInLp(lp: Lp, list: string, position: number): string | undefined {
  if (BY_COLUMN.includes(list)) return lp.columnNames[position];
  if (BY_ROW.includes(list)) return lp.rowNames[position];
  if (list !== 'entryValues' || position >= lp.entryRows.length) return undefined;
  const column = lp.starts.findIndex((start) => start > position) - 1;
  return `${lp.rowNames[lp.entryRows[position]]}, ${lp.columnNames[column]}`;
}

/** A path with positions in vectors given by the names of their rows, columns or variables. */
function pathText(path: Path, { matrix, labels }: Partial<RunState>): string {
  const inLp = matrix && (path[0] === 'matrix' || path[0] === 'optimum');
  const parts = path.map((key, depth) => {
    if (typeof key === 'string') return depth === 0 ? key : `.${key}`;
    const list = String(path[depth - 1]);
    return `[${(inLp ? positionInLp(matrix, list, key) : labels?.[list]?.names?.[key]) ?? key}]`;
  });
  return parts.join('');
}

/** The first place at which two events, or parts of states, differ by so much as a bit. `state` lends names. */
export function firstDifference(
  expected: object,
  found: unknown,
  state: Partial<RunState> = {},
): Difference | undefined {
  if (identical(expected, found)) return undefined;
  const [path, wanted, got] = descend(expected, found, []);
  return { field: pathText(path, state), expected: valueText(wanted), found: valueText(got) };
}

/** The same for records whose own fields may come in any order. */
export function firstFieldDifference(
  expected: object,
  found: object,
  state?: RunState,
): Difference | undefined {
  const blank = Object.fromEntries([expected, found].flatMap(Object.keys).map((key) => [key, undefined]));
  return firstDifference({ ...blank, ...expected }, { ...blank, ...found }, state);
}
