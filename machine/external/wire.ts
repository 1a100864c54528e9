import { isRecord } from '../iterative/checked-values.ts';

const ODD_NUMBERS = ['NaN', 'Infinity', '-Infinity'];

function doublesFrom(base64: unknown): Float64Array {
  const bytes = typeof base64 === 'string' ? Buffer.from(base64, 'base64') : undefined;
  if (!bytes || bytes.length % 8 !== 0) throw new Error('"$f64" must be whole doubles, in base64.');
  return new Float64Array(new Uint8Array(bytes).buffer);
}

/** A value as a client wrote it, with what JSON lacks put back. It is frozen, so that a state can share it. */
export function unmarked(json: unknown): unknown {
  if (Array.isArray(json)) return Object.freeze(json.map(unmarked));
  if (!isRecord(json)) return json;
  if (Object.hasOwn(json, '$f64')) return doublesFrom(json.$f64);
  if (ODD_NUMBERS.includes(json.$number as string)) return Number(json.$number);
  return Object.freeze(Object.fromEntries(Object.entries(json).map(([key, item]) => [key, unmarked(item)])));
}

/** A value as JSON for a client. One that is `compact` gets its vectors as bytes. */
export function marked(value: unknown, compact: boolean): string {
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return `{"$number":"${value}"}`;
    return Object.is(value, -0) ? '-0.0' : String(value);
  }
  if (value instanceof Float64Array && compact)
    return `{"$f64":"${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')}"}`;
  if (value instanceof Float64Array || Array.isArray(value))
    return `[${Array.from(value, (item) => marked(item, compact)).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value ?? null);
  const members = Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : `${JSON.stringify(key)}:${marked(item, compact)}`,
  );
  return `{${members.join(',')}}`;
}
