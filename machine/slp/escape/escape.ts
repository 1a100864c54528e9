import type { LpOptimum } from '../../../model/lp/lp.ts';
import type { Trial } from '../acceptance/merit-function.ts';
import type { Move } from '../move.ts';
import type { Subproblem } from '../subproblem/subproblem.ts';

/** An iterate that is feasible and stationary, and yet may be no optimum, or a poor one. */
export interface StationaryPoint {
  readonly subproblem: Subproblem;
  readonly optimum: LpOptimum;
  /** The step that the iteration tried. */
  readonly trial: Trial;
  /** Those that passed the test. */
  readonly duals: Float64Array;
}

export interface Escape {
  readonly move: Move;
  /** The move's trial, if it is a step and not a jump to another start. */
  readonly trial?: Trial;
}

/** A way of leaving a doubtful optimum. It gives nothing if it finds no cause for doubt. */
export type EscapeStrategy = (point: StationaryPoint) => Escape | undefined;
