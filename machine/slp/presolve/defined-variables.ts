import type { Problem } from '../../../model/algebraic/problem.ts';

/** A non-linear equality that gives one variable from the others, as a pool's balance gives its quality. */
export interface Definition {
  readonly row: number;
  readonly variable: number;
  /** The variable's place in the Jacobian, in that row. */
  readonly entry: number;
}

/**
 * Definitions in levels, each of which needs only the levels before it. A variable of a linear row is
 * never defined, since the LP has met those rows and a new value would break them.
 */
export function findDefinitions(problem: Problem): Definition[][] {
  const { starts, entryRows, lower, upper, rowLower, rowUpper, nonlinearRow } = problem;
  const isFree = (row: number): boolean => rowLower[row] === -Infinity && rowUpper[row] === Infinity;
  const candidates = new Map<number, Definition[]>();
  for (let variable = 0; variable < lower.length; variable++) {
    const rows = entryRows.subarray(starts[variable], starts[variable + 1]);
    if (lower[variable] === upper[variable] || rows.some((row) => !nonlinearRow[row] && !isFree(row)))
      continue;
    rows.forEach((row, k) => {
      if (rowLower[row] !== rowUpper[row]) return;
      if (!candidates.has(row)) candidates.set(row, []);
      candidates.get(row)?.push({ row, variable, entry: starts[variable] + k });
    });
  }

  const levels: Definition[][] = [];
  const defined = new Set<number>();
  while (true) {
    const claims = new Map<number, Definition[]>();
    for (const [row, all] of candidates) {
      const open = all.filter(({ variable }) => !defined.has(variable));
      if (open.length <= 1) candidates.delete(row);
      if (open.length === 1) claims.set(open[0].variable, [...(claims.get(open[0].variable) ?? []), open[0]]);
    }
    // A variable that several rows would each define is a decision that they share.
    const level = [...claims.values()].flatMap((claim) => (claim.length === 1 ? claim : []));
    if (level.length === 0) return levels;
    for (const { variable } of level) defined.add(variable);
    levels.push(level);
  }
}
