import library from 'javascript-lp-solver';
import type { Attempt } from './back-end.ts';
import type { StandardForm, StandardOptimum } from './standard-form.ts';

const MAX_CELLS = 25_000_000;
/** The simplex method takes a few pivots for each row and column. Far more than that is a cycle. */
const PIVOTS_PER_LINE = 10;

export interface Tactics {
  /** What the library takes for zero. */
  readonly precision: number;
  /** Limits and costs are first raised by about this much, each differently, so that pivots do not tie. */
  readonly nudge: number;
}

class Interruption {
  constructor(readonly status: 'time-limit' | 'failed') {}
}

/**
 * One run of javascript-lp-solver's simplex method. The answer is read from its last tableau, because
 * its own result is rounded to 8 decimals and has no duals. Nothing here is to be believed unchecked.
 */
export function runTableau(
  form: StandardForm,
  { precision, nudge }: Tactics,
  deadline: number,
): Attempt<StandardOptimum> {
  const { cost, limits, entries } = form;
  if ((cost.length + 1) * (limits.length + 1) > MAX_CELLS) {
    throw new Error(`its dense tableau would need over ${MAX_CELLS} numbers. Use --solver highs.`);
  }
  const model = new library.Model(precision);
  model.usePresolve = false;
  model.checkForCycles = false;
  const shift = (k: number): number => nudge * (1 + ((k * Math.SQRT2) % 1));
  const variables = cost.map((amount, j) => model.addVariable(amount + shift(j)));
  const constraints = limits.map((limit, i) => model.smallerThan(limit + shift(i)));
  for (const [row, column, value] of entries) constraints[row].addTerm(value, variables[column]);

  // Every loop of the library pivots, so this is where a hang can be cut off.
  const { tableau } = model;
  const pivot = tableau.pivot.bind(tableau);
  const mostPivots = 100 + PIVOTS_PER_LINE * (cost.length + limits.length);
  let pivots = 0;
  tableau.pivot = (row, column): void => {
    if (pivots === mostPivots) throw new Interruption('failed');
    if (performance.now() > deadline) throw new Interruption('time-limit');
    pivots++;
    pivot(row, column);
  };
  try {
    model.solve();
    if (nudge > 0 && tableau.feasible && tableau.bounded) {
      for (const [i, constraint] of constraints.entries()) constraint.setRightHandSide(limits[i]);
      for (const [j, variable] of variables.entries()) model.setCost(cost[j], variable);
      model.solve();
    }
  } catch (error) {
    if (error instanceof Interruption) return { status: error.status, pivots };
    throw error;
  }
  if (!tableau.feasible || !tableau.bounded) return { status: 'no-optimum', pivots };

  const { matrix, width, rowByVarIndex, colByVarIndex } = tableau;
  return {
    status: 'optimal',
    pivots,
    point: variables.map(({ index }) =>
      rowByVarIndex[index] > 0 ? matrix[rowByVarIndex[index] * width] : 0,
    ),
    prices: constraints.map(({ index }) =>
      colByVarIndex[index] > 0 ? Math.max(0, -matrix[colByVarIndex[index]]) : 0,
    ),
  };
}
