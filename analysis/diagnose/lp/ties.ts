import { randomStream } from '../../../machine/random.ts';
import { type Lp, type LpOptimum, reducedCosts, rowActivities } from '../../../model/lp/lp.ts';
import { ranked } from '../motion.ts';
import { sideOf } from './entries.ts';
import { probe } from './probe.ts';

/** A value or a dual that another optimum has otherwise. */
export interface Tie {
  readonly name: string;
  readonly value: number;
  readonly other: number;
}

/** Costs or limits move by this share: above the solver's tolerance, and below any that a model means. */
const NUDGE = 1e-7;
/** The share of itself by which an answer must jump, which the fine segments of a curve do not reach. */
const JUMP = 0.05;

/** At a vertex that is the only optimum, as many levels are off their bounds, and free of price, as there are rows. */
function degeneracyOf(lp: Lp, { values, duals }: LpOptimum): { primal: boolean; dual: boolean } {
  const count = (items: Float64Array, holds: (item: number, k: number) => boolean): number =>
    items.filter(holds).length;
  const inside =
    count(values, (value, j) => sideOf(value, lp.columnLower[j], lp.columnUpper[j]) === 0) +
    count(rowActivities(lp, values), (level, i) => sideOf(level, lp.rowLower[i], lp.rowUpper[i]) === 0);
  const unpriced =
    count(reducedCosts(lp, duals), (cost, j) => Math.abs(cost) <= NUDGE * Math.max(1, Math.abs(lp.cost[j]))) +
    count(duals, (dual) => Math.abs(dual) <= NUDGE);
  return { primal: inside < duals.length, dual: unpriced > duals.length };
}

async function jumps(
  nudged: (shift: (value: number, k: number) => number) => Lp,
  optimum: LpOptimum,
  part: 'values' | 'duals',
  watched: readonly { name: string; index: number }[],
): Promise<Tie[]> {
  const random = randomStream(0);
  const draws = optimum[part].map(() => NUDGE * (0.5 + random()));
  const floor = 1e-6 * optimum[part].reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  for (const sign of [1, -1]) {
    const shift = (value: number, k: number): number =>
      value + sign * draws[k] * Math.max(1, Math.abs(value));
    const outcome = await probe(
      nudged((value, k) => (Number.isFinite(value) ? shift(value, k) : value)),
      optimum.basis,
    );
    if (outcome.status !== 'optimal') continue;
    const ties = watched.map(({ name, index }) => ({
      name,
      value: optimum[part][index],
      other: outcome.optimum[part][index],
    }));
    const found = ranked(ties, ({ value, other }) => {
      const jump = Math.abs(value - other);
      return jump > JUMP * Math.max(Math.abs(value), Math.abs(other)) + floor ? jump : undefined;
    });
    if (found.length > 0) return found;
  }
  return [];
}

/**
 * Of the columns and rows that a model reads, those whose value or dual is the solver's choice. Most LPs are
 * degenerate somewhere, so a tie counts only when a nudge to the LP is seen to change what is read.
 */
export async function tiesIn(
  lp: Lp,
  optimum: LpOptimum,
  reads: readonly string[],
): Promise<{ columns: Tie[]; rows: Tie[] }> {
  const read = new Set(lp.integer.includes(1) ? [] : reads);
  const watched = (of: 'row' | 'column') =>
    lp[`${of}Names`].flatMap((name, index) => (read.has(`${of}.${name}`) ? { name, index } : []));
  const isInPlay = ({ index: j }: { index: number }): boolean => lp.starts[j + 1] > lp.starts[j];
  const [columns, rows] = [watched('column').filter(isInPlay), watched('row')];
  const { primal, dual } = degeneracyOf(lp, optimum);
  return {
    columns:
      dual && columns.length > 0
        ? await jumps((shift) => ({ ...lp, cost: lp.cost.map(shift) }), optimum, 'values', columns)
        : [],
    rows:
      primal && rows.length > 0
        ? await jumps(
            (shift) => ({ ...lp, rowLower: lp.rowLower.map(shift), rowUpper: lp.rowUpper.map(shift) }),
            optimum,
            'duals',
            rows,
          )
        : [],
  };
}
