import { valueNamed } from '../model/overrides.ts';
import { type Data, type Datum, flatten, isList, type Labels } from '../model/values.ts';
import { type RunState, VARIABLE_KINDS, type VariableKind } from './state.ts';

export interface FoundVariable {
  readonly kind: VariableKind;
  /** The flat name, without any prefix that names the kind. */
  readonly name: string;
  readonly value: Datum;
}

/** A variable or an element of one. Where kinds share a name the later wins, unless `kind.name` says which. */
export function findVariable(state: RunState, name: string): FoundVariable | undefined {
  const lookIn = (kind: VariableKind, flatName: string): FoundVariable | undefined => {
    const value = valueNamed(flatName, state[kind], state.labels);
    return value === undefined ? undefined : { kind, name: flatName, value };
  };
  let whole: FoundVariable | undefined;
  for (const kind of VARIABLE_KINDS.toReversed()) {
    const found = lookIn(kind, name);
    // A user's own variable `x` comes before the vector `x` that holds it.
    if (found && !(Object.hasOwn(state.labels, name) && typeof found.value === 'object')) return found;
    whole ??= found;
  }
  const kind = VARIABLE_KINDS.find((prefix) => name.startsWith(`${prefix}.`));
  return whole ?? (kind && lookIn(kind, name.slice(kind.length + 1)));
}

/** The flat name of every number in the state. */
export function variableNames(state: RunState, kinds: readonly VariableKind[] = VARIABLE_KINDS): string[] {
  return [...new Set(kinds.flatMap((kind) => flatten(state[kind], state.labels).names))];
}

/** A variable as the library and `--json` give it. */
export type PlainValue =
  number | string | boolean | readonly PlainValue[] | { readonly [key: string]: PlainValue };
export type PlainValues = { readonly [name: string]: PlainValue };

function plain(datum: Datum): PlainValue {
  if (typeof datum !== 'object' || datum === null) return datum;
  if (isList(datum)) return Array.from(datum, plain);
  return Object.fromEntries(Object.entries(datum).map(([key, item]) => [key, plain(item)]));
}

/** Variables by name, with labelled vectors spelled out. Later records win, and users' own names win over all. */
export function plainValues(records: readonly Data[], labels: Labels): PlainValues {
  const entries: [string, PlainValue][] = [];
  const bare: [string, PlainValue][][] = [];
  for (const [variable, datum] of records.flatMap((record) => Object.entries(record))) {
    if (!Object.hasOwn(labels, variable) || typeof datum !== 'object' || !isList(datum)) {
      entries.push([variable, plain(datum)]);
      continue;
    }
    const { names } = labels[variable];
    const elements = Array.from(datum, (item: Datum, i): [string, PlainValue] => [names[i], plain(item)]);
    if (labels[variable].bare) bare.push(elements);
    else entries.push([variable, Object.fromEntries(elements)]);
  }
  return Object.fromEntries(entries.concat(...bare));
}
