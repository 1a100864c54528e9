/** What a variable holds: a number, an array, or a record by name, nested to any depth. */
export type Value = number | Float64Array | readonly Value[] | { readonly [key: string]: Value };

/** Variables by name. */
export type Values = { readonly [name: string]: Value };

/** Fixed data may also hold text and flags. */
export type Datum =
  number | string | boolean | Float64Array | readonly Datum[] | { readonly [key: string]: Datum };

export type Data = { readonly [name: string]: Datum };

/**
 * Names for the elements of long vectors, by the variable that holds them, so that a large model
 * stores its names once. An element is shown as `variable[name]`, or as `name` alone when `bare`.
 */
export type Labels = {
  readonly [variable: string]: { readonly names: readonly string[]; readonly bare?: boolean };
};

export function isList(datum: Datum): datum is Float64Array | readonly Datum[] {
  return Array.isArray(datum) || datum instanceof Float64Array;
}

/** Visits every scalar under its flat name: `price`, `output[coal]`, `flow[2][0]`. */
export function forEachScalar(
  data: Data,
  labels: Labels,
  visit: (name: string, scalar: number | string | boolean) => void,
): void {
  const descend = (name: string, datum: Datum): void => {
    // The data of a JavaScript model, or of someone else's log, may hold null.
    if (datum === null) return;
    if (typeof datum !== 'object') visit(name, datum);
    else if (isList(datum)) for (let i = 0; i < datum.length; i++) descend(`${name}[${i}]`, datum[i]);
    else for (const key of Object.keys(datum)) descend(`${name}[${key}]`, datum[key]);
  };
  for (const [variable, datum] of Object.entries(data)) {
    if (Object.hasOwn(labels, variable) && isList(datum)) {
      const { names, bare } = labels[variable];
      for (let i = 0; i < datum.length; i++) descend(bare ? names[i] : `${variable}[${names[i]}]`, datum[i]);
    } else descend(variable, datum);
  }
}

/** Every number in `data` with its flat name, in a stable order. */
export function flatten(data: Data, labels: Labels = {}): { names: string[]; numbers: Float64Array } {
  const names: string[] = [];
  const numbers: number[] = [];
  forEachScalar(data, labels, (name, scalar) => {
    if (typeof scalar !== 'number') return;
    names.push(name);
    numbers.push(scalar);
  });
  return { names, numbers: Float64Array.from(numbers) };
}

/** The numbers of `flatten` without their names, which cost far more to make. It may be one of `values` itself. */
export function numbersOf(values: Values): Float64Array {
  const parts: (number | Float64Array)[] = [];
  let length = 0;
  const collect = (value: Value): void => {
    if (typeof value === 'number' || value instanceof Float64Array) {
      parts.push(value);
      length += typeof value === 'number' ? 1 : value.length;
    } else for (const item of Array.isArray(value) ? value : Object.values(value)) collect(item);
  };
  collect(values);
  if (parts.length === 1 && typeof parts[0] !== 'number') return parts[0];
  const numbers = new Float64Array(length);
  let next = 0;
  for (const part of parts) {
    if (typeof part === 'number') numbers[next++] = part;
    else {
      numbers.set(part, next);
      next += part.length;
    }
  }
  return numbers;
}

/** The flat name of one of the numbers in a variable, without making the names of all the others. */
export function nameAt(variable: string, value: Value, position: number, labels: Labels = {}): string {
  if (!(value instanceof Float64Array)) return flatten({ [variable]: value }, labels).names[position];
  if (!Object.hasOwn(labels, variable)) return `${variable}[${position}]`;
  const { names, bare } = labels[variable];
  return bare ? names[position] : `${variable}[${names[position]}]`;
}

/** The inverse of `flatten`: `given` poured into the shape of `template`. */
export function unflatten(template: Values, given: ArrayLike<number>): Values {
  const numbers = given instanceof Float64Array ? given : Float64Array.from(given);
  let next = 0;
  const fill = (value: Value): Value => {
    if (typeof value === 'number') return numbers[next++];
    if (value instanceof Float64Array) {
      next += value.length;
      return numbers.slice(next - value.length, next);
    }
    if (Array.isArray(value)) return value.map(fill);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, fill(inner)]));
  };
  return fill(template) as Values;
}

/** Equality of every bit that matters: shapes, key order, NaN and the sign of zero. */
export function identical(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || ArrayBuffer.isView(a)) {
    const [left, right] = [a as unknown[], b as unknown[]];
    if (a.constructor.name !== b.constructor?.name || left.length !== right.length) return false;
    for (let i = 0; i < left.length; i++) if (!identical(left[i], right[i])) return false;
    return true;
  }
  const defined = (record: object) => Object.entries(record).filter(([, value]) => value !== undefined);
  return !Array.isArray(b) && identical(defined(a), defined(b));
}
