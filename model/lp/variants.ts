import { compressColumns } from './compress.ts';
import type { Lp } from './lp.ts';

/** The LP with no integer columns: those are fixed at the whole numbers nearest `values`, or else relaxed. */
export function continuous(lp: Lp, values?: ArrayLike<number>): Lp {
  const fix = (bound: number, j: number): number => (values && lp.integer[j] ? Math.round(values[j]) : bound);
  return {
    ...lp,
    columnLower: lp.columnLower.map(fix),
    columnUpper: lp.columnUpper.map(fix),
    integer: new Uint8Array(lp.integer.length),
  };
}

/** What is left of a limit that its terms cancel is rounding. The cap keeps the 3 that is left of M + 3. */
const CANCELLATION = { share: 4 * Number.EPSILON, most: 0.1 };

/** The same LP with the entries and costs of its fixed columns moved into the limits and the constant. */
export function withoutFixedColumns(lp: Lp): Lp {
  const isFixed = (j: number): boolean => lp.columnLower[j] === lp.columnUpper[j];
  if (!lp.cost.some((_, j) => isFixed(j))) return lp;
  const [sums, sizes] = [new Float64Array(lp.rowNames.length), new Float64Array(lp.rowNames.length)];
  const kept = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  let { offset } = lp;
  lp.columnLower.forEach((level, j) => {
    if (isFixed(j)) offset += lp.cost[j] * level;
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      const [i, value] = [lp.entryRows[k], lp.entryValues[k]];
      if (isFixed(j)) {
        sums[i] += value * level;
        sizes[i] += Math.abs(value * level);
      } else {
        kept.rows.push(i);
        kept.columns.push(j);
        kept.values.push(value);
      }
    }
  });
  const rest = (limit: number, i: number): number =>
    Math.abs(limit - sums[i]) <= Math.min(CANCELLATION.share * sizes[i], CANCELLATION.most)
      ? 0
      : limit - sums[i];
  return {
    ...lp,
    offset,
    cost: lp.cost.map((cost, j) => (isFixed(j) ? 0 : cost)),
    rowLower: lp.rowLower.map(rest),
    rowUpper: lp.rowUpper.map(rest),
    ...compressColumns(lp.rowNames.length, lp.columnNames.length, kept),
  };
}

/** An LP that has an optimum exactly when `lp` is feasible. */
export function withoutCosts(lp: Lp): Lp {
  return { ...lp, cost: new Float64Array(lp.cost.length) };
}

/** An LP whose optimum is the least total amount by which the rows of `lp` must be broken. */
export function leastViolation(lp: Lp): Lp {
  const added = 2 * lp.rowNames.length;
  const extend = (given: ArrayLike<number>, extra: (k: number) => number): number[] =>
    Array.from(given).concat(Array.from({ length: added }, (_, k) => extra(k)));
  return {
    ...lp,
    sense: 'min',
    offset: 0,
    columnNames: [...lp.columnNames, ...lp.rowNames.flatMap((row) => [`${row} (short)`, `${row} (over)`])],
    cost: Float64Array.from(extend(withoutCosts(lp).cost, () => 1)),
    columnLower: Float64Array.from(extend(lp.columnLower, () => 0)),
    columnUpper: Float64Array.from(extend(lp.columnUpper, () => Infinity)),
    integer: Uint8Array.from(extend(lp.integer, () => 0)),
    starts: Int32Array.from(extend(lp.starts, (k) => lp.entryRows.length + k + 1)),
    entryRows: Int32Array.from(extend(lp.entryRows, (k) => k >> 1)),
    entryValues: Float64Array.from(extend(lp.entryValues, (k) => (k % 2 === 0 ? 1 : -1))),
  };
}

/** An LP over the directions, within a unit box, that no bound of `lp` blocks. Its optimum is 0 if none gains. */
export function bestRay(lp: Lp): Lp {
  const open = (bounds: Float64Array, reach: number): Float64Array =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : Math.sign(bound) * reach));
  return {
    ...continuous(lp),
    offset: 0,
    columnLower: open(lp.columnLower, 1),
    columnUpper: open(lp.columnUpper, 1),
    rowLower: open(lp.rowLower, Infinity),
    rowUpper: open(lp.rowUpper, Infinity),
  };
}
