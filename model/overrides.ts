import { InputError } from './errors.ts';
import { type Data, type Datum, isList, type Labels } from './values.ts';

type Path = readonly (string | number)[];

function childOf(datum: Datum, key: string | number): Datum {
  return (datum as Data)[key];
}

/** The keys that lead to `rest`, such as `[coal][2]`. A key may itself hold brackets. */
function descend(datum: Datum, rest: string, labels?: readonly string[]): Path | undefined {
  if (rest === '') return [];
  if (typeof datum !== 'object' || rest[0] !== '[') return undefined;
  for (let end = rest.indexOf(']'); end > 0; end = rest.indexOf(']', end + 1)) {
    const text = rest.slice(1, end);
    const key = !isList(datum)
      ? text
      : labels
        ? labels.indexOf(text)
        : /^\d+$/.test(text)
          ? Number(text)
          : -1;
    const tail = Object.hasOwn(datum, key) ? descend(childOf(datum, key), rest.slice(end + 1)) : undefined;
    if (tail) return [key, ...tail];
  }
  return undefined;
}

/** The path to a variable, or to a part of one, given its flat name. */
export function pathTo(name: string, data: Data, labels: Labels = {}): Path | undefined {
  const variables = Object.keys(data);
  const labelsOf = (variable: string) => (Object.hasOwn(labels, variable) ? labels[variable] : undefined);
  for (const variable of variables) {
    const position = labelsOf(variable)?.bare ? labels[variable].names.indexOf(name) : -1;
    if (position >= 0) return [variable, position];
  }
  for (const variable of variables) {
    if (!name.startsWith(variable)) continue;
    const tail = descend(data[variable], name.slice(variable.length), labelsOf(variable)?.names);
    if (tail) return [variable, ...tail];
  }
  return undefined;
}

/** A variable, or a part of one, by its flat name. */
export function valueNamed(name: string, data: Data, labels: Labels = {}): Datum | undefined {
  return pathTo(name, data, labels)?.reduce<Datum>(childOf, data);
}

function describe(datum: Datum): string {
  if (typeof datum === 'object') {
    return isList(datum)
      ? `a list of ${datum.length}`
      : `a record of ${Object.keys(datum).slice(0, 6).join(', ')}`;
  }
  return typeof datum === 'number' ? 'a number' : typeof datum === 'string' ? 'text' : 'true or false';
}

/** `given` in the shape of `current`. One number fills every element, and a record may give only some keys. */
function fitted(name: string, current: Datum, given: Datum): Datum {
  const misfit = () =>
    new InputError(`${name} is ${describe(current)}, so it cannot be set to ${JSON.stringify(given)}.`);
  if (typeof current !== 'object') {
    if (typeof current === 'string' && typeof given !== 'object') return String(given);
    if (typeof given !== typeof current || Number.isNaN(given)) throw misfit();
    return given;
  }
  const isWhole = typeof given === 'object' && given !== null;
  if (!isWhole && typeof given !== 'number') throw misfit();
  if (isList(current)) {
    if (isWhole && (!isList(given) || given.length !== current.length)) throw misfit();
    const list = Array.from(current, (item: Datum, i) =>
      fitted(`${name}[${i}]`, item, isWhole ? childOf(given, i) : given),
    );
    return current instanceof Float64Array ? Float64Array.from(list as number[]) : list;
  }
  if (isWhole && (isList(given) || Object.keys(given).some((key) => !Object.hasOwn(current, key))))
    throw misfit();
  return Object.fromEntries(
    Object.entries(current).map(([key, item]) => {
      if (isWhole && !Object.hasOwn(given, key)) return [key, item];
      return [key, fitted(`${name}[${key}]`, item, isWhole ? childOf(given, key) : given)];
    }),
  );
}

function replaced(datum: Datum, [key, ...rest]: Path, change: (old: Datum) => Datum): Datum {
  if (key === undefined) return change(datum);
  const child = replaced(childOf(datum, key), rest, change);
  if (typeof datum === 'object' && isList(datum)) return (datum as Datum[]).with(key as number, child);
  return { ...(datum as Data), [key]: child };
}

/** A copy of `data` with new values by flat name. */
export function withOverrides<Variables extends Data>(
  data: Variables,
  overrides: Data,
  labels: Labels = {},
): Variables {
  let result: Datum = data;
  for (const [name, value] of Object.entries(overrides)) {
    const path = pathTo(name, data, labels);
    if (!path) throw new InputError(`There is no variable "${name}" to set.`);
    result = replaced(result, path, (old) => fitted(name, old, value));
  }
  return result as Variables;
}
