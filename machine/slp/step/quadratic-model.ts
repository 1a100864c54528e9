import { BASIS_STATUS, type Basis, type LpOptimum } from '../../../model/lp/lp.ts';
import { clamp } from '../../../model/numbers.ts';
import type { Frame } from '../subproblem/subproblem.ts';
import type { Quadratic } from './qp/descent.ts';
import { HELD, type Polytope, WorkingSet } from './qp/working-set.ts';

const IDLE_SLACK = 1e-12;
const NOISE_MISS = 1e-15;
/** The most line searches in one Newton step: so many, and more for each row and curved column. */
const FEWEST_MOVES = 200;
const MOVES_PER_COLUMN = 3;

/**
 * The LP restated for the Newton step: in changes from the point, which keeps the digits of a short
 * step, with variables in sizes and rows weighted. Its columns are the LP's, then one logical for each row.
 */
export class StepModel {
  readonly polytope: Polytope;
  readonly quadratic: Quadratic;
  /** A pull toward the current point, which picks the shortest of equally good steps. */
  proximity = 0;
  /** The order of magnitude of the costs. */
  readonly slope: number;
  readonly moveLimit: number;
  private readonly firstLogical: number;

  constructor(
    private readonly frame: Frame,
    multipliers: Float64Array,
  ) {
    const { layout, site, memory, pattern } = frame;
    const { problem, curved, sign } = layout;
    const { point, sizes } = site;
    const { rowWeights } = memory;
    const rowCount = rowWeights.length;
    this.firstLogical = pattern.columnNames.length;
    const columnCount = this.firstLogical + rowCount;
    const entryCount = pattern.entryRows.length;

    this.slope = site.slope || memory.penalty;
    this.moveLimit = FEWEST_MOVES + MOVES_PER_COLUMN * (rowCount + curved.length);

    const starts = new Int32Array(columnCount + 1);
    const rows = new Int32Array(entryCount + rowCount);
    const values = new Float64Array(entryCount + rowCount);
    const cost = new Float64Array(columnCount);
    const lower = new Float64Array(columnCount);
    const upper = new Float64Array(columnCount).fill(Infinity);
    starts.set(pattern.starts);
    rows.set(pattern.entryRows);
    values.set(pattern.slackSigns, site.jacobian.length);
    cost.fill(memory.penalty, point.length, this.firstLogical);
    const objectiveWeight = memory.hasRay ? 0 : sign;
    for (let j = 0; j < point.length; j++) {
      cost[j] = objectiveWeight * site.gradient[j] * sizes[j];
      lower[j] = (problem.lower[j] - point[j]) / sizes[j];
      upper[j] = (problem.upper[j] - point[j]) / sizes[j];
      for (let e = starts[j]; e < starts[j + 1]; e++)
        values[e] = site.jacobian[e] * sizes[j] * rowWeights[rows[e]];
    }
    for (let i = 0; i < rowCount; i++) {
      starts[this.firstLogical + i + 1] = entryCount + i + 1;
      rows[entryCount + i] = i;
      values[entryCount + i] = -1;
    }
    this.polytope = { matrix: { starts, rows, values }, rowCount, lower, upper };
    this.boundSteps(1);
    for (let i = 0; i < rowCount; i++) this.boundRow(i, site.rows[i]);

    const hessian = problem.hessian(
      point,
      objectiveWeight,
      multipliers.map((multiplier) => -multiplier),
    );
    const direction = new Float64Array(point.length);
    const product = new Float64Array(point.length);
    const bend = (moves: Float64Array, bent: Float64Array): void => {
      for (let k = 0; k < curved.length; k++) direction[curved[k]] = moves[k] * sizes[curved[k]];
      hessian(direction, product);
      for (let k = 0; k < curved.length; k++) {
        const entry = product[curved[k]] * sizes[curved[k]];
        // A power such as x^1.5 has a slope at zero but no curvature.
        bent[k] = (Number.isFinite(entry) ? entry : 0) + this.proximity * moves[k];
      }
    };
    this.quadratic = { cost, curved, bend };
  }

  /** Bounds each non-linear variable's move by `multiple` times its bound on the whole step. */
  boundSteps(multiple: number): void {
    const { layout, site, memory, stepBound } = this.frame;
    const { problem, curved } = layout;
    for (let k = 0; k < curved.length; k++) {
      const j = curved[k];
      const bound = (multiple * stepBound[k]) / memory.lpShare;
      this.polytope.lower[j] = Math.max(problem.lower[j] - site.point[j], -bound) / site.sizes[j];
      this.polytope.upper[j] = Math.min(problem.upper[j] - site.point[j], bound) / site.sizes[j];
    }
  }

