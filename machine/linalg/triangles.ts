import { type Columns, transposed } from './columns.ts';
import type { SparseVector } from './sparse-vector.ts';

/**
 * The factors L and U, with rows and columns in the order of their pivots. A solve visits only the
 * columns that its non-zeros reach, so in a model of many loosely joined parts it costs about one part.
 */
export class Triangles {
  private readonly lowerByRow: Columns;
  private readonly upperByRow: Columns;
  private readonly work: Float64Array;
  /** One bit for each place in `work` that may not be zero. */
  private readonly marks: Int32Array;
  private residue = 0;

  constructor(
    private readonly lower: Columns,
    private readonly upper: Columns,
    private readonly pivots: Float64Array,
    private readonly rowAt: Int32Array,
    private readonly placeOf: Int32Array,
    /** Below this share of the largest given, an entry is dropped, or it would spread through the factors. */
    private readonly residueShare: number,
  ) {
    this.lowerByRow = transposed(lower, rowAt.length);
    this.upperByRow = transposed(upper, rowAt.length);
    this.work = new Float64Array(rowAt.length);
    this.marks = new Int32Array((rowAt.length >> 5) + 1);
  }

  solve(vector: SparseVector): void {
    this.load(vector);
    this.forward(this.lower, false);
    this.backward(this.upper, true, vector);
  }

  solveTransposed(vector: SparseVector): void {
    this.load(vector);
    this.forward(this.upperByRow, true);
    this.backward(this.lowerByRow, false, vector);
  }

  private load(vector: SparseVector): void {
    const { work, marks, placeOf } = this;
    const { indices, values, count } = vector;
    let largest = 0;
    for (let k = 0; k < count; k++) {
      largest = Math.max(largest, Math.abs(values[indices[k]]));
      const place = placeOf[indices[k]];
      work[place] = values[indices[k]];
      marks[place >> 5] |= 1 << place;
    }
    this.residue = this.residueShare * largest;
    vector.clear();
  }

  private forward(factor: Columns, hasPivots: boolean): void {
    const { marks } = this;
    for (let word = 0; word < marks.length; word++) {
      for (let done = 0, left = marks[word]; left !== 0; left = marks[word] & ~done) {
        const bit = left & -left;
        done |= bit;
        this.eliminate(factor, 32 * word + 31 - Math.clz32(bit), hasPivots);
      }
    }
  }

  /** Leaves the answer in `vector`, and the work space empty. */
  private backward(factor: Columns, hasPivots: boolean, vector: SparseVector): void {
    const { work, marks, rowAt } = this;
    for (let word = marks.length - 1; word >= 0; word--) {
      while (marks[word] !== 0) {
        const bit = 31 - Math.clz32(marks[word]);
        const place = 32 * word + bit;
        marks[word] ^= 1 << bit;
        this.eliminate(factor, place, hasPivots);
        if (work[place] !== 0) vector.add(rowAt[place], work[place]);
        work[place] = 0;
      }
    }
  }

  private eliminate({ starts, rows, values }: Columns, place: number, hasPivots: boolean): void {
    const { work, marks } = this;
    if (Math.abs(work[place]) <= this.residue) {
      work[place] = 0;
      return;
    }
    if (hasPivots) work[place] /= this.pivots[place];
    const value = work[place];
    for (let e = starts[place], end = starts[place + 1]; e < end; e++) {
      const row = rows[e];
      work[row] -= value * values[e];
      marks[row >> 5] |= 1 << row;
    }
  }
}
