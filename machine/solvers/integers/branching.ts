import { type Lp, rowActivities } from '../../../model/lp/lp.ts';
import { clamp } from '../../../model/numbers.ts';
import type { Relaxation } from './big-m.ts';

/** Rounding that moves no row by more than this, in natural units, has changed nothing. */
const NO_LEAK = 1e-7;

const isFree = (lp: Lp, j: number): boolean => lp.integer[j] === 1 && lp.columnLower[j] < lp.columnUpper[j];

export function rounded(lp: Lp, values: Float64Array): Float64Array {
  return values.map((value, j) =>
    lp.integer[j] ? clamp(Math.round(value), lp.columnLower[j], lp.columnUpper[j]) : value,
  );
}

/** The furthest that any integer column is from a whole number. */
export function fractionality(lp: Lp, values: Float64Array): number {
  return values.reduce(
    (most, value, j) => Math.max(most, lp.integer[j] * Math.abs(value - Math.round(value))),
    0,
  );
}

/** The integer column whose rounding, or whose loosened entries, do most to spoil a point of the relaxation. */
export function leakingColumn(node: Lp, { loosened }: Relaxation, values: Float64Array): number | undefined {
  const whole = rounded(node, values);
  const leaks = values.map((value, j) => {
    const entries = node.entryValues.subarray(node.starts[j], node.starts[j + 1]);
    return Math.abs(value - whole[j]) * entries.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1);
  });
  const activities = rowActivities(node, whole);
  for (const [i, j] of loosened)
    leaks[j] = Math.max(leaks[j], node.rowLower[i] - activities[i], activities[i] - node.rowUpper[i]);
  let column: number | undefined;
  leaks.forEach((leak, j) => {
    if (isFree(node, j) && leak > (column === undefined ? NO_LEAK : leaks[column])) column = j;
  });
  return column;
}

/** A column to branch on when none is to blame. */
export function anyFreeColumn(node: Lp, { loosened }: Relaxation): number | undefined {
  return [...loosened.map(([, j]) => j), ...node.integer.keys()].find((j) => isFree(node, j));
}

/** The two halves of a node, that with the nearer whole number last. Each is smaller, even if `value` is whole. */
export function split(node: Lp, j: number, value: number): Lp[] {
  const cut = clamp(Math.floor(value), node.columnLower[j], node.columnUpper[j] - 1);
  const down = { ...node, columnUpper: node.columnUpper.with(j, cut) };
  const up = { ...node, columnLower: node.columnLower.with(j, cut + 1) };
  return value - cut < 0.5 ? [up, down] : [down, up];
}
