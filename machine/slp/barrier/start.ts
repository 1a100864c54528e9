import { clamp } from '../../../model/numbers.ts';
import { gather, largestMagnitude } from '../../linalg/vectors.ts';
import type { Formulation } from '../formulation.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import {
  barrierProblem,
  type PrimalPoint,
  primalPointAt,
  primalVector,
  type Scales,
} from './barrier-problem.ts';
import { layoutOf } from './layout.ts';
import type { BarrierMemory, BarrierState } from './memory.ts';

/** `value`, moved inside its bounds by a share of the bound's magnitude or of the range. */
function pushed(value: number, lower: number, upper: number, share: number): number {
  const margin = (bound: number): number =>
    Number.isFinite(bound) ? share * Math.min(Math.max(1, Math.abs(bound)), upper - lower) : 0;
  return clamp(value, lower + margin(lower), upper - margin(upper));
}

/** Scales down each function that is steep at the start, and prices the rows by the objective's slope. */
function scalesAt(formulation: Formulation, { gradient, jacobian }: Iterate): Scales & { penalty: number } {
  const { variables, rows, entries, entryRows } = layoutOf(formulation);
  const { steepestSlope, smallestScale, firstPenalty, leastPenalty } = formulation.options.barrier;
  const scaleFor = (slope: number): number =>
    slope <= steepestSlope ? 1 : 2 ** Math.round(Math.log2(Math.max(steepestSlope / slope, smallestScale)));
  const rowSlopes = new Float64Array(rows.length);
  for (let e = 0; e < entries.length; e++)
    rowSlopes[entryRows[e]] = Math.max(rowSlopes[entryRows[e]], Math.abs(jacobian[entries[e]]));
  const slope = largestMagnitude(gather(gradient, variables));
  return {
    objectiveScale: scaleFor(slope),
    rowScales: rowSlopes.map(scaleFor),
    penalty: Math.max(leastPenalty, firstPenalty * Math.min(slope, steepestSlope)),
  };
}

/** The phase's first iterate: `given`, pushed inside its bounds. Undefined if the model has no value there. */
export function startBarrier(formulation: Formulation, given: Float64Array): BarrierState | undefined {
  const { lower, upper, rowLower, rowUpper } = formulation.problem;
  const { push, firstMu } = formulation.options.barrier;
  const inside = given.map((value, j) => pushed(value, lower[j], upper[j], push));
  const iterate = evaluateIterate(formulation, inside);
  if (!iterate) return undefined;
  const { point } = iterate;
  const scales = scalesAt(formulation, iterate);
  const problem = barrierProblem(formulation, scales);
  const { rows, inequalityCount, slackRows, slackSigns, bounded } = problem.layout;
  const slacks = new Float64Array(slackRows.length);
  const position = (): PrimalPoint =>
    primalPointAt(problem, point, primalVector(problem.layout, point, slacks), iterate);

  for (let k = 0; k < inequalityCount; k++) {
    const [i, scale] = [rows[k], scales.rowScales[k]];
    slacks[k] = pushed(scale * iterate.rows[i], scale * rowLower[i], scale * rowUpper[i], push);
  }
  const { violation, residuals } = position();
  // The barrier starts as heavy as the price of the violation, or it would be no guide on the way in.
  const mu = Math.max(firstMu, (scales.penalty * violation) / Math.max(1, bounded.length));
  for (let k = inequalityCount; k < slacks.length; k++)
    slacks[k] = Math.max(0, -slackSigns[k] * residuals[slackRows[k]]) + mu / scales.penalty;
  const { gaps, stretch } = position();

  const memory: BarrierMemory = {
    checksum: checksumOf(point),
    steps: 0,
    idle: 0,
    mu,
    ...scales,
    auxiliaries: point.slice(formulation.stated.variableNames.length),
    slacks,
    multipliers: new Float64Array(rows.length),
    boundMultipliers: gaps.map((gap) => mu / gap),
    filter: new Float64Array(0),
    violationUnit: Math.max(1, stretch),
    shift: 0,
  };
  return { iterate, memory };
}
