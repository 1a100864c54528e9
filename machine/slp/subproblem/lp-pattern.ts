import type { Lp } from '../../../model/lp/lp.ts';
import type { Formulation } from '../formulation.ts';
import type { Iterate } from '../iterate.ts';

/** The part of the LP that the point does not change. Penalised slacks follow the model's own columns. */
export interface LpPattern extends Pick<Lp, 'columnNames' | 'integer' | 'starts' | 'entryRows'> {
  readonly slackRows: readonly number[];
  /** 1 for a slack that makes up a shortfall, -1 for one that takes away an excess. */
  readonly slackSigns: readonly number[];
}

const latest = new WeakMap<Formulation, LpPattern>();

/**
 * Non-linear rows have slacks, and so has an elastic linear row for as long as the point violates it. The point
 * itself is then feasible in its LP, however small the step bounds are. A kink's rows are never violated.
 */
export function patternAt(
  formulation: Formulation,
  iterate: Iterate,
  linearRows: 'elastic' | 'hard',
): LpPattern {
  const { nonlinearRow, rowLower, rowUpper } = formulation.problem;
  const { tolerance, rounding } = formulation.options.subproblem;
  const slackRows: number[] = [];
  const slackSigns: number[] = [];
  const add = (row: number, sign: number): void => {
    slackRows.push(row);
    slackSigns.push(sign);
  };
  // A linear model has no step bounds, so its LP can be left to say whether it is feasible.
  for (let i = 0; formulation.nonlinearVariables.length > 0 && i < formulation.stated.rowNames.length; i++) {
    if (!nonlinearRow[i] && linearRows === 'hard') continue;
    const margin = Math.max(
      tolerance * Math.min(1, formulation.units.rows[i]),
      rounding * iterate.rowSlopes[i],
    );
    if (nonlinearRow[i] ? rowLower[i] > -Infinity : iterate.rows[i] < rowLower[i] - margin) add(i, 1);
    if (nonlinearRow[i] ? rowUpper[i] < Infinity : iterate.rows[i] > rowUpper[i] + margin) add(i, -1);
  }
  const known = latest.get(formulation);
  const isSame =
    known?.slackRows.length === slackRows.length &&
    slackRows.every((row, k) => row === known.slackRows[k] && slackSigns[k] === known.slackSigns[k]);
  if (isSame) return known;
  const pattern = withSlacks(formulation, slackRows, slackSigns);
  latest.set(formulation, pattern);
  return pattern;
}

function withSlacks({ problem }: Formulation, slackRows: number[], slackSigns: number[]): LpPattern {
  const { variableNames, rowNames } = problem;
  const entryCount = problem.entryRows.length;
  const starts = new Int32Array(variableNames.length + slackRows.length + 1);
  const entryRows = new Int32Array(entryCount + slackRows.length);
  starts.set(problem.starts);
  entryRows.set(problem.entryRows);
  entryRows.set(slackRows, entryCount);
  const taken = new Set(variableNames);
  const slackNames = slackRows.map((row, k) => {
    starts[variableNames.length + k + 1] = entryCount + k + 1;
    let name = `${rowNames[row]}.${slackSigns[k] > 0 ? 'under' : 'over'}`;
    while (taken.has(name)) name += '_';
    return name;
  });
  const columnNames = variableNames.concat(slackNames);
  return {
    columnNames,
    integer: new Uint8Array(columnNames.length),
    starts,
    entryRows,
    slackRows,
    slackSigns,
  };
}
