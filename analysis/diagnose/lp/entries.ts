import type { Lp } from '../../../model/lp/lp.ts';

export function forEachEntry(lp: Lp, visit: (row: number, column: number, value: number) => void): void {
  const { starts, entryRows, entryValues } = lp;
  for (let j = 0; j < lp.columnNames.length; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) visit(entryRows[k], j, entryValues[k]);
  }
}

/** -1 at the lower bound, 1 at the upper and 0 between. Unlike a basis, every solver gives enough to tell. */
export function sideOf(level: number, lower: number, upper: number): number {
  const margin = 1e-8 * Math.max(1, Math.abs(level));
  return level - lower <= margin ? -1 : upper - level <= margin ? 1 : 0;
}
