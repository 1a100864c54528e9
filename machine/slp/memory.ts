import { clamp } from '../../model/numbers.ts';
import type { Layout } from './formulation.ts';
import type { Site } from './iterate.ts';
import { objectiveSpan, weighRows } from './scaling.ts';

/**
 * A low first penalty lets the objective lead, which tends to better optima but takes some LPs to correct.
 * Beyond this many rows those LPs cost too much, and the first penalty grows by up to the other factor.
 */
const SMALL_MODEL = 200;
const LARGE_MODEL_PENALTY = 100;

/** All that one iteration hands to the next, besides the point and the LP's basis. */
export type Memory = {
  /** Of the point that this memory belongs to. At a point that a user has set, the rule starts afresh. */
  readonly checksum: number;
  /** The bound on the whole step, in sizes. */
  readonly radius: number;
  /** The LP's step bound, as a fraction of that. */
  readonly lpShare: number;
  /** Each non-linear variable's own factor on the radius. */
  readonly shape: Float64Array;
  /** Each non-linear variable's last accepted move: -1, 0 or 1. */
  readonly heading: Float64Array;
  /** The cost of missing a row by one unit, once it is weighted. */
  readonly penalty: number;
  /** Whether the penalty has been raised at this point already, to no avail. */
  readonly isRaised?: boolean;
  readonly rowWeights: Float64Array;
  /** What counts as a change of 1 in the objective: less than 1 only for an objective that is tiny all over. */
  readonly objectiveUnit: number;
  /** For the non-linear rows, from the last accepted step. Absent until a step has met them. */
  readonly multipliers?: Float64Array;
  /** What the merit function last charged for each non-linear row. */
  readonly charges?: Float64Array;
  /** Fresh starts made after getting stuck at an infeasible point. */
  readonly restarts: number;
  /** Iterations in a row that have gained nothing. */
  readonly idle: number;
  /** Level moves made from stationary points since the objective last improved, and that objective. */
  readonly plateauMoves: number;
  readonly plateauLevel?: number;
  /** The run's simplex pivots so far, from which to tell those of the next LP. */
  readonly pivots?: number;
  /** The best local optimum so far, once the run has left it to look for a better one. */
  readonly excursion?: Excursion;
  /** LPs in a row that had no optimum. */
  readonly unsolved: number;
  /** No row may be missed by more than it is now, so that an unbounded LP is proof of a ray. */
  readonly hasBoundedSlacks?: boolean;
  /** The objective is known to improve without limit from any feasible point, so the LP leaves it out. */
  readonly hasRay?: boolean;
};

export type Excursion = {
  /** The optimum to come back to, with the duals that proved it, its objective and the penalty that held it. */
  readonly home: Float64Array;
  readonly duals: Float64Array;
  readonly objective: number;
  readonly penalty: number;
  /** Excursions in a row that have been made from it. */
  readonly tries: number;
  /** The iteration at which to turn back. Absent once the run is back. */
  readonly deadline?: number;
};

/** The parameters that the three rules share. */
export interface Parameters {
  readonly step: number;
  readonly penalty: number;
}

export function freshMemory(layout: Layout, site: Site, { step, penalty }: Parameters): Memory {
  const span = objectiveSpan(layout, site) || 1;
  return {
    checksum: checksumOf(site.point),
    radius: step,
    lpShare: 1,
    shape: new Float64Array(layout.curved.length).fill(1),
    heading: new Float64Array(layout.curved.length),
    penalty: penalty * span * clamp((site.rows.length / SMALL_MODEL) ** 2, 1, LARGE_MODEL_PENALTY),
    rowWeights: weighRows(layout, site),
    objectiveUnit: Math.min(1, span),
    restarts: 0,
    idle: 0,
    plateauMoves: 0,
    unsolved: 0,
  };
}

export function checksumOf(point: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < point.length; j++) sum += point[j] / (j + Math.PI);
  return sum;
}
