import { unknownName } from '../../model/errors.ts';
import type { Value } from '../../model/values.ts';
import { isRecord } from '../iterative/checked-values.ts';

/** Throws unless the value is of its type. `name` is what a message calls the value. */
export type Field<Type> = (value: unknown, name: string) => Type;
export type FieldType<Read> = Read extends Field<infer Type> ? Type : never;

function wrong(name: string, wanted: string, value: unknown): Error {
  const found = value instanceof Float64Array ? 'a vector' : JSON.stringify(value)?.slice(0, 60);
  return new Error(`${name} must be ${wanted}, ${found === undefined ? 'and is missing' : `not ${found}`}.`);
}

export const such =
  <Type>(wanted: string, fits: (value: unknown) => boolean): Field<Type> =>
  (value, name) => {
    if (!fits(value)) throw wrong(name, wanted, value);
    return value as Type;
  };

export const anything: Field<unknown> = (value) => value;
export const text = such<string>('text', (value) => typeof value === 'string');
export const flag = such<boolean>('true or false', (value) => typeof value === 'boolean');
export const number = such<number>('a number', (value) => typeof value === 'number');
export const oneOf = <const Word>(...words: Word[]): Field<Word> =>
  such(words.map((word) => JSON.stringify(word)).join(' or '), (value) => words.includes(value as Word));

/** Many languages have null for what is left out. */
export const optional =
  <Type>(read: Field<Type>): Field<Type | undefined> =>
  (value, name) =>
    value === undefined || value === null ? undefined : read(value, name);

export const listOf =
  <Type>(read: Field<Type>): Field<readonly Type[]> =>
  (value, name) =>
    such<unknown[]>('a list', Array.isArray)(value, name).map((item, i) => read(item, `${name}[${i}]`));

const record = such<{ readonly [key: string]: unknown }>('a record by name', isRecord);

export const recordOf =
  <Type>(read: Field<Type>): Field<{ readonly [key: string]: Type }> =>
  (value, name) =>
    Object.fromEntries(
      Object.entries(record(value, name)).map(([key, item]) => [key, read(item, `${name}[${key}]`)]),
    );

export const numbers: Field<Value> = (value, name) => {
  if (Array.isArray(value) || isRecord(value)) {
    for (const [key, item] of Object.entries(value))
      if (typeof item !== 'number') numbers(item, `${name}[${key}]`);
  } else if (typeof value !== 'number' && !(value instanceof Float64Array))
    throw wrong(name, 'a number', value);
  return value as Value;
};

/** A misspelt field would be ignored without a word, so it is refused. */
export const object =
  <Shape extends { readonly [key: string]: Field<unknown> }>(
    shape: Shape,
  ): Field<{ readonly [Key in keyof Shape]: FieldType<Shape[Key]> }> =>
  (value, name) => {
    const given = record(value, name || 'A message');
    const unknown = Object.keys(given).find((key) => !Object.hasOwn(shape, key));
    if (unknown !== undefined) throw new Error(unknownName('field', unknown, Object.keys(shape)));
    const read = Object.entries(shape).map(([key, field]) => [
      key,
      field(given[key], name ? `${name}.${key}` : key),
    ]);
    return Object.fromEntries(read);
  };
