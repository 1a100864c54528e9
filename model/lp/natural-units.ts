import { leastSquaresScales } from './least-squares-scales.ts';
import { type Lp, type Term, termsByRow } from './lp.ts';
import type { Units } from './units.ts';
import { withoutFixedColumns } from './variants.ts';

// A size here is a number's logarithm to base 2, and a line is a row or a column.

/** A limit under this is more likely left over from a subtraction than a sign of small units. */
const NOISE = 1e-12;
/** How far each kind of number is trusted to show a scale. A bound or a big M is often far too generous. */
const WEIGHTS = { entry: 1, limits: 0.1, cost: 0.01, bounds: 1e-4, switches: 1e-4, charges: 0.01 };

const sizeOf = (value: number): number => Math.log2(Math.abs(value));
const sizesOf = (limits: readonly number[]): number[] =>
  [...new Set(limits)].filter((limit) => Number.isFinite(limit) && Math.abs(limit) > NOISE).map(sizeOf);
const least = (sizes: readonly number[]): number => sizes.reduce((a, b) => Math.min(a, b), Infinity);
const orZero = (size: number): number => (Number.isFinite(size) ? size : 0);

/** The lower of two, since a solver loses less on numbers that are too large than on those too small. */
const median = (sizes: readonly number[]): number =>
  sizes.length > 0 ? Float64Array.from(sizes).sort()[(sizes.length - 1) >> 1] : Infinity;

/** In `x + M y ≤ M + 3`, it is the 3 that says how large x is. */
function lessBigMs(limit: number, switches: readonly Term[]): number {
  const nearer = (rest: number, [, value]: Term): number =>
    Math.abs(rest - value) < Math.abs(rest) ? rest - value : rest;
  return switches.reduce(nearer, limit);
}

/** The size of a row that has no continuous column left to move. */
function sizeOfRigidRow(lp: Lp, terms: readonly Term[], limits: readonly number[]): number {
  const integers = terms.filter(([j]) => lp.integer[j]);
  if (integers.length > 0) return least(integers.map(([, value]) => sizeOf(value)));
  const fixed = terms.map(([j, value]) => sizeOf(value * lp.columnLower[j])).filter(Number.isFinite);
  // A large term is no excuse for missing the limit.
  return Math.min(0, least(fixed.length > 0 ? fixed : sizesOf(limits)));
}

/**
 * Units in which entries, typical limits and typical costs are near 1, whatever units the LP came in. This is
 * Curtis and Reid's scaling, with the limits and costs as a further column and row. An integer or a fixed
 * column keeps its unit.
 */
export function naturalUnits(lp: Lp): Units {
  const [m, n] = [lp.rowNames.length, lp.columnNames.length];
  const [costRow, limitColumn] = [m + n, m + n + 1];
  const isScaled = (j: number): boolean => !lp.integer[j] && lp.columnLower[j] < lp.columnUpper[j];
  const open = withoutFixedColumns(lp);
  const { tie, solve } = leastSquaresScales(m + n + 2);
  /** Numbers of four kinds that each suggest how large the values are. */
  const clues = new Map<keyof typeof WEIGHTS, [line: number, size: number][]>();
  const clue = (kind: keyof typeof WEIGHTS, line: number, size: number): void => {
    tie(line, limitColumn, size, WEIGHTS[kind]);
    if (!clues.has(kind)) clues.set(kind, []);
    clues.get(kind)?.push([line, size]);
  };

  const rigidSizes = termsByRow(lp).map((terms, i) => {
    const limits = [open.rowLower[i], open.rowUpper[i]];
    if (!terms.some(([j]) => isScaled(j))) return sizeOfRigidRow(lp, terms, limits);
    const switches = terms.filter(([j]) => lp.integer[j] && lp.columnLower[j] < lp.columnUpper[j]);
    for (const [j, value] of terms) if (isScaled(j)) tie(i, m + j, sizeOf(value), WEIGHTS.entry);
    for (const [, value] of switches) clue('switches', i, sizeOf(value));
    for (const size of sizesOf(limits.map((limit) => lessBigMs(limit, switches)))) clue('limits', i, size);
    return undefined;
  });
  const hasScaledCost = open.cost.some((cost, j) => cost !== 0 && isScaled(j));
  open.cost.forEach((cost, j) => {
    if (cost !== 0 && isScaled(j)) tie(costRow, m + j, sizeOf(cost), WEIGHTS.cost);
    else if (cost !== 0 && hasScaledCost) clue('charges', costRow, sizeOf(cost));
    if (isScaled(j))
      for (const size of sizesOf([lp.columnLower[j], lp.columnUpper[j]])) clue('bounds', m + j, size);
  });

  const scales = solve();
  const typical = [...clues.values()].map((kind) => median(kind.map(([line, size]) => size + scales[line])));
  const shift = orZero(least(typical));
  const rows = Float64Array.from(
    rigidSizes,
    (size, i) => 2 ** Math.round(size === undefined ? scales[i] - shift : -size),
  );
  const columns = lp.cost.map((_, j) => (isScaled(j) ? 2 ** Math.round(shift - scales[m + j]) : 1));
  const costs = [...open.cost].flatMap((cost, j) => (cost === 0 ? [] : sizeOf(cost * columns[j])));
  return { rows, columns, objective: 2 ** -Math.round(orZero(median(costs))) };
}
