import { withOpenBounds } from '../../../model/lp/bounds.ts';
import { primalResidual } from '../../../model/lp/certificate.ts';
import { type Lp, objectiveAt } from '../../../model/lp/lp.ts';
import { naturalUnits } from '../../../model/lp/natural-units.ts';
import { givenUnits, inUnits, type Units } from '../../../model/lp/units.ts';
import { continuous, withoutCosts } from '../../../model/lp/variants.ts';
import type { Answer, Calls, Unsolved, Vertex, Work } from '../back-end.ts';
import { solveContinuous } from '../continuous.ts';
import { loosened, type Relaxation, tightened } from './big-m.ts';
import { anyFreeColumn, fractionality, leakingColumn, rounded, split } from './branching.ts';

export type SearchAnswer = Answer & { readonly incumbent?: Vertex };
type Point = Answer<Pick<Vertex, 'values'>>;

const MAX_NODES = 50_000;
/** For this long the search goes deep, until it has a point to keep. */
const DIVING_NODES = 1000;
/** A node is closed once it can gain no more than this share of the objective's terms. */
const GAP = 1e-9;
/** With no column to blame, a difference of this share comes from a solver's tolerance on the rows. */
const ROW_TOLERANCE = 1e-5;
/** A point further than this from whole numbers is not worth rounding. */
const NEARLY_WHOLE = 1e-4;
/** The time allowed past the limit, for checking the last point. */
const LAST_CHECK_MS = 300;
const FEASIBLE = 1e-6;

interface Node {
  readonly lp: Lp;
  /** No point in it is better. Like every objective here, it is in natural units and is to be made small. */
  readonly bound: number;
}

/**
 * Land and Doig's branch and bound, around whatever search the back end has. A solver takes 1e-6 for a whole number,
 * and a big M turns that into something for nothing. So its answer counts only as a bound. The point kept is that
 * of the LP with the integers fixed, and where the two differ the search branches on the column that leaks.
 */
class Search {
  private readonly units: Units;
  private readonly root: Lp;
  private readonly open: Node[];
  private best?: { vertex: Vertex; objective: number; size: number };
  private nodes = 0;
  /** What an objective of 0 is measured against. */
  private readonly leastCost: number;

  constructor(
    private readonly lp: Lp,
    private readonly calls: Calls,
  ) {
    this.units = calls.keepsUnitsOf(lp) ? givenUnits(lp) : naturalUnits(lp);
    this.root = { ...inUnits(lp, this.units), offset: 0 };
    this.leastCost = this.root.cost.reduce((least, cost) => Math.min(least, Math.abs(cost) || 1), 1);
    this.open = [{ lp: this.root, bound: -Infinity }];
  }

  *run(): Work<SearchAnswer> {
    for (let node = this.next(); node; node = this.next()) {
      if (this.canGain(node.bound)) {
        const stop = this.nodes++ < MAX_NODES ? yield* this.explore(node) : this.tooManyNodes();
        if (stop) return this.stopped(stop);
      }
    }
    return this.best ? { ...this.best.vertex, status: 'optimal' } : { status: 'infeasible' };
  }

  private next(): Node | undefined {
    const { open } = this;
    if (!this.best && this.nodes < DIVING_NODES) return open.pop();
    let least = open.length - 1;
    for (let k = least - 1; k >= 0; k--) if (open[k].bound < open[least].bound) least = k;
    return open.splice(least, 1)[0];
  }

  private canGain(bound: number, share = GAP): boolean {
    return !this.best || bound < this.best.objective - share * this.best.size;
  }

  private objectiveOf(lp: Lp, values: Float64Array): number {
    return (lp.sense === 'min' ? 1 : -1) * objectiveAt(lp, values);
  }

  /** Closes a node or splits it, unless the whole search must stop. */
  private *explore(node: Node): Work<Unsolved | undefined> {
    const tight = tightened(node.lp, this.best?.objective ?? Infinity);
    let relaxation = loosened(tight);
    let point = yield* this.solve(relaxation.lp);
    const isOpenEnded = ([, j]: readonly number[]): boolean =>
      tight.columnUpper[j] - tight.columnLower[j] === Infinity;
    if (point.status === 'unbounded' && relaxation.loosened.some(isOpenEnded)) {
      relaxation = { lp: tight, loosened: [] };
      point = yield* this.solve(tight);
    }
    if (point.status === 'optimal') return yield* this.settle(node.lp, tight, relaxation, point.values);
    if (point.status === 'infeasible') return undefined;
    if (point.status === 'time-limit' && point.values) yield* this.tryWhole(node.lp, point.values);
    if (point.status !== 'failed' || relaxation.loosened.length === 0) return point;
    const [[, j]] = relaxation.loosened;
    this.branch(node.lp, j, 0, node.bound);
    return undefined;
  }

