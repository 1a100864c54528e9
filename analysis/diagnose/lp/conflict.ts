import { compressColumns } from '../../../model/lp/compress.ts';
import { type Lp, reducedCosts } from '../../../model/lp/lp.ts';
import { continuous, leastViolation, withoutCosts } from '../../../model/lp/variants.ts';
import { forEachEntry } from './entries.ts';
import { probe } from './probe.ts';

/** One side of a row or of a column's bounds. */
export interface Limit {
  readonly of: 'row' | 'column';
  readonly index: number;
  readonly side: 'lower' | 'upper';
}

export interface Conflict {
  readonly limits: readonly Limit[];
  /** It was shown that dropping any one of them leaves the rest feasible. */
  readonly isIrreducible: boolean;
  /** The limits can be met, but not in whole numbers. */
  readonly needsIntegers: boolean;
}

/** Showing that a conflict is irreducible takes a solve for each limit. */
const MOST_FILTERED = 400;
const SIDES = ['lower', 'upper'] as const;

export function boundOf(lp: Lp, { of, index, side }: Limit): number {
  return lp[`${of}${side === 'lower' ? 'Lower' : 'Upper'}`][index];
}

function allLimits(lp: Lp): Limit[] {
  const limitsOf = (of: Limit['of']): Limit[] =>
    lp[`${of}Names`].flatMap((_, index) => SIDES.map((side) => ({ of, index, side })));
  return [...limitsOf('row'), ...limitsOf('column')].filter((limit) => Number.isFinite(boundOf(lp, limit)));
}

/** The LP with no costs and no limits but these, less the rows and columns that then play no part. */
function keeping(lp: Lp, limits: readonly Limit[]): Lp {
  const places = { row: new Map<number, number>(), column: new Map<number, number>() };
  const place = (of: Limit['of'], index: number): number => {
    if (!places[of].has(index)) places[of].set(index, places[of].size);
    return places[of].get(index) as number;
  };
  for (const { of, index } of limits) place(of, index);
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  forEachEntry(lp, (i, j, value) => {
    if (!places.row.has(i)) return;
    entries.rows.push(place('row', i));
    entries.columns.push(place('column', j));
    entries.values.push(value);
  });
  const open = (count: number) => ({
    lower: new Float64Array(count).fill(-Infinity),
    upper: new Float64Array(count).fill(Infinity),
  });
  const bounds = { row: open(places.row.size), column: open(places.column.size) };
  for (const limit of limits) bounds[limit.of][limit.side][place(limit.of, limit.index)] = boundOf(lp, limit);
  const [rows, columns] = [[...places.row.keys()], [...places.column.keys()]];
  return {
    sense: 'min',
    offset: 0,
    columnNames: columns.map((j) => lp.columnNames[j]),
    cost: new Float64Array(columns.length),
    columnLower: bounds.column.lower,
    columnUpper: bounds.column.upper,
    integer: Uint8Array.from(columns, (j) => lp.integer[j]),
    rowNames: rows.map((i) => lp.rowNames[i]),
    rowLower: bounds.row.lower,
    rowUpper: bounds.row.upper,
    ...compressColumns(rows.length, columns.length, entries),
  };
}

const isInfeasible = async (lp: Lp): Promise<boolean> =>
  (await probe(withoutCosts(lp))).status === 'infeasible';

/** The limits that have a price when the rows are broken as little as possible: a Farkas certificate. */
async function pricedLimits(lp: Lp): Promise<Limit[]> {
  const outcome = await probe(leastViolation(lp));
  if (outcome.status !== 'optimal') return [];
  const { duals } = outcome.optimum;
  const largestTerm = new Float64Array(lp.cost.length);
  forEachEntry(lp, (i, j, value) => {
    largestTerm[j] = Math.max(largestTerm[j], Math.abs(value * duals[i]));
  });
  const reduced = reducedCosts(withoutCosts(lp), duals);
  return allLimits(lp).filter(({ of, index, side }) => {
    const push = (side === 'lower' ? 1 : -1) * (of === 'row' ? duals : reduced)[index];
    return push > (of === 'row' ? 0 : 1e-11 * largestTerm[index]);
  });
}

/** The deletion filter (Chinneck and Dravnieks, 1991). */
async function filtered(lp: Lp, given: readonly Limit[]): Promise<readonly Limit[]> {
  let limits = given;
  for (const limit of given.toReversed()) {
    const fewer = limits.filter((other) => other !== limit);
    if (await isInfeasible(keeping(lp, fewer))) limits = fewer;
  }
  return limits;
}

function crossedLimits(lp: Lp): Limit[] | undefined {
  const upper = (limit: Limit): Limit => ({ ...limit, side: 'upper' });
  const lower = allLimits(lp).find((limit) => boundOf(lp, limit) > boundOf(lp, upper(limit)));
  return lower && [lower, upper(lower)];
}

/** Limits that cannot all be met. Undefined if the solver finds the LP feasible, or cannot tell. */
export async function conflictIn(given: Lp): Promise<Conflict | undefined> {
  const crossed = crossedLimits(given);
  if (crossed) return { limits: crossed, isIrreducible: true, needsIntegers: false };
  const relaxed = continuous(given);
  const priced = await pricedLimits(relaxed);
  const isCertain = priced.length > 0 && (await isInfeasible(keeping(relaxed, priced)));
  const needsIntegers = !isCertain && given.integer.includes(1) && !(await isInfeasible(relaxed));
  const lp = needsIntegers ? given : relaxed;
  const limits = isCertain ? priced : allLimits(lp);
  const isIrreducible = limits.length <= MOST_FILTERED;
  if (!isCertain && !(isIrreducible && (await isInfeasible(lp)))) return undefined;
  return { limits: isIrreducible ? await filtered(lp, limits) : limits, isIrreducible, needsIntegers };
}
