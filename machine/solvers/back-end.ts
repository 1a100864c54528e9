import { messageOf } from '../../model/errors.ts';
import type { Basis, Lp } from '../../model/lp/lp.ts';
import { isWellScaled } from '../../model/lp/units.ts';
import { after, type Eventually, isPending } from '../eventually.ts';
import type { SolveEffort, SolveOptions, Solver, UnsolvedStatus } from './solver.ts';

export interface Request {
  readonly basis?: Basis;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  readonly tolerance?: number;
  readonly mostPivots?: number;
}

/** `no-optimum` is infeasible or unbounded, from a solver that cannot tell which. */
export interface Unsolved {
  readonly status: UnsolvedStatus | 'no-optimum';
  readonly message?: string;
  /** The best point so far of a search for whole numbers that ran out of time. */
  readonly values?: Float64Array;
}

export interface Vertex {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly basis?: Basis;
}

export type Answer<Found = Vertex> = ({ readonly status: 'optimal' } & Found) | Unsolved;
export type Attempt<Found> = Answer<Found> & { readonly pivots: number };

type Method<Found> = (lp: Lp, request: Request) => Eventually<Attempt<Found>>;

/** What is particular to one LP package. It is given at least one column and no crossed bounds, and may throw. */
export interface BackEnd extends Omit<Solver, 'solve'> {
  /** Solves an LP that has no integer columns. */
  readonly simplex: Method<Vertex>;
  /** The package's own search for whole numbers. Without one, the search is made with `simplex`. */
  readonly branchAndBound?: Method<Pick<Vertex, 'values'>>;
}

/** Yields where it would await, so that with a back end that never waits, the whole solve is synchronous. */
export type Work<Result> = Generator<unknown, Result, unknown>;

export function complete<Result>(work: Work<Result>, last?: unknown): Eventually<Result> {
  let step = work.next(last);
  while (!step.done && !isPending(step.value)) step = work.next(step.value);
  return step.done ? step.value : after(step.value, (result) => complete(work, result));
}

/** The calls of a back end that one solve makes. They share its clock, and add up to its effort. */
export class Calls {
  private deadline: number;
  private start: SolveEffort['start'] = 'cold';
  private pivots = 0;

  constructor(
    readonly backEnd: BackEnd,
    readonly options: SolveOptions,
  ) {
    this.deadline = performance.now() + options.seconds * 1000;
  }

  get effort(): SolveEffort {
    return { start: this.start, pivots: this.pivots };
  }

  keepsUnitsOf(lp: Lp): boolean {
    return this.options.tolerance !== undefined || isWellScaled(lp);
  }

  /** Gives `work` this long, even if that takes it past the deadline. */
  *withAtLeast<Result>(ms: number, work: Work<Result>): Work<Result> {
    const { deadline } = this;
    this.deadline = Math.max(deadline, performance.now() + ms);
    const result = yield* work;
    this.deadline = deadline;
    return result;
  }

  *warmThenCold(lp: Lp, tolerance?: number): Work<Answer> {
    const { basis, warmPivots } = this.options;
    if (basis && this.backEnd.hasBasis) {
      this.start = 'warm';
      const warm = yield* this.attempt(this.backEnd.simplex, lp, {
        basis,
        tolerance,
        mostPivots: warmPivots,
      });
      if (warm.status !== 'failed') return warm;
      this.start = 'cold-retry';
    }
    return yield* this.attempt(this.backEnd.simplex, lp, { tolerance });
  }

  *attempt<Found>(method: Method<Found>, lp: Lp, asked: Partial<Request> = {}): Work<Answer<Found>> {
    const { deadline } = this;
    if (performance.now() >= deadline) return { status: 'time-limit' };
    const request = { ...asked, deadline, tolerance: asked.tolerance ?? this.options.tolerance };
    const attempt = (yield this.call(method, lp, request)) as Attempt<Found>;
    this.pivots += attempt.pivots;
    return attempt;
  }

  private call<Found>(method: Method<Found>, lp: Lp, request: Request): Eventually<Attempt<Found>> {
    const failure = (error: unknown): Attempt<Found> => ({
      status: 'failed',
      message: `${this.backEnd.name} failed: ${messageOf(error)}`,
      pivots: 0,
    });
    try {
      const attempt = method(lp, request);
      return isPending(attempt) ? attempt.catch(failure) : attempt;
    } catch (error) {
      return failure(error);
    }
  }
}
