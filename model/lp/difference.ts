import type { Lp } from './lp.ts';
import { positionsOf } from './solution.ts';

/** A change in the objective has neither a row nor a column, and one in a coefficient has both. */
export type LpChange = { readonly row: string | null; readonly column: string | null } & (
  | { readonly what: 'added' | 'removed'; readonly before: null; readonly after: null }
  | { readonly what: 'sense'; readonly before: Lp['sense']; readonly after: Lp['sense'] }
  | NumberChange
);

export interface NumberChange {
  readonly what: 'offset' | 'cost' | 'lower' | 'upper' | 'integer' | 'coefficient';
  readonly row: string | null;
  readonly column: string | null;
  readonly before: number;
  readonly after: number;
}

export interface LpDifference {
  /** Each row's and column's position in the earlier LP, or -1. */
  readonly rowWas: Int32Array;
  readonly columnWas: Int32Array;
  /** 1 for each that is new, or has another bound, cost or coefficient. */
  readonly rowChanged: Uint8Array;
  readonly columnChanged: Uint8Array;
  /** The objective, the rows, the columns with their coefficients, and last what was removed. */
  readonly changes: readonly LpChange[];
  /** Coefficients that came or went with a whole row or column. They are not among `changes`. */
  readonly implied: readonly NumberChange[];
}

/** Every way in which `lp` differs from `old`. Rows and columns are matched by name, since they may come, go and move. */
export function differenceOf(old: Lp, lp: Lp): LpDifference {
  const [rowWas, rowIs] = matched(old.rowNames, lp.rowNames);
  const [columnWas, columnIs] = matched(old.columnNames, lp.columnNames);
  const [rowChanged, columnChanged] = [new Uint8Array(rowWas.length), new Uint8Array(columnWas.length)];
  const changes: LpChange[] = [];
  const implied: NumberChange[] = [];
  /** Marks a row and a column as changed, and names them. -1 is neither. */
  const mark = (i: number, j: number) => {
    if (i >= 0) rowChanged[i] = 1;
    if (j >= 0) columnChanged[j] = 1;
    return { row: i < 0 ? null : lp.rowNames[i], column: j < 0 ? null : lp.columnNames[j] };
  };
  const compare = (what: NumberChange['what'], i: number, j: number, before: number, after: number): void => {
    if (before !== after) changes.push({ what, ...mark(i, j), before, after });
  };
  const whole = { before: null, after: null };
  const entryCame = (k: number, j: number): void => {
    implied.push({ what: 'coefficient', ...mark(lp.entryRows[k], j), before: 0, after: lp.entryValues[k] });
  };
  const entryWent = (k: number, was: number): void => {
    mark(rowIs[old.entryRows[k]], columnIs[was]);
    const [row, column] = [old.rowNames[old.entryRows[k]], old.columnNames[was]];
    implied.push({ what: 'coefficient', row, column, before: old.entryValues[k], after: 0 });
  };

  if (old.sense !== lp.sense)
    changes.push({ what: 'sense', ...mark(-1, -1), before: old.sense, after: lp.sense });
  compare('offset', -1, -1, old.offset, lp.offset);

  rowWas.forEach((was, i) => {
    if (was < 0) changes.push({ what: 'added', ...mark(i, -1), ...whole });
    else {
      compare('lower', i, -1, old.rowLower[was], lp.rowLower[i]);
      compare('upper', i, -1, old.rowUpper[was], lp.rowUpper[i]);
    }
  });

  // The earlier column, spread out over the present rows.
  const earlier = new Float64Array(rowWas.length);
  columnWas.forEach((was, j) => {
    if (was < 0) {
      changes.push({ what: 'added', ...mark(-1, j), ...whole });
      for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) entryCame(k, j);
      return;
    }
    compare('cost', -1, j, old.cost[was], lp.cost[j]);
    compare('lower', -1, j, old.columnLower[was], lp.columnLower[j]);
    compare('upper', -1, j, old.columnUpper[was], lp.columnUpper[j]);
    compare('integer', -1, j, old.integer[was], lp.integer[j]);
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++) {
      const i = rowIs[old.entryRows[k]];
      if (i >= 0) earlier[i] = old.entryValues[k];
      else entryWent(k, was);
    }
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      const i = lp.entryRows[k];
      if (rowWas[i] < 0) entryCame(k, j);
      else compare('coefficient', i, j, earlier[i], lp.entryValues[k]);
      earlier[i] = 0;
    }
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++) {
      const i = rowIs[old.entryRows[k]];
      if (i < 0) continue;
      compare('coefficient', i, j, earlier[i], 0);
      earlier[i] = 0;
    }
  });

  rowIs.forEach((i, was) => {
    if (i < 0) changes.push({ what: 'removed', row: old.rowNames[was], column: null, ...whole });
  });
  columnIs.forEach((j, was) => {
    if (j >= 0) return;
    changes.push({ what: 'removed', row: null, column: old.columnNames[was], ...whole });
    for (let k = old.starts[was]; k < old.starts[was + 1]; k++) entryWent(k, was);
  });
  return { rowWas, columnWas, rowChanged, columnChanged, changes, implied };
}

/** Where each present name was, and where each earlier name is. */
function matched(earlier: readonly string[], present: readonly string[]): [Int32Array, Int32Array] {
  const was = positionsAmong(present, earlier);
  return [was, earlier === present ? was : positionsAmong(earlier, present)];
}

/** Where each name stands among `others`, or -1. */
export function positionsAmong(names: readonly string[], others: readonly string[]): Int32Array {
  const positions = new Int32Array(names.length);
  for (let i = 0; i < names.length; i++)
    positions[i] = others[i] === names[i] ? i : (positionsOf(others).get(names[i]) ?? -1);
  return positions;
}
