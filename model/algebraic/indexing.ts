import { InputError } from '../errors.ts';
import { describe } from './expression.ts';
import { MAX_DIMENSION } from './limits.ts';

/** A count n, for the keys 0 to n − 1, or a list of names. */
export type Index = number | readonly string[];

export type Key<I> = I extends readonly (infer Name)[] ? Name : number;
export type Keys<Indices extends readonly Index[]> = { -readonly [K in keyof Indices]: Key<Indices[K]> };

/** An array for a count and a record for names, nested once for each index. */
export type Indexed<Indices, T> = Indices extends readonly [infer First, ...infer Rest]
  ? First extends readonly (infer Name extends string)[]
    ? { readonly [N in Name]: Indexed<Rest, T> }
    : readonly Indexed<Rest, T>[]
  : T;

const isNames = (index: unknown): boolean =>
  Array.isArray(index) && index.every((name) => typeof name === 'string');

/** One index or a list of them, as a checked list. */
export function readIndices(family: string, given: unknown): readonly Index[] {
  const indices: unknown[] = Array.isArray(given) && !isNames(given) ? given : [given];
  let size = 1;
  for (const index of indices) {
    if (!isNames(index) && !(Number.isInteger(index) && (index as number) >= 0)) {
      throw new InputError(
        `The index of "${family}" must be a count or an array of names, but is ${describe(index)}. ` +
          'For the keys of a record, use Object.keys().',
      );
    }
    size *= Math.max(1, typeof index === 'number' ? index : (index as string[]).length);
  }
  if (size > MAX_DIMENSION) {
    throw new InputError(`"${family}" would have ${size} elements, and the limit is ${MAX_DIMENSION}.`);
  }
  return indices as Index[];
}

/** Makes an element for each combination of keys, under flat names such as `flow[north][2]`. */
export function mapIndices<T>(
  name: string,
  [index, ...rest]: readonly Index[],
  make: (name: string, keys: (string | number)[]) => T,
  keys: (string | number)[] = [],
): unknown {
  if (index === undefined) return make(name, keys);
  const element = (key: string | number): unknown =>
    mapIndices(`${name}[${key}]`, rest, make, [...keys, key]);
  if (typeof index === 'number') return Array.from({ length: index }, (_, key) => element(key));
  return Object.setPrototypeOf(Object.fromEntries(index.map((key) => [key, element(key)])), null);
}