  private *settle(
    node: Lp,
    tight: Lp,
    relaxation: Relaxation,
    values: Float64Array,
  ): Work<Unsolved | undefined> {
    const bound = this.objectiveOf(relaxation.lp, values);
    if (!this.canGain(bound)) return undefined;
    const leak = leakingColumn(tight, relaxation, values);
    const isWorthRounding =
      leak === undefined || this.nodes === 1 || fractionality(node, values) < NEARLY_WHOLE;
    const fixed = isWorthRounding ? yield* this.tryWhole(node, values) : undefined;
    if (fixed?.status === 'time-limit' || fixed?.status === 'unbounded') return fixed;
    if (!this.canGain(bound, leak === undefined ? ROW_TOLERANCE : GAP)) return undefined;
    const j = leak ?? anyFreeColumn(node, relaxation);
    if (j === undefined) return fixed?.status === 'failed' ? fixed : undefined;
    this.branch(node, j, values[j], bound);
    return undefined;
  }

  private branch(node: Lp, j: number, value: number, bound: number): void {
    this.open.push(...split(node, j, value).map((lp) => ({ lp, bound })));
  }

  /** Here `unbounded` is said of the relaxation, which may yet have no whole point. */
  private *solve(given: Lp): Work<Point> {
    const { calls } = this;
    const { branchAndBound } = calls.backEnd;
    const lp = withOpenBounds(given);
    if (!branchAndBound) return yield* solveContinuous(continuous(lp), calls);
    const found = yield* calls.attempt(branchAndBound, lp);
    if (found.status !== 'no-optimum') return found;
    if (lp.cost.every((cost) => cost === 0)) return { status: 'infeasible' };
    const { status } = yield* calls.attempt(branchAndBound, withoutCosts(lp));
    if (status === 'optimal') return { status: 'unbounded' };
    return { status: status === 'no-optimum' ? 'infeasible' : status };
  }

  /** Solves the LP as it was given, with its integers fixed at those nearest `values`, and keeps the best so far. */
  private *tryWhole(node: Lp, values: Float64Array): Work<Answer> {
    const { lp, calls } = this;
    const whole = rounded(node, values);
    const fixed = yield* calls.withAtLeast(LAST_CHECK_MS, solveContinuous(continuous(lp, whole), calls));
    if (fixed.status === 'optimal') this.offer(fixed);
    else if (fixed.status === 'time-limit') {
      const given = whole.map((value, j) => value * this.units.columns[j]);
      const error = Math.max(primalResidual(this.root, whole).error, primalResidual(lp, given).error);
      if (error <= FEASIBLE) this.offer({ values: given, duals: lp.rowLower.map(() => Number.NaN) });
    }
    return fixed;
  }

  private offer(vertex: Vertex): void {
    const natural = vertex.values.map((value, j) => value / this.units.columns[j]);
    const objective = this.objectiveOf(this.root, natural);
    const size = natural.reduce((sum, value, j) => sum + Math.abs(this.root.cost[j] * value), 0);
    if (!this.best || objective < this.best.objective)
      this.best = { vertex, objective, size: Math.max(size, this.leastCost) };
  }

  private tooManyNodes(): Unsolved {
    return {
      status: 'time-limit',
      message: `The search for whole numbers reached its limit of ${MAX_NODES} LPs.`,
    };
  }

  private stopped({ status, message }: Unsolved): SearchAnswer {
    if (status !== 'time-limit' || !this.best) return { status, message };
    const why = message ?? 'The search for whole numbers reached the time limit.';
    const kept = 'Its best point is not proved optimal.';
    return { status, message: `${why} ${kept}`, incumbent: this.best.vertex };
  }
}

/** Solves an LP with integer columns. */
export function* solveInteger(lp: Lp, calls: Calls): Work<SearchAnswer> {
  const found = yield* new Search(lp, calls).run();
  if (found.status === 'failed') {
    const relaxed = yield* solveContinuous(withoutCosts(continuous(lp)), calls);
    return relaxed.status === 'infeasible' ? relaxed : found;
  }
  if (found.status !== 'unbounded') return found;
  const feasible = yield* new Search(withoutCosts(lp), calls).run();
  return feasible.status === 'optimal' ? found : { status: feasible.status, message: feasible.message };
}
