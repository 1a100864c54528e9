import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromBytes } from '../../store/blob-types.ts';
import { decode, encode, references } from '../../store/codec.ts';
import { difference, patch } from '../../store/delta.ts';

const number = fc.oneof(fc.double(), fc.constantFrom(Number.NaN, Infinity, -Infinity, -0, 0));
const numbers = fc.array(number, { maxLength: 60, size: 'max' });
const key = fc.oneof(fc.string(), fc.constantFrom('$f64', '$$', '$number', '$record', '__proto__', '7'));
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\ud800'.repeat(600), 'é'.repeat(600)));
const recordOf = (member, maxLength) =>
  fc.array(fc.tuple(key, member), { maxLength, size: 'max' }).map(Object.fromEntries);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    number,
    text,
    fc.boolean(),
    numbers,
    numbers.map((list) => Float64Array.from(list)),
    fc.int32Array({ maxLength: 60, size: 'max' }),
    fc.uint8Array({ maxLength: 60, size: 'max' }),
    fc.array(text, { maxLength: 30, size: 'max' }),
    recordOf(number, 60),
    fc.array(tie('value'), { maxLength: 3 }),
    recordOf(tie('value'), 3),
  ),
}));

/** Tells -0 from 0, one kind of array from another, and one order of keys from another. */
function spelledOut(item) {
  if (typeof item !== 'object') return Object.is(item, -0) ? '-0' : `${typeof item} ${item}`;
  return [
    Object.getPrototypeOf(item).constructor.name,
    Object.entries(item).map(([k, v]) => [k, spelledOut(v)]),
  ];
}

describe('the codec', () => {
  it('loses nothing when all is inline', () => {
    fc.assert(
      fc.property(value, (item) => {
        expect(spelledOut(decode(encode(item)))).toEqual(spelledOut(item));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('loses nothing when long values go to blobs, and lists exactly those', () => {
    fc.assert(
      fc.property(value, (item) => {
        const blobs = new Map();
        const body = encode(item, ({ hash, bytes }) => blobs.set(hash, bytes));
        const back = decode(body, (type, hash) => fromBytes(type, blobs.get(hash)));
        expect(spelledOut(back)).toEqual(spelledOut(item));
        expect(new Set(references(body).map(({ hash }) => hash))).toEqual(new Set(blobs.keys()));
        expect(encode(back, () => undefined)).toBe(body);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it('does not take text for a reference', () => {
    expect(references(encode({ name: `{"$f64":"${'a'.repeat(64)}"}` }))).toEqual([]);
  });
});

describe('a difference between vectors', () => {
  const bytesOf = (array) => new Uint8Array(array.buffer);

  it('gives the vector back from a base of any length', () => {
    const small = fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 40, size: 'max' });
    fc.assert(
      fc.property(
        fc.constantFrom(Uint8Array, Int32Array, Float64Array),
        small,
        small,
        (Type, now, before) => {
          const [bytes, base] = [bytesOf(Type.from(now)), bytesOf(Type.from(before))];
          expect(patch(base, difference(bytes, base, Type.BYTES_PER_ELEMENT))).toEqual(bytes);
        },
      ),
      { seed: 3, numRuns: 500 },
    );
  });

  it('holds only what changed, and counts a change of sign in zero', () => {
    const before = new Float64Array(1000);
    const now = before.with(500, -0);
    const delta = difference(bytesOf(now), bytesOf(before), 8);
    expect(delta.length).toBeLessThan(150);
    expect(new Float64Array(patch(bytesOf(before), delta).buffer)[500]).toBe(-0);
  });
});
