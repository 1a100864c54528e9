import type { Lp } from '../../../model/lp/lp.ts';
import { excess } from '../../linalg/vectors.ts';
import type { Layout } from '../formulation.ts';
import type { Site } from '../iterate.ts';
import type { Memory } from '../memory.ts';
import { lpObjectiveScale, lpRowScale } from '../scaling.ts';
import { type LpPattern, patternAt } from './lp-pattern.ts';

/** What the LP's objective and non-linear rows are multiplied by. Each is 1 unless the model's units are extreme. */
export interface LpScales {
  readonly objectiveScale: number;
  readonly rowScale: Float64Array;
}

/** One iteration's LP, with all that it was made from. */
export interface Frame extends LpScales {
  readonly layout: Layout;
  readonly site: Site;
  readonly memory: Memory;
  /** How far the LP may move each non-linear variable. */
  readonly stepBound: Float64Array;
  readonly feasibilityTolerance: number;
  readonly pattern: LpPattern;
  readonly lp: Lp;
}

/**
 * The model linearised at a site. Its columns are the variables themselves and not their changes, so
 * that everything linear is the same from one iteration to the next.
 */
export function linearise(
  layout: Layout,
  site: Site,
  memory: Memory,
  stepBound: Float64Array,
  feasibilityTolerance: number,
): Frame {
  const { problem, sign, curved, curvedRows } = layout;
  const { starts, entryRows, nonlinearRow } = problem;
  const { point, gradient, jacobian } = site;
  const pattern = patternAt(layout, site);
  const columnCount = pattern.columnNames.length;
  const objectiveScale = lpObjectiveScale(site.slope, pattern.slackRows.length > 0 ? memory.penalty : 0);
  const scales = new Float64Array(site.rows.length).fill(1);
  const rowScale = new Float64Array(curvedRows.length);
  for (let k = 0; k < curvedRows.length; k++) {
    scales[curvedRows[k]] = rowScale[k] = lpRowScale(memory.rowWeights[curvedRows[k]]);
  }

  const cost = new Float64Array(columnCount);
  const entryValues = new Float64Array(pattern.entryRows.length);
  const constants = site.rows.slice();
  const objectiveWeight = memory.hasRay ? 0 : objectiveScale;
  let constant = site.objective;
  for (let j = 0; j < point.length; j++) {
    cost[j] = objectiveWeight * gradient[j];
    constant -= gradient[j] * point[j];
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      entryValues[e] = scales[entryRows[e]] * jacobian[e];
      constants[entryRows[e]] -= jacobian[e] * point[j];
    }
  }
  pattern.slackRows.forEach((row, k) => {
    cost[point.length + k] = (sign * objectiveScale * memory.penalty * memory.rowWeights[row]) / scales[row];
    entryValues[jacobian.length + k] = pattern.slackSigns[k];
  });

  const rowLower = problem.rowLower.slice();
  const rowUpper = problem.rowUpper.slice();
  const linearConstants = constantsOfLinearRows(layout);
  for (let i = 0; i < rowLower.length; i++) {
    const shift = nonlinearRow[i] ? constants[i] : linearConstants[i];
    rowLower[i] = scales[i] * (rowLower[i] - shift);
    rowUpper[i] = scales[i] * (rowUpper[i] - shift);
  }

  const columnLower = new Float64Array(columnCount);
  const columnUpper = new Float64Array(columnCount).fill(Infinity);
  columnLower.set(problem.lower);
  columnUpper.set(problem.upper);
  if (memory.hasBoundedSlacks) {
    pattern.slackRows.forEach((row, k) => {
      columnUpper[point.length + k] =
        scales[row] * excess(site.rows[row], problem.rowLower[row], problem.rowUpper[row]);
    });
  }
  for (let k = 0; k < curved.length; k++) {
    const j = curved[k];
    columnLower[j] = Math.max(columnLower[j], point[j] - stepBound[k]);
    columnUpper[j] = Math.min(columnUpper[j], point[j] + stepBound[k]);
  }

  const lp: Lp = {
    sense: problem.sense,
    offset: objectiveWeight * constant,
    columnNames: pattern.columnNames,
    cost,
    columnLower,
    columnUpper,
    integer: pattern.integer,
    rowNames: problem.rowNames,
    rowLower,
    rowUpper,
    starts: pattern.starts,
    entryRows: pattern.entryRows,
    entryValues,
  };
  return { layout, site, memory, stepBound, feasibilityTolerance, pattern, lp, objectiveScale, rowScale };
}

/** The LP's duals in the model's units: the change in its objective for each unit of right-hand side. */
export function modelDuals({ curvedRows }: Layout, scales: LpScales, lpDuals: Float64Array): Float64Array {
  const duals = lpDuals.slice();
  for (let i = 0; i < duals.length; i++) duals[i] /= scales.objectiveScale;
  for (let k = 0; k < curvedRows.length; k++) duals[curvedRows[k]] *= scales.rowScale[k];
  return duals;
}

const constantsCache = new WeakMap<Layout, Float64Array>();

/** Taken at the origin, where they are exact. Taken at each point they would differ by rounding error. */
function constantsOfLinearRows(layout: Layout): Float64Array {
  const { problem } = layout;
  const constants =
    constantsCache.get(layout) ?? problem.evaluate(new Float64Array(problem.start.length)).rows;
  constantsCache.set(layout, constants);
  return constants;
}
