import { withoutRetaken } from '../../../machine/history.ts';
import { type RunState, VARIABLE_KINDS, type VariableKind } from '../../../machine/state.ts';
import { type Data, forEachScalar, type Labels } from '../../../model/values.ts';
import type { RequestOf, Table, Variable } from '../../protocol/index.ts';
import { memo } from './memo.ts';
import { cachedPositionsAmong, interned, type Names } from './names.ts';
import type { EventInContext } from './state-cache.ts';
import { changeIn, relativeChangeIn, windowOn } from './window.ts';

/** Variables by flat name. Text and flags are NaN among the numbers. */
interface Flat {
  readonly names: Names;
  readonly numbers: Float64Array;
  readonly texts: ReadonlyMap<number, string>;
}

const elementNames = memo(
  (names: Names, variable: string): Names => names.map((name) => `${variable}[${name}]`),
);

/** Lists that were joined before are not joined again: each step has the same ones. */
const joinedNames = memo((first: Names, ...rest: Names[]): Names => interned(first.concat(...rest)));

function joined(lists: readonly Names[]): Names {
  const [first = [], ...rest] = lists.filter(({ length }) => length > 0);
  return rest.length === 0 ? first : joinedNames(first, ...rest);
}

/** A labelled vector, which is most of a large model, is copied whole and never visited. */
const flatOf = memo((data: Data, labels: Labels): Flat => {
  const pieces: { names: Names; numbers: ArrayLike<number> }[] = [];
  const texts = new Map<number, string>();
  let count = 0;
  let loose = { names: [] as string[], numbers: [] as number[] };
  for (const [variable, datum] of Object.entries(data)) {
    const label = Object.hasOwn(labels, variable) ? labels[variable] : undefined;
    if (label && datum instanceof Float64Array && datum.length === label.names.length) {
      pieces.push(loose, {
        names: label.bare ? label.names : elementNames(label.names, variable),
        numbers: datum,
      });
      loose = { names: [], numbers: [] };
      count += datum.length;
      continue;
    }
    forEachScalar({ [variable]: datum }, labels, (name, scalar) => {
      if (typeof scalar !== 'number') texts.set(count, String(scalar));
      loose.names.push(name);
      loose.numbers.push(typeof scalar === 'number' ? scalar : Number.NaN);
      count++;
    });
  }
  pieces.push(loose);
  const numbers = new Float64Array(count);
  let start = 0;
  for (const piece of pieces) {
    numbers.set(piece.numbers, start);
    start += piece.names.length;
  }
  return { names: joined(pieces.map(({ names }) => interned(names))), numbers, texts };
});

/** The event that sets each kind. */
export const SET_BY = {
  data: ['data.loaded'],
  iterative: ['variables.initialised', 'variables.adjusted'],
  reestimated: ['variables.reestimated'],
  lp: ['solution.read'],
  postLp: ['postLp.calculated'],
  final: ['solution.finalised'],
} as const;

export function isCalculated({ iteration, row, before }: EventInContext, kind: VariableKind): boolean {
  const types: readonly string[] = SET_BY[kind];
  if (kind === 'data' && before) return true;
  const sofar = iteration.flatMap((moment) => (moment.row.idx <= row.idx ? moment.row : []));
  return withoutRetaken(sofar, (each) => each).some(({ type }) => types.includes(type));
}

/** One kind. Until it is calculated it shows the names of the iteration before, so that rows do not jump. */
interface Section {
  readonly kind: VariableKind;
  readonly names: Names;
  readonly now?: Flat;
  readonly earlier?: Flat;
}

function sectionOf(current: EventInContext, kind: VariableKind): Section {
  const flat = (state: RunState) => flatOf(state[kind], state.labels);
  const now = isCalculated(current, kind) ? flat(current.state) : undefined;
  const earlier = current.before && flat(current.before);
  return { kind, names: (now ?? earlier)?.names ?? [], now, earlier };
}

export function variableCount(current: EventInContext, kind: VariableKind): number {
  return sectionOf(current, kind).names.length;
}

/** The sections' numbers end to end, now and in the iteration before. NaN stands in for those that are absent. */
function columnsOf(sections: readonly Section[], count: number): [Float64Array, Float64Array] {
  const [values, previous] = [0, 1].map(() => new Float64Array(count).fill(Number.NaN));
  let start = 0;
  for (const section of sections) {
    const { names, now, earlier } = section;
    if (now) values.set(now.numbers, start);
    if (earlier?.names === names) previous.set(earlier.numbers, start);
    else if (earlier) {
      const was = cachedPositionsAmong(names, earlier.names);
      for (let i = 0; i < was.length; i++) if (was[i] >= 0) previous[start + i] = earlier.numbers[was[i]];
    }
    start += names.length;
  }
  return [values, previous];
}

function variableAt(sections: readonly Section[], position: number): Variable {
  let [k, i] = [0, position];
  while (i >= sections[k].names.length) i -= sections[k++].names.length;
  const { kind, names, now, earlier } = sections[k];
  const text = now?.texts.get(i);
  const value = now && text === undefined ? now.numbers[i] : null;
  const was = earlier ? cachedPositionsAmong(names, earlier.names)[i] : -1;
  const previous = earlier && was >= 0 && !earlier.texts.has(was) ? earlier.numbers[was] : null;
  const change = value === null || previous === null ? null : changeIn(value, previous);
  const series = text === undefined ? `${kind}:${names[i]}` : null;
  return { kind, name: names[i], value, text, previous, change, series };
}

export function variableTable(
  current: EventInContext,
  query: RequestOf<'GET /api/variables'>,
): Table<Variable> {
  const kinds = [...new Set(query.kind ?? VARIABLE_KINDS)];
  const sections = kinds.map((kind) => sectionOf(current, kind));
  const names = joined(sections.map((section) => section.names));
  const compares = query.changed || (query.sort ?? 'name') !== 'name';
  const [values, previous] = columnsOf(compares ? sections : [], compares ? names.length : 0);
  const moved = (i: number) => Math.abs(values[i] - previous[i]);
  return windowOn(
    {
      names,
      keys: {
        value: (i) => values[i],
        change: moved,
        relative: (i) => (Number.isNaN(moved(i)) ? Number.NaN : relativeChangeIn(values[i], previous[i])),
      },
      keep: query.changed ? (i) => moved(i) > 0 : undefined,
      row: (i) => variableAt(sections, i),
    },
    query,
  );
}
