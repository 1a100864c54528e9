import type { RunState } from '../../../machine/state.ts';
import { differenceOf, type LpDifference } from '../../../model/lp/difference.ts';
import { BASIS_STATUS, type BasisStatus, type Lp, type LpOptimum } from '../../../model/lp/lp.ts';
import { SolvedLp } from '../../../model/lp/solution.ts';
import type { Term } from '../../protocol/index.ts';
import { memo } from './memo.ts';

const STATUS_NAMES = Object.keys(BASIS_STATUS) as BasisStatus[];

export function statusAt(statuses: Uint8Array | undefined, position: number): BasisStatus | null {
  return STATUS_NAMES[statuses?.[position] ?? -1] ?? null;
}

/** The matrix by rows: row i has the columns from `starts[i]` up to `starts[i + 1]`. */
const byRows = memo((entryRows: Int32Array, columnStarts: Int32Array, rows: number) => {
  const starts = new Int32Array(rows + 1);
  for (let k = 0; k < entryRows.length; k++) starts[entryRows[k] + 1]++;
  for (let i = 0; i < rows; i++) starts[i + 1] += starts[i];
  const [next, columns] = [starts.slice(), new Int32Array(entryRows.length)];
  for (let j = 0; j + 1 < columnStarts.length; j++)
    for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) columns[next[entryRows[k]]++] = j;
  return { starts, columns };
});

/** An entry of the matrix, or 0. A column's entries are in row order. */
function coefficientAt({ starts, entryRows, entryValues }: Lp, i: number, j: number): number {
  if (i < 0 || j < 0) return 0;
  let [low, high] = [starts[j], starts[j + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entryRows[middle] < i) low = middle + 1;
    else high = middle;
  }
  return low < starts[j + 1] && entryRows[low] === i ? entryValues[low] : 0;
}

const cachedDifference = memo((lp: Lp, old: Lp) => differenceOf(old, lp));
const solvedOf = memo((optimum: LpOptimum, lp: Lp) => new SolvedLp(lp, optimum));

/** An LP beside that of the iteration before, with the answers to both as far as there are any. */
export class LpView {
  readonly solved?: SolvedLp;
  readonly difference?: LpDifference;

  constructor(
    readonly lp: Lp,
    readonly optimum: LpOptimum | undefined,
    readonly before: RunState | undefined,
  ) {
    this.solved = optimum && solvedOf(optimum, lp);
    this.difference = before?.matrix && cachedDifference(lp, before.matrix);
  }

  rowWas(i: number): number {
    return this.difference?.rowWas[i] ?? -1;
  }

  columnWas(j: number): number {
    return this.difference?.columnWas[j] ?? -1;
  }

  columnsIn(i: number): Int32Array {
    const { starts, columns } = byRows(this.lp.entryRows, this.lp.starts, this.lp.rowNames.length);
    return columns.subarray(starts[i], starts[i + 1]);
  }

  rowsIn(j: number): Int32Array {
    return this.lp.entryRows.subarray(this.lp.starts[j], this.lp.starts[j + 1]);
  }

  term(name: string, i: number, j: number): Term & { coefficient: number } {
    const old = this.before?.matrix;
    const coefficient = coefficientAt(this.lp, i, j);
    const previous = old && coefficientAt(old, this.rowWas(i), this.columnWas(j));
    return { name, coefficient, previous: previous === coefficient ? undefined : previous };
  }

  /** What a bound or a cost was in the iteration before, if that is not what it is now. */
  formerly(
    field: 'rowLower' | 'rowUpper' | 'columnLower' | 'columnUpper' | 'cost',
    position: number,
  ): number | undefined {
    const was = field.startsWith('row') ? this.rowWas(position) : this.columnWas(position);
    const previous = this.before?.matrix?.[field][was];
    return previous === this.lp[field][position] ? undefined : previous;
  }
}
