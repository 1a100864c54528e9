import type { Data } from '../../../model/values.ts';
import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import { layoutOf } from './layout.ts';

/** All that one barrier iteration hands to the next, besides the point. Its vectors follow the `Layout`. */
export type BarrierMemory = {
  /** Of the point that this memory belongs to. */
  readonly checksum: number;
  /** Steps taken in this phase, and those in a row that have got next to nowhere. */
  readonly steps: number;
  readonly idle: number;
  /** The barrier parameter. */
  readonly mu: number;
  /** The price of a unit of any elastic slack. */
  readonly penalty: number;
  /** Powers of two, fixed at the start. All else here is in the units that they give. */
  readonly objectiveScale: number;
  readonly rowScales: Float64Array;
  /** A lifted problem's auxiliaries, which the barrier keeps off the kinks that an iterate has them on. */
  readonly auxiliaries: Float64Array;
  readonly slacks: Float64Array;
  readonly multipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** Pairs of a violation and a barrier objective. A trial point must be below one of each pair. */
  readonly filter: Float64Array;
  /** The sum of the elastic slacks at the start, or 1 if that was less. */
  readonly violationUnit: number;
  /** The last multiple of the identity that had to be added to the Hessian, or 0 if none has. */
  readonly shift: number;
  /** The best point so far, if that is not the present one. */
  readonly best?: Float64Array;
};

export interface BarrierState {
  readonly iterate: Iterate;
  readonly memory: BarrierMemory;
}

/** The memory in the log, if it has this phase's form and belongs to this iterate. */
export function recallBarrier(
  stored: Data | undefined,
  formulation: Formulation,
  { point }: Iterate,
): BarrierMemory | undefined {
  if (!stored || !Object.is(stored.checksum, checksumOf(point))) return undefined;
  const { steps, idle, mu, penalty, objectiveScale, violationUnit, shift, filter } = stored;
  if (![steps, idle, mu, penalty, objectiveScale, violationUnit, shift].every(Number.isFinite))
    return undefined;
  const { rows, slackRows, bounded } = layoutOf(formulation);
  const has = (vector: unknown, length: number): boolean =>
    vector instanceof Float64Array && vector.length === length;
  const fits =
    filter instanceof Float64Array &&
    filter.length % 2 === 0 &&
    has(stored.rowScales, rows.length) &&
    has(stored.auxiliaries, point.length - formulation.stated.variableNames.length) &&
    has(stored.slacks, slackRows.length) &&
    has(stored.multipliers, rows.length) &&
    has(stored.boundMultipliers, bounded.length) &&
    (stored.best === undefined || has(stored.best, point.length));
  return fits ? (stored as BarrierMemory) : undefined;
}
