import type { Problem } from '../../../model/algebraic/problem.ts';
import type { Formulation } from '../formulation.ts';

/** For each slack, its row's place in the layout and its coefficient in that row's residual. */
interface Slacks {
  readonly slackRows: Int32Array;
  readonly slackSigns: Int8Array;
}

/** For each finite bound, its place in the primal vector, 1 if it is a lower or else -1, and its value. */
interface Bounds {
  readonly bounded: Int32Array;
  readonly sides: Int8Array;
  readonly limits: Float64Array;
  /** 1 for a bound of the model's that has no other opposite it. */
  readonly isLone: Uint8Array;
}

/** The Jacobian's entries in the layout's rows and variables, and the place of each among those. */
interface Entries {
  readonly entries: Int32Array;
  readonly entryRows: Int32Array;
  readonly entryColumns: Int32Array;
}

/**
 * The unknowns of the barrier problem. Its primal vector holds the variables that can move, then the slacks:
 * one for the level of each inequality, then an elastic one for the amount by which each row misses each of
 * its bounds, at a price. So the problem has an inside and bounded multipliers, whatever the model has.
 */
export interface Layout extends Slacks, Bounds, Entries {
  readonly variables: Int32Array;
  /** The rows that have a bound and a variable that can move: the inequalities, then the equalities. */
  readonly rows: Int32Array;
  readonly inequalityCount: number;
}

/** Remembers a result for as long as its formulation lives. */
export function perFormulation<Result>(
  calculate: (formulation: Formulation) => Result,
): (formulation: Formulation) => Result {
  const results = new WeakMap<Formulation, Result>();
  return (formulation) => {
    if (!results.has(formulation)) results.set(formulation, calculate(formulation));
    return results.get(formulation) as Result;
  };
}

/** The inverse of a list of indices, with -1 for those that it lacks. */
export function placesOf(indices: ArrayLike<number>, length: number): Int32Array {
  const places = new Int32Array(length).fill(-1);
  for (let k = 0; k < indices.length; k++) places[indices[k]] = k;
  return places;
}

function listSlacks({ rowLower, rowUpper }: Problem, rows: number[], inequalityCount: number): Slacks {
  const places = Array.from({ length: inequalityCount }, (_, k) => k);
  const signs = places.map(() => -1);
  const addElastic = (place: number, sign: number, limit: number): void => {
    if (!Number.isFinite(limit)) return;
    places.push(place);
    signs.push(sign);
  };
  rows.forEach((i, k) => {
    addElastic(k, 1, rowLower[i]);
    addElastic(k, -1, rowUpper[i]);
  });
  return { slackRows: new Int32Array(places), slackSigns: new Int8Array(signs) };
}

function listBounds(problem: Problem, variables: number[], inequalities: number[], elastics: number): Bounds {
  const bounded: number[] = [];
  const sides: number[] = [];
  const limits: number[] = [];
  const isLone: number[] = [];
  let place = 0;
  const addBound = (side: number, limit: number, hasOpposite: boolean): void => {
    bounded.push(place);
    sides.push(side);
    limits.push(limit);
    isLone.push(hasOpposite ? 0 : 1);
  };
  const addRange = (lower: number, upper: number): void => {
    if (lower > -Infinity) addBound(1, lower, upper < Infinity);
    if (upper < Infinity) addBound(-1, upper, lower > -Infinity);
    place++;
  };
  for (const j of variables) addRange(problem.lower[j], problem.upper[j]);
  for (const i of inequalities) addRange(problem.rowLower[i], problem.rowUpper[i]);
  for (let k = 0; k < elastics; k++, place++) addBound(1, 0, true);
  return {
    bounded: new Int32Array(bounded),
    sides: new Int8Array(sides),
    limits: new Float64Array(limits),
    isLone: new Uint8Array(isLone),
  };
}

function listEntries({ starts, entryRows, rowLower }: Problem, variables: number[], rows: number[]): Entries {
  const rowPlaces = placesOf(rows, rowLower.length);
  const entries: number[] = [];
  const entryColumns: number[] = [];
  variables.forEach((j, k) => {
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      if (rowPlaces[entryRows[e]] < 0) continue;
      entries.push(e);
      entryColumns.push(k);
    }
  });
  return {
    entries: new Int32Array(entries),
    entryRows: new Int32Array(entries.map((e) => rowPlaces[entryRows[e]])),
    entryColumns: new Int32Array(entryColumns),
  };
}

export const layoutOf = perFormulation(({ problem, options }): Layout => {
  const { lower, upper, rowLower, rowUpper, starts, entryRows } = problem;
  const hasRoom = (low: number, high: number): boolean =>
    high - low === Infinity || high - low > options.barrier.narrowestRange * Math.max(1, Math.abs(low));
  const variables = [...lower.keys()].filter((j) => hasRoom(lower[j], upper[j]));
  const canMove = new Uint8Array(rowLower.length);
  for (const j of variables) for (let e = starts[j]; e < starts[j + 1]; e++) canMove[entryRows[e]] = 1;
  const kept = [...rowLower.keys()].filter(
    (i) => canMove[i] && (rowLower[i] > -Infinity || rowUpper[i] < Infinity),
  );
  const inequalities = kept.filter((i) => hasRoom(rowLower[i], rowUpper[i]));
  const rows = inequalities.concat(kept.filter((i) => !hasRoom(rowLower[i], rowUpper[i])));
  const slacks = listSlacks(problem, rows, inequalities.length);
  return {
    variables: new Int32Array(variables),
    rows: new Int32Array(rows),
    inequalityCount: inequalities.length,
    ...slacks,
    ...listBounds(problem, variables, inequalities, slacks.slackRows.length - inequalities.length),
    ...listEntries(problem, variables, rows),
  };
});
