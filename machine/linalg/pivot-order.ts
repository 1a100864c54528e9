import type { Columns } from './columns.ts';

export interface PivotOrder {
  readonly order: number[];
  /** The row to pivot each of those columns on, or -1 where the choice is open. */
  readonly forcedRows: number[];
  /** Each row's entries in the columns whose choice is open. */
  readonly rowCounts: Int32Array;
}

/** Column singletons, then row singletons, neither of which causes fill; then the rest, sparsest first. */
export function pivotOrder(
  { starts, rows, values }: Columns,
  rowCount: number,
  basic: readonly number[],
): PivotOrder {
  const columnCounts = new Int32Array(basic.length);
  const rowCounts = new Int32Array(rowCount);
  for (let b = 0; b < basic.length; b++) {
    for (let e = starts[basic[b]]; e < starts[basic[b] + 1]; e++) {
      if (values[e] === 0) continue;
      columnCounts[b]++;
      rowCounts[rows[e]]++;
    }
  }
  const rowStarts = new Int32Array(rowCount + 1);
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] = rowStarts[row] + rowCounts[row];
  const next = rowStarts.slice();
  const rowMembers = new Int32Array(rowStarts[rowCount]);
  for (let b = 0; b < basic.length; b++) {
    for (let e = starts[basic[b]]; e < starts[basic[b] + 1]; e++) {
      if (values[e] !== 0) rowMembers[next[rows[e]]++] = b;
    }
  }

  const order: number[] = [];
  const forcedRows: number[] = [];
  const columnDone = new Uint8Array(basic.length);
  const rowDone = new Uint8Array(rowCount);
  const take = (b: number, row: number): void => {
    order.push(basic[b]);
    forcedRows.push(row);
    columnDone[b] = rowDone[row] = 1;
  };

  const queue: number[] = [];
  for (let b = 0; b < basic.length; b++) if (columnCounts[b] === 1) queue.push(b);
  for (const b of queue) {
    if (columnCounts[b] !== 1) continue;
    let e = starts[basic[b]];
    while (values[e] === 0 || rowDone[rows[e]]) e++;
    const row = rows[e];
    take(b, row);
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      if (--columnCounts[rowMembers[k]] === 1) queue.push(rowMembers[k]);
    }
  }

  queue.length = 0;
  for (let row = 0; row < rowCount; row++) if (!rowDone[row] && rowCounts[row] === 1) queue.push(row);
  for (const row of queue) {
    if (rowCounts[row] !== 1) continue;
    let k = rowStarts[row];
    while (columnDone[rowMembers[k]]) k++;
    const b = rowMembers[k];
    take(b, row);
    for (let e = starts[basic[b]]; e < starts[basic[b] + 1]; e++) {
      if (values[e] !== 0 && !rowDone[rows[e]] && --rowCounts[rows[e]] === 1) queue.push(rows[e]);
    }
  }

  const rest: number[] = [];
  for (let b = 0; b < basic.length; b++) if (!columnDone[b]) rest.push(b);
  for (const b of rest.sort((a, b) => columnCounts[a] - columnCounts[b] || a - b)) {
    order.push(basic[b]);
    forcedRows.push(-1);
  }
  return { order, forcedRows, rowCounts };
}
