import { loadSolver } from '../../machine/solvers/catalogue.ts';
import type { Problem } from '../../model/algebraic/problem.ts';
import { type Lp, reducedCosts } from '../../model/lp/lp.ts';

/** For each variable, the change in the objective for each unit added to that bound, whatever the sense. */
export interface BoundDuals {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

const KINK_SECONDS = 60;

const sizeOf = (value: number): number => Math.max(1, Math.abs(value));
const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);

/** The problem to first order, in moves from `point` of up to each variable's own size. */
function linearised(problem: Problem, point: Float64Array): Lp {
  const { rows, gradient, jacobian } = problem.differentiate(point);
  return {
    sense: problem.sense,
    offset: 0,
    columnNames: problem.variableNames,
    cost: gradient,
    columnLower: point.map((x, j) => Math.max(problem.lower[j] - x, -sizeOf(x))),
    columnUpper: point.map((x, j) => Math.min(problem.upper[j] - x, sizeOf(x))),
    integer: new Uint8Array(point.length),
    rowNames: problem.rowNames,
    rowLower: rows.map((level, i) => problem.rowLower[i] - level),
    rowUpper: rows.map((level, i) => problem.rowUpper[i] - level),
    starts: problem.starts,
    entryRows: problem.entryRows,
    entryValues: jacobian,
  };
}

/**
 * A kink has no one slope. The rows that stand for its pieces have duals that say which slope balances the
 * rest, and a solution does not hold them. They come from an LP in which the stated rows are priced, and free.
 */
async function withKinkDuals(
  lp: Lp,
  duals: Float64Array,
  statedRows: number,
): Promise<Float64Array | undefined> {
  const cost = reducedCosts(lp, duals).map(finiteOrZero);
  const scale = cost.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  const priced: Lp = {
    ...lp,
    cost: cost.map((value) => value / scale),
    rowLower: lp.rowLower.slice().fill(-Infinity, 0, statedRows),
    rowUpper: lp.rowUpper.slice().fill(Infinity, 0, statedRows),
    entryValues: lp.entryValues.map(finiteOrZero),
  };
  const outcome = await (await loadSolver('highs')).solve(priced, { seconds: KINK_SECONDS });
  if (outcome.status !== 'optimal') return undefined;
  return duals.map((dual, i) => (i < statedRows ? dual : scale * outcome.optimum.duals[i]));
}

function extended(vector: ArrayLike<number>, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(vector);
  return longer;
}

/** What the rows' duals leave of the objective's slope at an optimum. It is not finite where a slope is not. */
export async function boundDuals(
  stated: Problem,
  values: ArrayLike<number>,
  rowDuals: ArrayLike<number>,
): Promise<BoundDuals | undefined> {
  const problem = stated.lifted?.() ?? stated;
  const point = extended(values, problem.variableNames.length);
  const lp = linearised(problem, problem.settle?.(point) ?? point);
  const known = extended(rowDuals, problem.rowNames.length);
  const duals = known.length > rowDuals.length ? await withKinkDuals(lp, known, rowDuals.length) : known;
  if (!duals) return undefined;

  const reduced = reducedCosts(lp, duals);
  const [lower, upper] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let j = 0; j < values.length; j++) {
    const pushesDown = reduced[j] > 0 === (problem.sense === 'min');
    const room = pushesDown ? point[j] - problem.lower[j] : problem.upper[j] - point[j];
    // Of the room and the push, the smaller is only what the tolerance has let pass.
    if (room / sizeOf(point[j]) > Math.abs(reduced[j]) / sizeOf(lp.cost[j])) continue;
    (pushesDown ? lower : upper)[j] = reduced[j];
  }
  return { lower, upper };
}
