import type { Lp } from '../../../model/lp/lp.ts';
import type { LpChange } from '../../protocol/index.ts';
import { memo } from './memo.ts';
import { positionsAmong } from './names.ts';

export interface LpDifference {
  /** Each row's and column's position in the earlier LP, or -1. */
  readonly rowWas: Int32Array;
  readonly columnWas: Int32Array;
  /** 1 for each that is new, or has another bound, cost or coefficient. */
  readonly rowChanged: Uint8Array;
  readonly columnChanged: Uint8Array;
  readonly changes: readonly LpChange[];
}

/** An entry of the matrix, or 0. A column's entries are in row order. */
export function coefficientAt({ starts, entryRows, entryValues }: Lp, i: number, j: number): number {
  if (i < 0 || j < 0) return 0;
  let [low, high] = [starts[j], starts[j + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entryRows[middle] < i) low = middle + 1;
    else high = middle;
  }
  return low < starts[j + 1] && entryRows[low] === i ? entryValues[low] : 0;
}

/** Matches rows and columns by name, since they may come, go and move between iterations. */
export const differenceOf = memo((lp: Lp, old: Lp): LpDifference => {
  const [rowWas, columnWas] = [
    positionsAmong(lp.rowNames, old.rowNames),
    positionsAmong(lp.columnNames, old.columnNames),
  ];
  const same = (names: 'rowNames' | 'columnNames', was: Int32Array) =>
    lp[names] === old[names] ? was : positionsAmong(old[names], lp[names]);
  const [rowIs, columnIs] = [same('rowNames', rowWas), same('columnNames', columnWas)];
  const [rowChanged, columnChanged] = [new Uint8Array(rowWas.length), new Uint8Array(columnWas.length)];
  const changes: LpChange[] = [];
  const note = (
    what: LpChange['what'],
    i: number,
    j: number,
    before: LpChange['before'],
    after: LpChange['after'],
  ) => {
    if (i >= 0) rowChanged[i] = 1;
    if (j >= 0) columnChanged[j] = 1;
    changes.push({
      what,
      row: i < 0 ? null : lp.rowNames[i],
      column: j < 0 ? null : lp.columnNames[j],
      before,
      after,
    });
  };
  for (const what of ['sense', 'offset'] as const)
    if (old[what] !== lp[what]) note(what, -1, -1, old[what], lp[what]);

  for (let i = 0; i < rowWas.length; i++) {
    const was = rowWas[i];
    if (was < 0) note('added', i, -1, null, null);
    else {
      if (old.rowLower[was] !== lp.rowLower[i]) note('lower', i, -1, old.rowLower[was], lp.rowLower[i]);
      if (old.rowUpper[was] !== lp.rowUpper[i]) note('upper', i, -1, old.rowUpper[was], lp.rowUpper[i]);
    }
  }

  // The earlier column, spread out over the present rows.
  const earlier = new Float64Array(rowWas.length);
  for (let j = 0; j < columnWas.length; j++) {
    const was = columnWas[j];
    if (was < 0) {
      note('added', -1, j, null, null);
      for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) rowChanged[lp.entryRows[k]] = 1;
      continue;
    }
    if (old.cost[was] !== lp.cost[j]) note('cost', -1, j, old.cost[was], lp.cost[j]);
    if (old.columnLower[was] !== lp.columnLower[j])
      note('lower', -1, j, old.columnLower[was], lp.columnLower[j]);
    if (old.columnUpper[was] !== lp.columnUpper[j])
      note('upper', -1, j, old.columnUpper[was], lp.columnUpper[j]);
    if (old.integer[was] !== lp.integer[j]) note('integer', -1, j, old.integer[was], lp.integer[j]);
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++) {
      const i = rowIs[old.entryRows[k]];
      if (i >= 0) earlier[i] = old.entryValues[k];
      else columnChanged[j] = 1;
    }
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      const i = lp.entryRows[k];
      if (rowWas[i] < 0) columnChanged[j] = 1;
      else if (earlier[i] !== lp.entryValues[k]) note('coefficient', i, j, earlier[i], lp.entryValues[k]);
      earlier[i] = 0;
    }
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++) {
      const i = rowIs[old.entryRows[k]];
      if (i < 0 || earlier[i] === 0) continue;
      note('coefficient', i, j, earlier[i], 0);
      earlier[i] = 0;
    }
  }

  const removed = { what: 'removed', row: null, column: null, before: null, after: null } as const;
  for (let was = 0; was < rowIs.length; was++)
    if (rowIs[was] < 0) changes.push({ ...removed, row: old.rowNames[was] });
  for (let was = 0; was < columnIs.length; was++) {
    if (columnIs[was] >= 0) continue;
    changes.push({ ...removed, column: old.columnNames[was] });
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++)
      if (rowIs[old.entryRows[k]] >= 0) rowChanged[rowIs[old.entryRows[k]]] = 1;
  }
  return { rowWas, columnWas, rowChanged, columnChanged, changes };
});
