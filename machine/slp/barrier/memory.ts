import type { Data } from '../../../model/values.ts';
import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import { layoutOf } from './layout.ts';

/** All that one barrier iteration hands to the next, besides the point. Its vectors follow the `Layout`. */
export type BarrierMemory = {
  /** Of the point that this memory belongs to. */
  readonly checksum: number;
  /** Steps taken in this phase. */
  readonly steps: number;
  /** The barrier parameter. */
  readonly mu: number;
  /** Powers of two, fixed at the start. Slacks and multipliers are in the units that they give. */
  readonly objectiveScale: number;
  readonly rowScales: Float64Array;
  /** A lifted problem's auxiliaries, which the barrier keeps off the kinks that an iterate has them on. */
  readonly auxiliaries: Float64Array;
  readonly slacks: Float64Array;
  readonly multipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** Pairs of a violation and a barrier objective. A trial point must be below one of each pair. */
  readonly filter: Float64Array;
  /** The violation at the start, or 1 if that was less. */
  readonly violationUnit: number;
  /** The last multiple of the identity that had to be added to the Hessian, or 0 if none has. */
  readonly shift: number;
  /** Steps in a row that have got next to nowhere. */
  readonly idle: number;
};

/** The memory in the log, if it has this phase's form and belongs to this iterate. */
export function recallBarrier(
  stored: Data | undefined,
  formulation: Formulation,
  iterate: Iterate,
): BarrierMemory | undefined {
  if (!stored || !Object.is(stored.checksum, checksumOf(iterate.point))) return undefined;
  const { steps, mu, objectiveScale, violationUnit, shift, idle, filter } = stored;
  if (![steps, mu, objectiveScale, violationUnit, shift, idle].every(Number.isFinite)) return undefined;
  const { rows, slackCount, bounded } = layoutOf(formulation);
  const has = (vector: unknown, length: number): boolean =>
    vector instanceof Float64Array && vector.length === length;
  const fits =
    filter instanceof Float64Array &&
    filter.length % 2 === 0 &&
    has(stored.rowScales, rows.length) &&
    has(stored.auxiliaries, iterate.point.length - formulation.stated.variableNames.length) &&
    has(stored.slacks, slackCount) &&
    has(stored.multipliers, rows.length) &&
    has(stored.boundMultipliers, bounded.length);
  return fits ? (stored as BarrierMemory) : undefined;
}
