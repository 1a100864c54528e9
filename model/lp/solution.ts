import { InputError, unknownName } from '../errors.ts';
import {
  BASIS_STATUS,
  type BasisStatus,
  type Lp,
  type LpOptimum,
  reducedCosts,
  rowActivities,
} from './lp.ts';

export interface ColumnResult {
  readonly name: string;
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
  /** The change in the objective for each unit that the column is pushed up. */
  readonly reducedCost: number;
  /** The change in the objective for each unit added to the lower bound: 0 unless that bound binds. */
  readonly lowerDual: number;
  /** The same for the upper bound. */
  readonly upperDual: number;
  /** Absent with a solver that has no basis. */
  readonly status?: BasisStatus;
}

export interface RowResult {
  readonly name: string;
  readonly activity: number;
  /** The distance from the activity to the nearer bound. */
  readonly slack: number;
  /** The change in the objective for each unit added to the binding bound. */
  readonly dual: number;
  readonly status?: BasisStatus;
}

/** A solved LP, read by name. A name that was not generated is an error. */
export interface Solution {
  readonly sense: Lp['sense'];
  readonly objective: number;
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  column(name: string): ColumnResult;
  row(name: string): RowResult;
}

const STATUS_NAMES = Object.keys(BASIS_STATUS) as BasisStatus[];
const positionCache = new WeakMap<readonly string[], Map<string, number>>();

/** The position of each name. Lists of names are shared between iterations, so this is cached. */
export function positionsOf(names: readonly string[]): ReadonlyMap<string, number> {
  let positions = positionCache.get(names);
  if (!positions) {
    positions = new Map();
    for (let i = 0; i < names.length; i++) positions.set(names[i], i);
    positionCache.set(names, positions);
  }
  return positions;
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, i) => name === b[i]));
}

function positionOf(what: string, name: string, names: readonly string[]): number {
  const position = positionsOf(names).get(name);
  if (position === undefined) throw new InputError(unknownName(what, String(name), names));
  return position;
}

/** Derives the same quantities under the same signs from any solver's optimum. */
export class SolvedLp implements Solution {
  readonly sense: Lp['sense'];
  readonly objective: number;
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  private readonly activities: Float64Array;
  private readonly reduced: Float64Array;

  constructor(
    private readonly lp: Lp,
    private readonly optimum: LpOptimum,
  ) {
    this.sense = lp.sense;
    this.objective = optimum.objective;
    this.columnNames = lp.columnNames;
    this.rowNames = lp.rowNames;
    this.activities = rowActivities(lp, optimum.values);
    this.reduced = reducedCosts(lp, optimum.duals);
  }

  column(name: string): ColumnResult {
    return this.columnAt(positionOf('LP column', name, this.columnNames));
  }

  row(name: string): RowResult {
    return this.rowAt(positionOf('LP row', name, this.rowNames));
  }

  columnAt(j: number): ColumnResult {
    const { lp, optimum } = this;
    const value = optimum.values[j];
    const status = optimum.basis && STATUS_NAMES[optimum.basis.columns[j]];
    const reducedCost = status === 'basic' ? 0 : this.reduced[j];
    // Appendix C of the paper: a bound's dual is the reduced cost where that bound binds, and else 0.
    const pressesDown = lp.sense === 'min' ? reducedCost > 0 : reducedCost < 0;
    const rests = (bound: number) => Math.abs(value - bound) <= 1e-7 * (1 + Math.abs(value));
    return {
      name: this.columnNames[j],
      value,
      lower: lp.columnLower[j],
      upper: lp.columnUpper[j],
      reducedCost,
      lowerDual: pressesDown && rests(lp.columnLower[j]) ? reducedCost : 0,
      upperDual: !pressesDown && rests(lp.columnUpper[j]) ? reducedCost : 0,
      status,
    };
  }

  rowAt(i: number): RowResult {
    const { lp, optimum } = this;
    const activity = this.activities[i];
    const status = optimum.basis && STATUS_NAMES[optimum.basis.rows[i]];
    const held = status === 'lower' || status === 'upper';
    const slack = held ? 0 : Math.min(activity - lp.rowLower[i], lp.rowUpper[i] - activity);
    return { name: this.rowNames[i], activity, slack, dual: optimum.duals[i], status };
  }
}