  /** Makes a row's value `level` plus its first-order change. A row that is held at a bound stays on it. */
  boundRow(row: number, level: number, set?: WorkingSet): void {
    const { layout, memory } = this.frame;
    const { lower, upper } = this.polytope;
    const column = this.firstLogical + row;
    const [wasLower, wasUpper] = [lower[column], upper[column]];
    lower[column] = (layout.problem.rowLower[row] - level) * memory.rowWeights[row];
    upper[column] = (layout.problem.rowUpper[row] - level) * memory.rowWeights[row];
    // A miss at the level of rounding error cannot be mended, and would only be priced at the full penalty.
    if (lower[column] > 0 && lower[column] < NOISE_MISS)
      [lower[column], upper[column]] = [0, upper[column] - lower[column]];
    if (upper[column] < 0 && upper[column] > -NOISE_MISS)
      [lower[column], upper[column]] = [lower[column] - upper[column], 0];
    if (!set) return;
    const value = set.values[column];
    if (value === wasLower) set.values[column] = lower[column];
    else if (value === wasUpper) set.values[column] = upper[column];
    else set.values[column] = clamp(value, lower[column], upper[column]);
  }

  /** `gradient`, with the slacks at what the merit function charges and not at the penalty. */
  withCharges(gradient: Float64Array, charges: Float64Array): Float64Array {
    const { pattern, site, memory } = this.frame;
    const costs = gradient.slice();
    pattern.slackRows.forEach((row, k) => {
      costs[site.point.length + k] = charges[row] / memory.rowWeights[row];
    });
    return costs;
  }

  /** The LP's vertex. Its basic columns have yet to be balanced. */
  vertex(optimum: LpOptimum, basis: Basis): WorkingSet {
    const { point, sizes } = this.frame.site;
    const { lower, upper } = this.polytope;
    const values = new Float64Array(lower.length);
    const basic: number[] = [];
    for (let j = 0; j < this.firstLogical; j++) {
      if (basis.columns[j] === BASIS_STATUS.basic) basic.push(j);
      if (j < point.length) values[j] = clamp((optimum.values[j] - point[j]) / sizes[j], lower[j], upper[j]);
    }
    for (let i = 0, j = this.firstLogical; j < values.length; i++, j++) {
      if (basis.rows[i] === BASIS_STATUS.basic) basic.push(j);
      const bound = basis.rows[i] === BASIS_STATUS.upper ? upper[j] : lower[j];
      values[j] = Number.isFinite(bound) ? bound : clamp(0, lower[j], upper[j]);
    }
    return new WorkingSet(this.polytope, values, basic);
  }

  /**
   * A slack that is basic at zero prices its row at the full penalty, where a far lower multiplier may
   * do. The row's logical takes its place, and the price starts from zero. Returns whether any did.
   */
  retireIdleSlacks(set: WorkingSet): boolean {
    const { pattern, site } = this.frame;
    const { values, roles } = set;
    let retired = false;
    for (let position = 0; position < set.head.length; position++) {
      const column = set.head[position];
      if (column < site.point.length || column >= this.firstLogical || values[column] > IDLE_SLACK) continue;
      const logical = this.firstLogical + pattern.slackRows[column - site.point.length];
      if (roles[logical] !== HELD) continue;
      set.exchange(position, logical, 0);
      retired = true;
    }
    return retired;
  }

  /** Moves a working set's point to `fraction` of its distance from the current point. */
  shorten({ values }: WorkingSet, fraction: number): void {
    const { pattern, site } = this.frame;
    const { lower, upper } = this.polytope;
    const origin = new Float64Array(values.length);
    for (let j = this.firstLogical; j < values.length; j++) origin[j] = clamp(0, lower[j], upper[j]);
    pattern.slackRows.forEach((row, k) => {
      origin[site.point.length + k] = Math.max(0, pattern.slackSigns[k] * origin[this.firstLogical + row]);
    });
    for (let j = 0; j < values.length; j++) values[j] = origin[j] + fraction * (values[j] - origin[j]);
  }

  /** A working set's point in the model's own variables, exactly on the bounds that it has reached. */
  pointOf({ values }: WorkingSet): Float64Array {
    const { layout, site } = this.frame;
    const { lower, upper } = layout.problem;
    const point = new Float64Array(site.point.length);
    for (let j = 0; j < point.length; j++) {
      const from = site.point[j];
      const to = from + values[j] * site.sizes[j];
      const rounding = 4 * Number.EPSILON * Math.abs(from);
      if (to <= lower[j] + rounding) point[j] = lower[j];
      else if (to >= upper[j] - rounding) point[j] = upper[j];
      else point[j] = Math.abs(to - from) <= rounding ? from : to;
    }
    return point;
  }

  /** Half the step times the Hessian times the step, without the pull of proximity. */
  curvatureTo(point: Float64Array): number {
    const { layout, site } = this.frame;
    const moves = new Float64Array(layout.curved.length);
    const bent = new Float64Array(moves.length);
    layout.curved.forEach((j, k) => {
      moves[k] = (point[j] - site.point[j]) / site.sizes[j];
    });
    this.quadratic.bend(moves, bent);
    let sum = 0;
    for (let k = 0; k < moves.length; k++) sum += moves[k] * (bent[k] - this.proximity * moves[k]);
    return sum / 2;
  }
}
