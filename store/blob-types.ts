import { sha256 } from './hash.ts';

export type Bulk = Float64Array | Int32Array | Uint8Array | readonly number[] | readonly string[] | string;

/** Each is also the key that marks such a value in an event's JSON. */
export const BLOB_TYPES = ['$f64', '$i32', '$u8', '$numbers', '$names', '$text'] as const;
export type BlobType = (typeof BLOB_TYPES)[number];

/** A long value, kept once under the SHA-256 of its bytes. Numbers are little-endian. */
export interface Blob {
  readonly type: BlobType;
  readonly hash: string;
  readonly bytes: Uint8Array;
}

export function elementSize(type: BlobType): number {
  return type === '$f64' || type === '$numbers' ? 8 : type === '$i32' ? 4 : 1;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

// NaN has many bit patterns, and a text export can carry only one.
function doubleBytes(numbers: Float64Array): Uint8Array {
  let bytes: Buffer | undefined;
  for (let i = 0; i < numbers.length; i++) {
    if (!Number.isNaN(numbers[i])) continue;
    bytes ??= Buffer.from(numbers.slice().buffer);
    bytes.writeBigUInt64LE(0x7ff8000000000000n, 8 * i);
  }
  return bytes ?? bytesOf(numbers);
}

function toBytes(type: BlobType, value: Bulk): Uint8Array {
  if (type === '$f64') return doubleBytes(value as Float64Array);
  if (type === '$numbers') return doubleBytes(new Float64Array(value as number[]));
  if (type === '$names') return Buffer.from(JSON.stringify(value));
  if (type === '$text') return Buffer.from(value as string);
  return bytesOf(value as Uint8Array);
}

export function fromBytes(type: BlobType, bytes: Uint8Array): Bulk {
  if (type === '$names' || type === '$text') {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    return type === '$text' ? text : Object.freeze(JSON.parse(text) as string[]);
  }
  const { buffer } = new Uint8Array(bytes);
  if (type === '$u8') return new Uint8Array(buffer);
  if (type === '$i32') return new Int32Array(buffer);
  return type === '$f64' ? new Float64Array(buffer) : Object.freeze(Array.from(new Float64Array(buffer)));
}

// Recorded arrays are never written to, so each needs hashing only once.
const known = new WeakMap<object, Blob>();

export function toBlob(type: BlobType, value: Bulk): Blob {
  let blob = typeof value === 'string' ? undefined : known.get(value);
  if (!blob) {
    const bytes = toBytes(type, value);
    blob = { type, hash: sha256(bytes), bytes };
    if (typeof value !== 'string') known.set(value, blob);
  }
  return blob;
}
