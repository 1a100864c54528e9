import type { StatedLp } from '../lp/assemble.ts';

// Not every reader takes a constant or a row with two limits, so writers put a column in the place of each.

/** Pyomo's name for a column that is fixed at 1, and whose cost is the objective's constant. */
export const CONSTANT_COLUMN = 'ONE_VAR_CONSTANT';

/** GLPK's name for a column that is taken away from row `i`, and whose bounds are that row's range. */
export const rangeColumn = (i: number): string => `~r_${i + 1}`;

/** The same LP, with the constant and the ranges that such columns stand for. */
export function withoutStandIns(stated: StatedLp): StatedLp {
  const { entries } = stated;
  const entryCount = new Int32Array(stated.columns.length);
  const lastEntry = new Int32Array(stated.columns.length);
  entries.columns.forEach((j, k) => {
    if (entries.values[k] === 0) return;
    entryCount[j]++;
    lastEntry[j] = k;
  });
  let { offset } = stated;
  const rows = [...stated.rows];
  const positions = new Int32Array(stated.columns.length).fill(-1);
  const columns: StatedLp['columns'] = [];
  stated.columns.forEach((column, j) => {
    const { name, lower, upper, cost } = column;
    const isPlain = !column.integer && !column.semiContinuous;
    const i = entries.rows[lastEntry[j]];
    const isSlack = entryCount[j] === 1 && entries.values[lastEntry[j]] === -1 && cost === 0;
    if (isPlain && name === CONSTANT_COLUMN && entryCount[j] === 0 && lower === 1 && upper === 1)
      offset += cost;
    else if (isPlain && isSlack && name === rangeColumn(i) && rows[i].lower === rows[i].upper)
      rows[i] = { ...rows[i], lower: rows[i].lower + lower, upper: rows[i].upper + upper };
    else positions[j] = columns.push(column) - 1;
  });
  if (columns.length === stated.columns.length) return stated;
  const isKept = (_: number, k: number): boolean => positions[entries.columns[k]] >= 0;
  const kept = {
    rows: entries.rows.filter(isKept),
    columns: entries.columns.filter(isKept).map((j) => positions[j]),
    values: entries.values.filter(isKept),
  };
  return { ...stated, offset, rows, columns, entries: kept };
}
