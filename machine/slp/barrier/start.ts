import { clamp } from '../../../model/numbers.ts';
import { gather, largestMagnitude } from '../../linalg/vectors.ts';
import type { Formulation } from '../formulation.ts';
import { evaluateIterate, type Iterate } from '../iterate.ts';
import { checksumOf } from '../memory.ts';
import { barrierProblem, positionAt, type Scales } from './barrier-problem.ts';
import { layoutOf } from './layout.ts';
import type { BarrierMemory } from './memory.ts';

export interface BarrierState {
  readonly iterate: Iterate;
  readonly memory: BarrierMemory;
}

/** `value`, moved inside its bounds by a share of the bound's magnitude or of the range. */
function pushed(value: number, lower: number, upper: number, share: number): number {
  const margin = (bound: number): number =>
    Number.isFinite(bound) ? share * Math.min(Math.max(1, Math.abs(bound)), upper - lower) : 0;
  return clamp(value, lower + margin(lower), upper - margin(upper));
}

/** Scales down each function whose slopes are steep at the start. */
function scalesAt(formulation: Formulation, { gradient, jacobian }: Iterate): Scales {
  const { variables, rows, entries, entryRows } = layoutOf(formulation);
  const { steepestSlope, smallestScale } = formulation.options.barrier;
  const scaleFor = (slope: number): number =>
    slope <= steepestSlope ? 1 : 2 ** Math.round(Math.log2(Math.max(steepestSlope / slope, smallestScale)));
  const slopes = new Float64Array(rows.length);
  for (let e = 0; e < entries.length; e++)
    slopes[entryRows[e]] = Math.max(slopes[entryRows[e]], Math.abs(jacobian[entries[e]]));
  return {
    objectiveScale: scaleFor(largestMagnitude(gather(gradient, variables))),
    rowScales: slopes.map(scaleFor),
  };
}

/** The phase's first iterate: `given`, pushed inside its bounds. Undefined if the model has no value there. */
export function startBarrier(formulation: Formulation, given: Float64Array): BarrierState | undefined {
  const { lower, upper, rowLower, rowUpper } = formulation.problem;
  const { push, firstMu } = formulation.options.barrier;
  const { variables, rows, slackCount, bounded } = layoutOf(formulation);
  const inside = given.map((value, j) => pushed(value, lower[j], upper[j], push));
  const iterate = evaluateIterate(formulation, inside);
  if (!iterate) return undefined;
  const { point } = iterate;
  const scales = scalesAt(formulation, iterate);
  const slacks = scales.rowScales.slice(0, slackCount).map((scale, k) => {
    const i = rows[k];
    return pushed(scale * iterate.rows[i], scale * rowLower[i], scale * rowUpper[i], push);
  });
  const primal = primalVector(variables, point, slacks);
  const { violation } = positionAt(barrierProblem(formulation, scales), point, primal, iterate);
  const memory: BarrierMemory = {
    checksum: checksumOf(point),
    steps: 0,
    mu: firstMu,
    ...scales,
    auxiliaries: point.slice(formulation.stated.variableNames.length),
    slacks,
    multipliers: new Float64Array(rows.length),
    boundMultipliers: new Float64Array(bounded.length).fill(1),
    filter: new Float64Array(0),
    violationUnit: Math.max(1, violation),
    shift: 0,
    idle: 0,
  };
  return { iterate, memory };
}

export function primalVector(variables: Int32Array, point: Float64Array, slacks: Float64Array): Float64Array {
  const primal = new Float64Array(variables.length + slacks.length);
  primal.set(gather(point, variables));
  primal.set(slacks, variables.length);
  return primal;
}
