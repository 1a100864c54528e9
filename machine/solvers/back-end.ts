import { messageOf } from '../../model/errors.ts';
import { primalResidual } from '../../model/lp/certificate.ts';
import { BASIS_STATUS, type Basis, type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { continuous, leastViolation, withoutCosts } from '../../model/lp/variants.ts';
import { after, type Eventually, isPending } from '../eventually.ts';
import { findConflict, tidyBounds } from './screening.ts';
import type { SolveEffort, SolveOptions, SolveOutcome, Solver, UnsolvedStatus } from './solver.ts';

export interface Request {
  readonly basis?: Basis;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  readonly tolerance?: number;
}

/** `no-optimum` is infeasible or unbounded, from a solver that cannot tell which. */
export interface Unsolved {
  readonly status: UnsolvedStatus | 'no-optimum';
  readonly message?: string;
}

export interface Vertex {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly basis?: Basis;
}

export type Attempt<Found> = { readonly pivots: number } & (
  | ({ readonly status: 'optimal' } & Found)
  | Unsolved
);

type Method<Found> = (lp: Lp, request: Request) => Eventually<Attempt<Found>>;

/** What is particular to one LP package. It is given at least one column and no crossed bounds, and may throw. */
export interface BackEnd extends Omit<Solver, 'solve'> {
  /** Solves an LP that has no integer columns. */
  readonly simplex: Method<Vertex>;
  readonly branchAndBound: Method<Pick<Vertex, 'values'>>;
}

const CLEARLY_INFEASIBLE = 1e-5;

const MESSAGES: Record<UnsolvedStatus, string> = {
  infeasible: 'The LP is infeasible: no point satisfies all of its rows and bounds.',
  unbounded: 'The LP is unbounded: its objective can improve without limit.',
  'time-limit': 'The LP was not solved within the time limit.',
  failed: 'The LP solver failed.',
};

/** Yields where it would await, so that with a back end that never waits, the whole solve is synchronous. */
type Work<Result> = Generator<unknown, Result, unknown>;

function complete<Result>(work: Work<Result>, last?: unknown): Eventually<Result> {
  const { done, value } = work.next(last);
  return done ? value : after(value, (result) => complete(work, result));
}

/** One call of `Solver.solve`, which may take several calls of the back end. */
class Solve {
  private start: SolveEffort['start'] = 'cold';
  private pivots = 0;
  private readonly request: Request;

  constructor(
    private readonly backEnd: BackEnd,
    private readonly options: SolveOptions,
  ) {
    this.request = { deadline: performance.now() + options.seconds * 1000, tolerance: options.tolerance };
  }

  *outcome(lp: Lp): Work<SolveOutcome> {
    const found = yield* this.anyLp(lp);
    if (found.status !== 'optimal') {
      const status = found.status === 'no-optimum' ? yield* this.whyNoOptimum(lp) : found.status;
      if (status === 'failed' && (yield* this.isInfeasible(lp))) {
        return { ...this.effort, status: 'infeasible', message: MESSAGES.infeasible };
      }
      return { ...this.effort, status, message: found.message ?? MESSAGES[status] };
    }
    // Adding zero turns -0 into 0, which solvers do not agree on.
    const { values, duals, basis } = found;
    for (let j = 0; j < values.length; j++) values[j] += 0;
    for (let i = 0; i < duals.length; i++) duals[i] += 0;
    const objective = objectiveAt(lp, values);
    if (!Number.isFinite(objective)) {
      return {
        ...this.effort,
        status: 'failed',
        message: `The objective at the LP's optimum is ${objective}.`,
      };
    }
    return {
      ...this.effort,
      status: 'optimal',
      optimum: { objective, values, duals, ...(basis && { basis }) },
    };
  }

  private get effort(): SolveEffort {
    return { start: this.start, pivots: this.pivots };
  }

  private *anyLp(given: Lp): Work<Attempt<Vertex>> {
    const conflict = findConflict(given);
    if (conflict) return { status: 'infeasible', message: `The LP is infeasible: ${conflict}.`, pivots: 0 };
    const lp = tidyBounds(given);
    if (lp.columnNames.length === 0) return this.withNoColumns(lp);
    if (!lp.integer.includes(1)) return yield* this.warmThenCold(lp);
    const best = yield* this.attempt(this.backEnd.branchAndBound, lp);
    if (best.status !== 'optimal') return best;
    const fixed = yield* this.warmThenCold(continuous(lp, best.values));
    if (fixed.status === 'optimal' || fixed.status === 'time-limit') return fixed;
    const message = `The integer solution from ${this.backEnd.name} does not hold once rounded. Scale the LP, or make its largest coefficients smaller.`;
    return { status: 'failed', message, pivots: 0 };
  }

  private withNoColumns({ rowNames: { length } }: Lp): Attempt<Vertex> {
    const basis = { columns: new Uint8Array(), rows: new Uint8Array(length).fill(BASIS_STATUS.basic) };
    const vertex = { values: new Float64Array(), duals: new Float64Array(length) };
    return { status: 'optimal', pivots: 0, ...vertex, ...(this.backEnd.hasBasis && { basis }) };
  }

  private *warmThenCold(lp: Lp): Work<Attempt<Vertex>> {
    const { basis } = this.options;
    if (basis && this.backEnd.hasBasis) {
      this.start = 'warm';
      const warm = yield* this.attempt(this.backEnd.simplex, lp, basis);
      if (warm.status !== 'failed') return warm;
      this.start = 'cold-retry';
    }
    return yield* this.attempt(this.backEnd.simplex, lp);
  }

  private *whyNoOptimum(lp: Lp): Work<UnsolvedStatus> {
    const method = lp.integer.includes(1) ? this.backEnd.branchAndBound : this.backEnd.simplex;
    const { status } = yield* this.attempt(method, withoutCosts(tidyBounds(lp)));
    if (status === 'optimal') return 'unbounded';
    return status === 'no-optimum' ? 'infeasible' : status;
  }

  /** A simplex method that loses its way on an infeasible LP can often still find the least violation. */
  private *isInfeasible(lp: Lp): Work<boolean> {
    const relaxed = continuous(tidyBounds(lp));
    const nearest = yield* this.attempt(this.backEnd.simplex, leastViolation(relaxed));
    return nearest.status === 'optimal' && primalResidual(relaxed, nearest.values).error > CLEARLY_INFEASIBLE;
  }

  private *attempt<Found>(method: Method<Found>, lp: Lp, basis?: Basis): Work<Attempt<Found>> {
    if (performance.now() >= this.request.deadline) return { status: 'time-limit', pivots: 0 };
    const attempt = (yield this.call(method, lp, basis)) as Attempt<Found>;
    this.pivots += attempt.pivots;
    return attempt;
  }

  private call<Found>(method: Method<Found>, lp: Lp, basis?: Basis): Eventually<Attempt<Found>> {
    const failure = (error: unknown): Attempt<Found> => ({
      status: 'failed',
      message: `${this.backEnd.name} failed: ${messageOf(error)}`,
      pivots: 0,
    });
    try {
      const attempt = method(lp, { ...this.request, basis });
      return isPending(attempt) ? attempt.catch(failure) : attempt;
    } catch (error) {
      return failure(error);
    }
  }
}

/** Adds what all back ends share: trivial LPs, the cold retry, the duals of integer LPs, and the messages. */
export function solverFrom(backEnd: BackEnd): Solver {
  const { name, version, revision, hasBasis } = backEnd;
  return {
    name,
    version,
    revision,
    hasBasis,
    solve: (lp, options) => complete(new Solve(backEnd, options).outcome(lp)),
  };
}
