import { InputError, unknownName } from './errors.ts';
import { flatten, type Labels, nameAt, numbersOf, type Value } from './values.ts';

export const DEFAULT_TOLERANCE = 1e-6;

export interface CriterionOptions {
  /** The largest distance that passes. Default 1e-6. */
  readonly tolerance?: number;
  /** Measure the distance as a fraction of the goal, where the goal is not zero. */
  readonly relative?: boolean;
}

/** One named part of a model's test. For arrays and records, every element must pass. */
export interface Criterion extends CriterionOptions {
  readonly kind: 'atLeast' | 'atMost' | 'near';
  readonly value: Value;
  /** One number for all elements, or a value of the same shape. */
  readonly goal: Value;
}

/** How a criterion stood at a test. `value` and `goal` are those of the element furthest from passing. */
export interface Verdict {
  readonly kind: Criterion['kind'];
  readonly passed: boolean;
  readonly distance: number;
  readonly tolerance: number;
  readonly value: number;
  readonly goal: number;
  /** The flat name of that element, when there are several. */
  readonly worst?: string;
}

export type Verdicts = { readonly [criterion: string]: Verdict };

function criterion(kind: Criterion['kind'], value: Value, goal: Value, options: CriterionOptions): Criterion {
  const known = ['tolerance', 'relative'];
  if (typeof options !== 'object')
    throw new InputError(`Write the tolerance as ${kind}(value, goal, { tolerance }).`);
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw new InputError(unknownName(`option of ${kind} named`, key, known));
  }
  return { kind, value, goal, ...options };
}

/** Passes when `value ≥ goal`. */
export function atLeast(value: Value, goal: Value, options: CriterionOptions = {}): Criterion {
  return criterion('atLeast', value, goal, options);
}

/** Passes when `value ≤ goal`. */
export function atMost(value: Value, goal: Value, options: CriterionOptions = {}): Criterion {
  return criterion('atMost', value, goal, options);
}

/** Passes when `value` is within the tolerance of `goal`. */
export function near(value: Value, goal: Value, options: CriterionOptions = {}): Criterion {
  return criterion('near', value, goal, options);
}

/** Each element's value beside its goal. Records are matched by name, never by position. */
export function pairElements(
  name: string,
  { value, goal }: Criterion,
): { names: string[]; values: Float64Array; goals: Float64Array } {
  const { names, numbers: values } = flatten({ [name]: value });
  if (typeof goal === 'number') return { names, values, goals: values.map(() => goal) };
  const given = flatten({ [name]: goal });
  const goalOf = new Map(given.names.map((element, i) => [element, given.numbers[i]]));
  const unmatched = names.find((element) => !goalOf.has(element));
  if (unmatched !== undefined || names.length !== goalOf.size) {
    const odd = unmatched ?? given.names.find((element) => !names.includes(element));
    throw new InputError(`The criterion "${name}" compares values of different shapes: only one has ${odd}.`);
  }
  return { names, values, goals: values.map((_, i) => goalOf.get(names[i]) as number) };
}

/** As `pairElements`, but a vector needs no names to be paired, and they are slow to make. */
function pairNumbers(name: string, given: Criterion): { values: Float64Array; goals: Float64Array } {
  const { value, goal } = given;
  if (typeof goal === 'number') {
    const values = numbersOf({ value });
    return { values, goals: new Float64Array(values.length).fill(goal) };
  }
  const areVectors = value instanceof Float64Array && goal instanceof Float64Array;
  return areVectors && value.length === goal.length
    ? { values: value, goals: goal }
    : pairElements(name, given);
}

export function judge(name: string, given: Criterion, toleranceOverride?: number, labels?: Labels): Verdict {
  const { kind, relative } = given;
  const tolerance = toleranceOverride ?? given.tolerance ?? DEFAULT_TOLERANCE;
  if (!(tolerance >= 0))
    throw new InputError(`The tolerance of "${name}" is ${tolerance}. It must be 0 or more.`);
  const { values, goals } = pairNumbers(name, given);
  const nameOf = (i: number): string => nameAt(name, given.value, i, labels);
  if (values.length === 0) throw new InputError(`The criterion "${name}" has no numbers to compare.`);
  let worst = 0;
  let largestMiss = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const gap = (goals[i] - values[i]) / (relative && goals[i] !== 0 ? Math.abs(goals[i]) : 1);
    const miss = kind === 'near' ? Math.abs(gap) : kind === 'atLeast' ? gap : -gap;
    if (Number.isNaN(miss)) throw new InputError(`${nameOf(i)} compares ${values[i]} with ${goals[i]}.`);
    if (miss > largestMiss) [worst, largestMiss] = [i, miss];
  }
  const distance = Math.max(0, largestMiss);
  return {
    kind,
    passed: distance <= tolerance,
    distance,
    tolerance,
    value: values[worst],
    goal: goals[worst],
    ...(typeof given.value === 'number' ? {} : { worst: nameOf(worst) }),
  };
}

const GOALS = { atLeast: 'at least', atMost: 'at most', near: 'near' };

/** For a table: name, value, relation, goal, distance, tolerance and outcome. */
export function verdictRows(verdicts: Verdicts = {}): (string | number)[][] {
  return Object.entries(verdicts).map(([name, { kind, value, goal, distance, tolerance, passed, worst }]) => [
    worst ? `${name} (${worst})` : name,
    ...[value, GOALS[kind], goal, distance, tolerance],
    passed ? 'passes' : 'fails',
  ]);
}
