import type { Token } from './scanner.ts';

function hashOf(name: string): number {
  // FNV-1a
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Counts the distinct names in a text by where each first stands, in a fraction of the memory of a `Set`. */
export class DistinctNames {
  size = 0;
  private readonly offsets: Uint32Array;
  /** 0 for an empty slot. */
  private readonly lengths: Uint16Array;

  constructor(
    private readonly text: string,
    capacity: number,
  ) {
    this.offsets = new Uint32Array(2 * capacity + 1);
    this.lengths = new Uint16Array(this.offsets.length);
  }

  add({ text: name, at }: Token): void {
    const { text, offsets, lengths } = this;
    let slot = hashOf(name) % lengths.length;
    for (; lengths[slot] > 0; slot = (slot + 1) % lengths.length)
      if (lengths[slot] === name.length && text.startsWith(name, offsets[slot])) return;
    offsets[slot] = at;
    lengths[slot] = name.length;
    this.size++;
  }
}
