import type { Lp } from '../../model/lp/lp.ts';

const SCALING_PASSES = 4;

/** The power of two that brings numbers of these binary exponents nearest to 1. Scaling by it rounds nothing. */
function centring(sum: number, count: number): number {
  return count > 0 ? 2 ** -Math.round(sum / count) : 1;
}

/** Geometric scaling, with the costs as one more row, the last. */
export function scalesOf(lp: Lp): { rows: Float64Array; columns: Float64Array } {
  const costRow = lp.rowNames.length;
  const cells: { at: [row: number, column: number]; size: number }[] = [];
  lp.cost.forEach((cost, j) => {
    if (cost !== 0) cells.push({ at: [costRow, j], size: Math.abs(cost) });
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      // A linearised LP keeps its pattern, so an entry may be zero.
      if (lp.entryValues[k] !== 0)
        cells.push({ at: [lp.entryRows[k], j], size: Math.abs(lp.entryValues[k]) });
    }
  });
  const scales = [new Float64Array(costRow + 1).fill(1), new Float64Array(lp.cost.length).fill(1)];
  for (let pass = 0; pass < 2 * SCALING_PASSES; pass++) {
    const [axis, other] = pass % 2 === 0 ? [0, 1] : [1, 0];
    const sums = new Float64Array(scales[axis].length);
    const counts = new Int32Array(sums.length);
    for (const { at, size } of cells) {
      sums[at[axis]] += Math.log2(size * scales[other][at[other]]);
      counts[at[axis]]++;
    }
    scales[axis] = sums.map((sum, k) => centring(sum, counts[k]));
  }
  return { rows: scales[0], columns: scales[1] };
}
