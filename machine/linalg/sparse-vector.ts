/** A set of small whole numbers that costs only its members to list or to clear. */
export class IndexSet {
  /** The members are the first `count`, in the order that they came. */
  readonly indices: Int32Array;
  readonly isListed: Uint8Array;
  count = 0;

  constructor(size: number) {
    this.indices = new Int32Array(size);
    this.isListed = new Uint8Array(size);
  }

  list(index: number): void {
    if (this.isListed[index] === 1) return;
    this.isListed[index] = 1;
    this.indices[this.count++] = index;
  }

  /** Drops the k-th member. The last one takes its place. */
  drop(k: number): void {
    this.isListed[this.indices[k]] = 0;
    this.indices[k] = this.indices[--this.count];
  }
}

/** A vector that knows where its non-zeros may be. */
export class SparseVector extends IndexSet {
  readonly values: Float64Array;

  constructor(size: number) {
    super(size);
    this.values = new Float64Array(size);
  }

  static from(dense: Float64Array): SparseVector {
    const vector = new SparseVector(dense.length);
    for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) vector.add(i, dense[i]);
    return vector;
  }

  add(index: number, value: number): void {
    this.list(index);
    this.values[index] += value;
  }

  clear(): void {
    const { indices, isListed, values, count } = this;
    for (let k = 0; k < count; k++) {
      isListed[indices[k]] = 0;
      values[indices[k]] = 0;
    }
    this.count = 0;
  }

  dot(dense: Float64Array): number {
    const { indices, values, count } = this;
    let sum = 0;
    for (let k = 0; k < count; k++) sum += values[indices[k]] * dense[indices[k]];
    return sum;
  }
}
