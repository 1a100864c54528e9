/**
 * A vector as its difference from another: the size of an element, the length in bytes, a bitmap of the
 * elements that differ, and then those elements. A base that is too short counts as padded with zeros.
 */
const HEADER = 5;

type Words = Uint8Array | Int32Array;

// Doubles are compared as pairs of integers, which tells 0 from -0 and finds NaN equal to itself.
function wordsOf(bytes: Uint8Array, size: number, byteLength = bytes.length): Words {
  let whole = bytes;
  if (bytes.length < byteLength || bytes.byteOffset % 4 !== 0) {
    whole = new Uint8Array(Math.max(byteLength, bytes.length));
    whole.set(bytes);
  }
  return size === 1 ? whole : new Int32Array(whole.buffer, whole.byteOffset, whole.length >> 2);
}

/** The share of elements that differ, estimated from an even sample. */
export function shareChanged(bytes: Uint8Array, base: Uint8Array, size: number): number {
  const count = bytes.length / size;
  // An odd stride does not fall into step with the even periods that models tend to have.
  const stride = (Math.floor(count / 400) | 1) * size;
  let [sampled, changed] = [0, 0];
  for (let at = 0; at < bytes.length; at += stride, sampled++) {
    let k = at;
    while (k < at + size && bytes[k] === (k < base.length ? base[k] : 0)) k++;
    if (k < at + size) changed++;
  }
  return changed / sampled;
}

export function difference(bytes: Uint8Array, base: Uint8Array, size: number): Uint8Array {
  const count = bytes.length / size;
  const [now, before] = [wordsOf(bytes, size), wordsOf(base, size, bytes.length)];
  const last = size === 8 ? 1 : 0;
  const bitmap = new Uint8Array(Math.ceil(count / 8));
  const changed = wordsOf(new Uint8Array(bytes.length), size);
  let used = 0;
  for (let i = 0, w = 0; i < count; i++, w += last + 1) {
    if (now[w] === before[w] && now[w + last] === before[w + last]) continue;
    bitmap[i >> 3] |= 1 << (i & 7);
    changed[used] = now[w];
    changed[used + last] = now[w + last];
    used += last + 1;
  }
  const header = Buffer.alloc(HEADER, size);
  header.writeUInt32LE(bytes.length, 1);
  return Buffer.concat([header, bitmap, new Uint8Array(changed.buffer, 0, used * changed.BYTES_PER_ELEMENT)]);
}

export function patch(base: Uint8Array, delta: Uint8Array): Uint8Array {
  const size = delta[0];
  const length = new DataView(delta.buffer, delta.byteOffset).getUint32(1, true);
  const count = length / size;
  const elementsAt = HEADER + Math.ceil(count / 8);
  if (![1, 4, 8].includes(size) || elementsAt > delta.length) throw new RangeError('its header is wrong');
  const bytes = new Uint8Array(length);
  bytes.set(base.subarray(0, length));
  const [words, changed] = [wordsOf(bytes, size), wordsOf(delta.subarray(elementsAt), size)];
  const last = size === 8 ? 1 : 0;
  let used = 0;
  for (let i = 0, w = 0; i < count; i++, w += last + 1) {
    if ((delta[HEADER + (i >> 3)] & (1 << (i & 7))) === 0) continue;
    words[w] = changed[used];
    words[w + last] = changed[used + last];
    used += last + 1;
  }
  return bytes;
}
