import { InputError } from '../errors.ts';
import { Axis, checkOptions } from './axis.ts';
import { compressColumns } from './compress.ts';
import type { Lp } from './lp.ts';

/** Coefficients by name: a record, or `[name, coefficient]` pairs, in which a repeated name adds up. */
export type Terms = { readonly [name: string]: number } | Iterable<readonly [string, number]>;

export interface ColumnOptions {
  /** The coefficient in the objective. Default 0. */
  readonly cost?: number;
  /** Default 0. Use `-Infinity` for a free column. */
  readonly lower?: number;
  /** Default `Infinity`. */
  readonly upper?: number;
  readonly integer?: boolean;
  /** Coefficients by row name, for models that are easier to state column by column. */
  readonly rows?: Terms;
}

/** Give `atLeast` and `atMost` together for a range. */
export interface RowLimits {
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly equals?: number;
}

/** What a model's `generate` step writes its LP with. Rows and columns may be declared in any order. */
export interface LpBuilder {
  /** The default. Terms and the constant add to the columns' own `cost`. */
  minimise(terms?: Terms, constant?: number): void;
  maximise(terms?: Terms, constant?: number): void;
  readonly minimize: LpBuilder['minimise'];
  readonly maximize: LpBuilder['maximise'];
  /** Declares a column, and returns its name. */
  column(name: string, options?: ColumnOptions): string;
  /** Declares a row over columns by name, and returns its name. */
  row(name: string, terms: Terms, limits: RowLimits): string;
  /** Adds to the coefficient of a column in a row. */
  add(row: string, column: string, coefficient: number): void;
}

function forEachTerm(terms: Terms, visit: (name: string, coefficient: number) => void): void {
  if (Symbol.iterator in terms) for (const [name, coefficient] of terms) visit(name, coefficient);
  else for (const name of Object.keys(terms)) visit(name, terms[name]);
}

const COLUMN_OPTIONS = ['cost', 'lower', 'upper', 'integer', 'rows'];
const ROW_LIMITS = ['atLeast', 'atMost', 'equals'];

export class LpDraft implements LpBuilder {
  private sense: Lp['sense'] = 'min';
  private offset = 0;
  private readonly rows = new Axis('row');
  private readonly columns = new Axis('column');
  private readonly integer: number[] = [];
  private readonly costs: [slot: number, cost: number][] = [];
  private readonly entryRows: number[] = [];
  private readonly entryColumns: number[] = [];
  private readonly entryValues: number[] = [];
  private readonly hasOwnLower: boolean[] = [];
  private readonly needOwnLower = new Map<string, string>();
  private finished = false;

  readonly minimize = this.minimise;
  readonly maximize = this.maximise;

  minimise(terms?: Terms, constant?: number): void {
    this.optimise('min', terms, constant);
  }

  maximise(terms?: Terms, constant?: number): void {
    this.optimise('max', terms, constant);
  }

  column(name: string, options: ColumnOptions = {}): string {
    this.checkOpen();
    checkOptions(`the column "${name}"`, options, COLUMN_OPTIONS);
    const { cost = 0, lower = 0, upper = Infinity, integer = false, rows } = options;
    this.columns.declare(name, lower, upper);
    this.integer.push(integer ? 1 : 0);
    this.hasOwnLower.push(options.lower !== undefined);
    this.addCost(name, cost);
    if (rows) forEachTerm(rows, (row, coefficient) => this.add(row, name, coefficient));
    return name;
  }

  row(name: string, terms: Terms, limits: RowLimits = {}): string {
    this.checkOpen();
    checkOptions(`the row "${name}"`, limits, ROW_LIMITS);
    const { equals, atLeast = equals ?? -Infinity, atMost = equals ?? Infinity } = limits;
    const given = Object.keys(limits).length;
    if (given === 0 || (equals !== undefined && given > 1)) {
      throw new InputError(
        `The row "${name}" needs either "equals", or one or both of "atLeast" and "atMost".`,
      );
    }
    if (equals === null) throw new InputError(`The right-hand side of the row "${name}" is null.`);
    this.rows.declare(name, atLeast, atMost);
    forEachTerm(terms, (column, coefficient) => this.add(name, column, coefficient));
    return name;
  }

  add(row: string, column: string, coefficient: number): void {
    this.checkOpen();
    if (!Number.isFinite(coefficient)) {
      throw new InputError(`The coefficient of "${column}" in the row "${row}" is ${coefficient}.`);
    }
    const rowSlot = this.rows.slot(row);
    const columnSlot = this.columns.slot(column);
    if (coefficient === 0) return;
    this.entryRows.push(rowSlot);
    this.entryColumns.push(columnSlot);
    this.entryValues.push(coefficient);
  }

  /** Refuses the LP with `complaint` if this column is left with the default lower bound. */
  needsLowerBound(column: string, complaint: string): void {
    this.needOwnLower.set(column, complaint);
  }

  finish(): Lp {
    this.finished = true;
    const { rows, columns } = this;
    for (const [column, complaint] of this.needOwnLower)
      if (this.hasOwnLower[columns.names.indexOf(column)] === false) throw new InputError(complaint);
    const rowAt = rows.resolve();
    const columnAt = columns.resolve();
    const cost = new Float64Array(columns.names.length);
    for (const [slot, amount] of this.costs) cost[columnAt[slot]] += amount;
    return {
      sense: this.sense,
      offset: this.offset,
      columnNames: columns.names,
      cost,
      columnLower: Float64Array.from(columns.lower),
      columnUpper: Float64Array.from(columns.upper),
      integer: Uint8Array.from(this.integer),
      rowNames: rows.names,
      rowLower: Float64Array.from(rows.lower),
      rowUpper: Float64Array.from(rows.upper),
      ...compressColumns(rows.names.length, columns.names.length, {
        rows: this.entryRows.map((slot) => rowAt[slot]),
        columns: this.entryColumns.map((slot) => columnAt[slot]),
        values: this.entryValues,
      }),
    };
  }

  private checkOpen(): void {
    if (!this.finished) return;
    throw new InputError(
      'The LP was written to after "generate" had returned, so it was solved without that part. ' +
        'Await all that the step starts: forEach does not wait for an async function.',
    );
  }

  private optimise(sense: Lp['sense'], terms: Terms = {}, constant = 0): void {
    this.checkOpen();
    if (!Number.isFinite(constant)) throw new InputError(`The objective's constant is ${constant}.`);
    this.sense = sense;
    this.offset += constant;
    forEachTerm(terms, (column, cost) => this.addCost(column, cost));
  }

  private addCost(column: string, cost: number): void {
    if (!Number.isFinite(cost)) throw new InputError(`The cost of the column "${column}" is ${cost}.`);
    this.costs.push([this.columns.slot(column), cost]);
  }
}
