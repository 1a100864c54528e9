import { minimumDegreeOrder } from './minimum-degree.ts';

/** The entries of a symmetric matrix off its diagonal. Each stands for its mirror too, and repeats add up. */
export interface SymmetricPattern {
  readonly size: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** List k has the items from `starts[k]` up to `starts[k + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** All of an LDLᵀ factorisation that the pattern decides. Its indices are places in `order`. */
export interface SymbolicLdl {
  readonly pattern: SymmetricPattern;
  readonly order: Int32Array;
  /** Of one numerical factorisation. */
  readonly flops: number;
  /** The pattern's entries in each column of the lower triangle, and the row of each entry. */
  readonly entries: Lists;
  readonly entryRows: Int32Array;
  /** L below its diagonal, by columns and by rows, each in rising order. */
  readonly columns: Lists;
  readonly rows: Lists;
  /** The last column of each column's supernode: a run of columns with one pattern below the run. */
  readonly supernodeEnds: Int32Array;
}

export interface AnalysisOptions {
  /** A node with more neighbours than this, times the root of the size, is eliminated last. */
  readonly denseDegree: number;
  readonly mostFlops: number;
}

function startsFrom(counts: Int32Array): Int32Array {
  const starts = new Int32Array(counts.length + 1);
  for (let k = 0; k < counts.length; k++) starts[k + 1] = starts[k] + counts[k];
  return starts;
}

/** For each key, the indices that have it. */
function grouped(keys: Int32Array, size: number): Lists {
  const counts = new Int32Array(size);
  for (let k = 0; k < keys.length; k++) counts[keys[k]]++;
  const starts = startsFrom(counts);
  const ends = starts.slice();
  const items = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) items[ends[keys[k]]++] = k;
  return { starts, items };
}

function neighboursIn({ size, rows, columns }: SymmetricPattern): number[][] {
  const lists = Array.from({ length: size }, (): number[] => []);
  for (let e = 0; e < rows.length; e++) {
    lists[rows[e]].push(columns[e]);
    lists[columns[e]].push(rows[e]);
  }
  const seenBy = new Int32Array(size).fill(-1);
  return lists.map((list, node) =>
    list.filter((other) => {
      const isNew = seenBy[other] !== node;
      seenBy[other] = node;
      return isNew;
    }),
  );
}

/** Visits the entries of L row by row, up the elimination tree (Liu, 1990), while `visit` gives true. */
function walkFactor(
  { starts, items }: Lists,
  entryColumns: Int32Array,
  visit: (row: number, column: number) => boolean,
): boolean {
  const size = starts.length - 1;
  const parents = new Int32Array(size).fill(-1);
  const lastRow = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    lastRow[row] = row;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      for (let column = entryColumns[items[k]]; lastRow[column] !== row; column = parents[column]) {
        if (parents[column] < 0) parents[column] = row;
        lastRow[column] = row;
        if (!visit(row, column)) return false;
      }
    }
  }
  return true;
}

function byRows({ starts, items }: Lists): Lists {
  const columnOf = new Int32Array(items.length);
  for (let j = 0; j + 1 < starts.length; j++) columnOf.fill(j, starts[j], starts[j + 1]);
  const rows = grouped(items, starts.length - 1);
  return { starts: rows.starts, items: rows.items.map((entry) => columnOf[entry]) };
}

function findSupernodes({ starts, items }: Lists, counts: Int32Array): Int32Array {
  const ends = new Int32Array(counts.length);
  for (let j = counts.length - 1; j >= 0; j--)
    ends[j] =
      counts[j] > 0 && items[starts[j]] === j + 1 && counts[j] === counts[j + 1] + 1 ? ends[j + 1] : j;
  return ends;
}

/** Undefined if a factorisation would take more than `mostFlops`, which is known before L takes any room. */
export function analyseLdl(pattern: SymmetricPattern, options: AnalysisOptions): SymbolicLdl | undefined {
  const { size } = pattern;
  const order = minimumDegreeOrder(neighboursIn(pattern), options.denseDegree * Math.sqrt(size));
  const places = new Int32Array(size);
  for (let k = 0; k < size; k++) places[order[k]] = k;
  const entryRows = pattern.rows.map((row, e) => Math.max(places[row], places[pattern.columns[e]]));
  const entryColumns = pattern.rows.map((row, e) => Math.min(places[row], places[pattern.columns[e]]));
  const entriesByRow = grouped(entryRows, size);

  const counts = new Int32Array(size);
  let flops = size;
  const isAffordable = walkFactor(entriesByRow, entryColumns, (_, column) => {
    flops += 2 * ++counts[column] + 1;
    return flops <= options.mostFlops;
  });
  if (!isAffordable) return undefined;

  const starts = startsFrom(counts);
  const columns = { starts, items: new Int32Array(starts[size]) };
  const ends = starts.slice();
  walkFactor(entriesByRow, entryColumns, (row, column) => {
    columns.items[ends[column]++] = row;
    return true;
  });
  return {
    pattern,
    order,
    flops,
    entries: grouped(entryColumns, size),
    entryRows,
    columns,
    rows: byRows(columns),
    supernodeEnds: findSupernodes(columns, counts),
  };
}
