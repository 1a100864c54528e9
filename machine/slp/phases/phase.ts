import type { LpOptimum } from '../../../model/lp/lp.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import type { Move, Stop } from '../move.ts';
import type { Position } from '../position.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';
import type { Optimality } from '../termination/stopping-test.ts';

export interface SolvedSubproblem {
  readonly subproblem: Subproblem;
  readonly optimum: LpOptimum;
  /** How many the LP took. */
  readonly pivots: number;
}

/** What an iteration makes of its iterate, and where it goes if the test fails. */
export interface Outcome extends Optimality {
  /** The step that was tried, if the phase tries its steps on the merit function. */
  readonly trial?: Trial;
  /** The length of a move that is due although the iterate is feasible and stationary. */
  readonly escapeLength?: number;
  readonly next: () => Move | Stop;
}

/** A phase of the method in which each iteration solves an LP. */
export interface LpPhase {
  subproblem(position: Position): Subproblem;
  conclude(position: Position, solved: SolvedSubproblem): Outcome;
}

/** A phase that needs none. */
export interface DirectPhase {
  readonly subproblem?: undefined;
  conclude(position: Position): Outcome;
}

/** For a phase that does not look at the objective, and so cannot find it stationary. */
export const notTested = ({ iterate }: Position): Optimality => ({
  stationarity: { value: 1 },
  duals: new Float64Array(iterate.rows.length),
});
