import { BLOB_TYPES, type Blob, type BlobType, type Bulk, fromBytes, toBlob } from './blob-types.ts';

/** Takes each long value, with the path to it, so that it can be stored as a change from the last. */
export type BlobSink = (blob: Blob, path: string) => void;
export type BlobSource = (type: BlobType, hash: string) => Bulk;

// These thresholds decide an event's text and so its hash: they are part of the log's format.
const LONGEST_INLINE_LIST = 24;
const LONGEST_INLINE_TEXT = 512;

const LONE_SURROGATE = /\p{Surrogate}/u;
const ODD_NUMBERS = ['NaN', 'Infinity', '-Infinity', '-0'];
const REFERENCE = /\{"(\$(?:f64|i32|u8|numbers|names|text))":"([0-9a-f]{64})"\}/g;

/** A number as JSON. The four that JSON lacks become strings. */
function numberText(value: number): string {
  if (Object.is(value, -0)) return '"-0"';
  return Number.isFinite(value) ? String(value) : `"${value}"`;
}

export function numbersText(numbers: ArrayLike<number>): string {
  return `[${Array.from(numbers, numberText).join(',')}]`;
}

export function numberFrom(json: unknown): number {
  if (typeof json === 'number') return json;
  if (ODD_NUMBERS.includes(json as string)) return Number(json);
  throw new TypeError(`${JSON.stringify(json)} is not a number`);
}

export function typedArrayFrom(type: BlobType, json: readonly unknown[]): Bulk {
  const numbers = json.map(numberFrom);
  if (type === '$i32') return Int32Array.from(numbers);
  return type === '$u8' ? Uint8Array.from(numbers) : Float64Array.from(numbers);
}

function typedArrayType(value: object): BlobType | undefined {
  if (value instanceof Float64Array) return '$f64';
  if (value instanceof Int32Array) return '$i32';
  return value instanceof Uint8Array ? '$u8' : undefined;
}

function allOfType(list: readonly unknown[], type: 'number' | 'string'): boolean {
  for (let i = 0; i < list.length; i++) if (typeof list[i] !== type) return false;
  return true;
}

/**
 * JSON that loses nothing. A key that starts with `$` marks what JSON lacks, so a user's own gets a
 * second `$`. With a sink, long values are replaced by their hashes; without one, all is inline.
 */
export function encode(root: unknown, sink?: BlobSink): string {
  const refer = (type: BlobType, value: Bulk, path: string): string => {
    const blob = toBlob(type, value);
    sink?.(blob, path);
    return `{"${type}":"${blob.hash}"}`;
  };
  const isLong = (list: ArrayLike<unknown>): boolean =>
    sink !== undefined && list.length > LONGEST_INLINE_LIST;

  const write = (value: unknown, path: string): string => {
    if (typeof value === 'number') {
      const text = numberText(value);
      return text[0] === '"' ? `{"$number":${text}}` : text;
    }
    if (
      typeof value === 'string' &&
      sink &&
      value.length > LONGEST_INLINE_TEXT &&
      !LONE_SURROGATE.test(value)
    ) {
      return refer('$text', value, path);
    }
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
    if (Array.isArray(value)) {
      if (isLong(value) && allOfType(value, 'number')) return refer('$numbers', value, path);
      if (isLong(value) && allOfType(value, 'string')) return refer('$names', value, path);
      return `[${value.map((item, i) => write(item, `${path}.${i}`)).join(',')}]`;
    }
    const type = typedArrayType(value);
    if (type) {
      const array = value as Float64Array;
      return isLong(array) ? refer(type, array, path) : `{"${type}":${numbersText(array)}}`;
    }
    const keys = Object.keys(value);
    const members = Object.values(value);
    if (isLong(keys) && allOfType(members, 'number')) {
      return `{"$record":[${refer('$names', keys, `${path}#`)},${refer('$numbers', members, path)}]}`;
    }
    let text = '';
    for (let i = 0; i < keys.length; i++) {
      if (members[i] === undefined) continue;
      const key = JSON.stringify(keys[i][0] === '$' ? `$${keys[i]}` : keys[i]);
      text += `${text && ','}${key}:${write(members[i], `${path}.${keys[i]}`)}`;
    }
    return `{${text}}`;
  };
  return write(root, '');
}

/** The inverse of `encode`. Records and lists come back frozen. */
export function decode<T>(text: string, source?: BlobSource): T {
  const marked = (mark: string, json: unknown): unknown => {
    if (mark === '$number') return numberFrom(json);
    if (mark === '$record') {
      const [keys, numbers] = read(json) as [string[], number[]];
      return Object.freeze(Object.fromEntries(keys.map((key, i) => [key, numbers[i]])));
    }
    if (BLOB_TYPES.includes(mark as BlobType)) {
      if (Array.isArray(json)) return typedArrayFrom(mark as BlobType, json);
      if (source && typeof json === 'string') return source(mark as BlobType, json);
    }
    throw new TypeError(`"${mark}" marks no known kind of value`);
  };

  const read = (json: unknown): unknown => {
    if (typeof json !== 'object' || json === null) return json;
    if (Array.isArray(json)) return Object.freeze(json.map(read));
    const entries = Object.entries(json);
    for (const entry of entries) {
      if (entry[0].startsWith('$$')) entry[0] = entry[0].slice(1);
      else if (entry[0][0] === '$') return marked(entry[0], entry[1]);
      entry[1] = read(entry[1]);
    }
    return Object.freeze(Object.fromEntries(entries));
  };
  return read(JSON.parse(text)) as T;
}

/** A copy of a value, as the log would give it back. */
export function asStored<T>(value: T): T {
  const blobs = new Map<string, Uint8Array>();
  const text = encode(value, ({ hash, bytes }) => blobs.set(hash, bytes));
  return decode(text, (type, hash) => fromBytes(type, blobs.get(hash) as Uint8Array));
}

/** The blobs that an encoded value refers to. A quote inside a string is escaped, so text cannot match. */
export function references(text: string): { type: BlobType; hash: string }[] {
  return Array.from(text.matchAll(REFERENCE), ([, type, hash]) => ({ type: type as BlobType, hash }));
}
