import type { Evaluation, Linearisation } from '../../../model/algebraic/problem.ts';
import type { Formulation } from '../formulation.ts';
import { type Layout, layoutOf } from './layout.ts';
import type { BarrierMemory } from './memory.ts';

export type Scales = Pick<BarrierMemory, 'objectiveScale' | 'rowScales'>;

/** The model, scaled and with slacks: minimise an objective, with each residual 0 and each gap positive. */
export interface BarrierProblem extends Scales {
  readonly formulation: Formulation;
  readonly options: Formulation['options']['barrier'];
  readonly layout: Layout;
  /** The layout's, with those of the slacks scaled. */
  readonly limits: Float64Array;
}

/** A point of the barrier problem, with the values there. */
export interface Position {
  /** All the model's variables. */
  readonly point: Float64Array;
  readonly primal: Float64Array;
  /** The distance to each bound. */
  readonly gaps: Float64Array;
  readonly residuals: Float64Array;
  /** The sum of their magnitudes. */
  readonly violation: number;
  readonly objective: number;
  /** What the barrier parameter multiplies. */
  readonly barrier: number;
}

/** The objective's gradient in the primal vector, and the Jacobian's entries as the layout has them. */
export interface Slopes {
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
}

export function barrierProblem(
  formulation: Formulation,
  { objectiveScale, rowScales }: Scales,
): BarrierProblem {
  const layout = layoutOf(formulation);
  const { bounded, variables } = layout;
  const limits = layout.limits.slice();
  for (let b = 0; b < limits.length; b++)
    if (bounded[b] >= variables.length) limits[b] *= rowScales[bounded[b] - variables.length];
  return { formulation, options: formulation.options.barrier, layout, limits, objectiveScale, rowScales };
}

export function positionAt(
  { formulation, options, layout, limits, objectiveScale, rowScales }: BarrierProblem,
  point: Float64Array,
  primal: Float64Array,
  values: Evaluation,
): Position {
  const { variables, rows, slackCount, bounded, sides, isLone } = layout;
  const { rowLower } = formulation.problem;
  const residuals = new Float64Array(rows.length);
  let violation = 0;
  for (let i = 0; i < rows.length; i++) {
    const target = i < slackCount ? primal[variables.length + i] : rowScales[i] * rowLower[rows[i]];
    residuals[i] = rowScales[i] * values.rows[rows[i]] - target;
    violation += Math.abs(residuals[i]);
  }
  const gaps = new Float64Array(limits.length);
  let barrier = 0;
  for (let b = 0; b < gaps.length; b++) {
    gaps[b] = sides[b] * (primal[bounded[b]] - limits[b]);
    barrier += options.damping * isLone[b] * gaps[b] - Math.log(gaps[b]);
  }
  const objective = formulation.sign * objectiveScale * values.objective;
  return { point, primal, gaps, residuals, violation, objective, barrier };
}

/** The position that lies `length` times `move` away. Its values may not be finite. */
export function movedBy(
  problem: BarrierProblem,
  from: Position,
  length: number,
  move: Float64Array,
): Position {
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
  return positionAt(problem, point, primal, problem.formulation.problem.evaluate(point));
}

export function scaledSlopes(problem: BarrierProblem, at: Linearisation): Slopes {
  const { formulation, layout, objectiveScale, rowScales } = problem;
  const { variables, entries, entryRows } = layout;
  const gradient = new Float64Array(variables.length + layout.slackCount);
  for (let k = 0; k < variables.length; k++)
    gradient[k] = formulation.sign * objectiveScale * at.gradient[variables[k]];
  const jacobian = new Float64Array(entries.length);
  for (let e = 0; e < entries.length; e++) jacobian[e] = rowScales[entryRows[e]] * at.jacobian[entries[e]];
  return { gradient, jacobian };
}

/** `gradient`, plus the residuals' gradients times their multipliers. */
export function withRowTerms(
  { variables, slackCount, entryRows, entryColumns }: Layout,
  gradient: Float64Array,
  jacobian: Float64Array,
  multipliers: Float64Array,
): Float64Array {
  const sum = gradient.slice();
  for (let e = 0; e < jacobian.length; e++) sum[entryColumns[e]] += jacobian[e] * multipliers[entryRows[e]];
  for (let i = 0; i < slackCount; i++) sum[variables.length + i] -= multipliers[i];
  return sum;
}

/** The gradient of the objective plus `mu` times the barrier. */
export function barrierGradient(
  { layout: { bounded, sides, isLone }, options }: BarrierProblem,
  { gaps }: Position,
  { gradient }: Slopes,
  mu: number,
): Float64Array {
  const sum = gradient.slice();
  for (let b = 0; b < gaps.length; b++)
    sum[bounded[b]] += sides[b] * mu * (options.damping * isLone[b] - 1 / gaps[b]);
  return sum;
}

/** The rows' multipliers, times `factor`, for the model's own unscaled rows. */
export function modelMultipliers(
  formulation: Formulation,
  { rowScales, multipliers }: BarrierMemory,
  factor: number,
): Float64Array {
  const { rows } = layoutOf(formulation);
  const unscaled = new Float64Array(formulation.problem.rowNames.length);
  for (let i = 0; i < rows.length; i++) unscaled[rows[i]] = factor * rowScales[i] * multipliers[i] + 0;
  return unscaled;
}
