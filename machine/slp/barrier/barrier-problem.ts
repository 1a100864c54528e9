import type { Evaluation, Linearisation } from '../../../model/algebraic/problem.ts';
import { gather, totalMagnitude } from '../../linalg/vectors.ts';
import type { Formulation } from '../formulation.ts';
import { type Layout, layoutOf } from './layout.ts';
import type { BarrierMemory } from './memory.ts';

export type Scales = Pick<BarrierMemory, 'objectiveScale' | 'rowScales'>;

/** The model, scaled and with slacks: minimise its cost, with each residual 0 and each gap positive. */
export interface BarrierProblem extends Scales {
  readonly formulation: Formulation;
  readonly options: Formulation['options']['barrier'];
  readonly layout: Layout;
  /** The layout's, with those of the slacks scaled. */
  readonly limits: Float64Array;
}

/** What the cost is: the objective, plus `penalty` times the stretch, plus `mu` times the barrier. */
export type Weights = Pick<BarrierMemory, 'mu' | 'penalty'>;

/** A point of the barrier problem, with the values there. */
export interface PrimalPoint {
  /** All the model's variables. */
  readonly point: Float64Array;
  readonly primal: Float64Array;
  /** The distance to each bound. */
  readonly gaps: Float64Array;
  readonly residuals: Float64Array;
  /** The sum of their magnitudes. */
  readonly violation: number;
  readonly objective: number;
  /** The sum of the elastic slacks. */
  readonly stretch: number;
  readonly barrier: number;
}

export function barrierProblem(
  formulation: Formulation,
  { objectiveScale, rowScales }: Scales,
): BarrierProblem {
  const layout = layoutOf(formulation);
  const { bounded, variables, slackRows } = layout;
  const limits = layout.limits.slice();
  for (let b = 0; b < limits.length; b++)
    if (bounded[b] >= variables.length) limits[b] *= rowScales[slackRows[bounded[b] - variables.length]];
  return { formulation, options: formulation.options.barrier, layout, limits, objectiveScale, rowScales };
}

export const firstElastic = ({ variables, inequalityCount }: Layout): number =>
  variables.length + inequalityCount;

export function primalVector({ variables }: Layout, point: Float64Array, slacks: Float64Array): Float64Array {
  const primal = new Float64Array(variables.length + slacks.length);
  primal.set(gather(point, variables));
  primal.set(slacks, variables.length);
  return primal;
}

export function primalPointAt(
  { formulation, options, layout, limits, objectiveScale, rowScales }: BarrierProblem,
  point: Float64Array,
  primal: Float64Array,
  values: Evaluation,
): PrimalPoint {
  const { variables, rows, inequalityCount, slackRows, slackSigns, bounded, sides, isLone } = layout;
  const { rowLower } = formulation.problem;
  const residuals = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++)
    residuals[i] = rowScales[i] * (values.rows[rows[i]] - (i < inequalityCount ? 0 : rowLower[rows[i]]));
  for (let k = 0; k < slackRows.length; k++)
    residuals[slackRows[k]] += slackSigns[k] * primal[variables.length + k];
  const gaps = new Float64Array(limits.length);
  let barrier = 0;
  for (let b = 0; b < gaps.length; b++) {
    gaps[b] = sides[b] * (primal[bounded[b]] - limits[b]);
    barrier += options.damping * isLone[b] * gaps[b] - Math.log(gaps[b]);
  }
  return {
    point,
    primal,
    gaps,
    residuals,
    violation: totalMagnitude(residuals),
    objective: formulation.sign * objectiveScale * values.objective,
    stretch: totalMagnitude(primal.subarray(firstElastic(layout))),
    barrier,
  };
}

/** The position that lies `length` times `move` away. Its values may not be finite. */
export function movedBy(
  problem: BarrierProblem,
  from: PrimalPoint,
  length: number,
  move: Float64Array,
): PrimalPoint {
  const { variables, bounded, sides } = problem.layout;
  const { limits } = problem;
  const primal = from.primal.slice();
  for (let k = 0; k < primal.length; k++) primal[k] += length * move[k];
  for (let b = 0; b < limits.length; b++) {
    // Rounding must not close a gap.
    const least = Number.EPSILON * Math.abs(limits[b]);
    if (sides[b] * (primal[bounded[b]] - limits[b]) < least)
      primal[bounded[b]] = limits[b] + sides[b] * least;
  }
  const point = from.point.slice();
  for (let k = 0; k < variables.length; k++) point[variables[k]] = primal[k];
  return primalPointAt(problem, point, primal, problem.formulation.problem.evaluate(point));
}

export const costAt = ({ objective, stretch, barrier }: PrimalPoint, { mu, penalty }: Weights): number =>
  objective + penalty * stretch + mu * barrier;

/** In the primal vector. */
export function costGradient(
  { formulation, layout, options, objectiveScale }: BarrierProblem,
  { primal, gaps }: PrimalPoint,
  at: Linearisation,
  { mu, penalty }: Weights,
): Float64Array {
  const { variables, bounded, sides, isLone } = layout;
  const gradient = new Float64Array(primal.length).fill(penalty, firstElastic(layout));
  for (let k = 0; k < variables.length; k++)
    gradient[k] = formulation.sign * objectiveScale * at.gradient[variables[k]];
  for (let b = 0; mu > 0 && b < gaps.length; b++)
    gradient[bounded[b]] += sides[b] * mu * (options.damping * isLone[b] - 1 / gaps[b]);
  return gradient;
}

/** The residuals' slopes in the variables, as the layout has them. */
export function scaledJacobian({ layout, rowScales }: BarrierProblem, at: Linearisation): Float64Array {
  const { entries, entryRows } = layout;
  const jacobian = new Float64Array(entries.length);
  for (let e = 0; e < entries.length; e++) jacobian[e] = rowScales[entryRows[e]] * at.jacobian[entries[e]];
  return jacobian;
}

/** `gradient`, plus the residuals' gradients times their multipliers. */
export function withRowTerms(
  { variables, slackRows, slackSigns, entryRows, entryColumns }: Layout,
  gradient: Float64Array,
  jacobian: Float64Array,
  multipliers: Float64Array,
): Float64Array {
  const sum = gradient.slice();
  for (let e = 0; e < jacobian.length; e++) sum[entryColumns[e]] += jacobian[e] * multipliers[entryRows[e]];
  for (let k = 0; k < slackRows.length; k++)
    sum[variables.length + k] += slackSigns[k] * multipliers[slackRows[k]];
  return sum;
}
