import type { Formulation } from '../formulation.ts';

/**
 * The unknowns of the barrier problem. Its primal vector holds the variables that can move, then a slack
 * for each inequality.
 */
export interface Layout {
  readonly variables: Int32Array;
  /** The rows that have a bound and a variable that can move: the inequalities, then the equalities. */
  readonly rows: Int32Array;
  readonly slackCount: number;
  /** For each finite bound, its place in the primal vector, 1 if it is a lower or else -1, and its value. */
  readonly bounded: Int32Array;
  readonly sides: Int8Array;
  readonly limits: Float64Array;
  /** 1 for a bound that has no other opposite it. */
  readonly isLone: Uint8Array;
  /** The Jacobian's entries in those rows and variables, and the place of each among them. */
  readonly entries: Int32Array;
  readonly entryRows: Int32Array;
  readonly entryColumns: Int32Array;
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

export const layoutOf = perFormulation(({ problem, options }): Layout => {
  const { lower, upper, rowLower, rowUpper, starts, entryRows } = problem;
  const { narrowestRange, rowRelaxation } = options.barrier;
  const hasRoom = (low: number, high: number): boolean =>
    high - low > narrowestRange * Math.max(1, Math.min(Math.abs(low), Math.abs(high))) ||
    high - low === Infinity;
  const variables = [...lower.keys()].filter((j) => hasRoom(lower[j], upper[j]));
  const canMove = new Uint8Array(rowLower.length);
  for (const j of variables) for (let e = starts[j]; e < starts[j + 1]; e++) canMove[entryRows[e]] = 1;
  const kept = [...rowLower.keys()].filter(
    (i) => canMove[i] && (rowLower[i] > -Infinity || rowUpper[i] < Infinity),
  );
  const inequalities = kept.filter((i) => hasRoom(rowLower[i], rowUpper[i]));
  const rows = inequalities.concat(kept.filter((i) => !hasRoom(rowLower[i], rowUpper[i])));

  const bounded: number[] = [];
  const sides: number[] = [];
  const limits: number[] = [];
  const isLone: number[] = [];
  const addBound = (
    place: number,
    side: number,
    limit: number,
    opposite: number,
    relaxation: number,
  ): void => {
    if (!Number.isFinite(limit)) return;
    bounded.push(place);
    sides.push(side);
    limits.push(limit - side * relaxation * Math.max(1, Math.abs(limit)));
    isLone.push(Number.isFinite(opposite) ? 0 : 1);
  };
  variables.forEach((j, k) => {
    addBound(k, 1, lower[j], upper[j], 0);
    addBound(k, -1, upper[j], lower[j], 0);
  });
  inequalities.forEach((i, k) => {
    addBound(variables.length + k, 1, rowLower[i], rowUpper[i], rowRelaxation);
    addBound(variables.length + k, -1, rowUpper[i], rowLower[i], rowRelaxation);
  });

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
    variables: new Int32Array(variables),
    rows: new Int32Array(rows),
    slackCount: inequalities.length,
    bounded: new Int32Array(bounded),
    sides: new Int8Array(sides),
    limits: new Float64Array(limits),
    isLone: new Uint8Array(isLone),
    entries: new Int32Array(entries),
    entryRows: new Int32Array(entries.map((e) => rowPlaces[entryRows[e]])),
    entryColumns: new Int32Array(entryColumns),
  };
});
