import { InputError, unknownName } from '../errors.ts';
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
  /** Declares a column, and returns its name. */
  column(name: string, options?: ColumnOptions): string;
  /** Declares a row over columns by name, and returns its name. */
  row(name: string, terms: Terms, limits: RowLimits): string;
  /** Adds to the coefficient of a column in a row. */
  add(row: string, column: string, coefficient: number): void;
}

/** Rows or columns. A name gets a slot when first mentioned, and its position when declared. */
class Axis {
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  private readonly slots = new Map<string, number>();
  private readonly positions: number[] = [];

  constructor(private readonly noun: 'row' | 'column') {}

  slot(name: string): number {
    let slot = this.slots.get(name);
    if (slot === undefined) {
      slot = this.positions.push(-1) - 1;
      this.slots.set(name, slot);
    }
    return slot;
  }

  declare(name: string, lower: number, upper: number): void {
    if (typeof name !== 'string' || name === '') throw new InputError(`Every ${this.noun} needs a name.`);
    const slot = this.slot(name);
    if (this.positions[slot] >= 0) {
      throw new InputError(`The ${this.noun} "${name}" is declared twice. Give each its own name.`);
    }
    for (const [side, bound, impossible] of [
      ['lower', lower, Infinity],
      ['upper', upper, -Infinity],
    ] as const) {
      if (typeof bound !== 'number' || Number.isNaN(bound) || bound === impossible) {
        throw new InputError(`The ${side} bound of the ${this.noun} "${name}" is ${bound}.`);
      }
    }
    this.positions[slot] = this.names.push(name) - 1;
    this.lower.push(lower);
    this.upper.push(upper);
  }

  /** The position of each slot, once every name that was mentioned has been declared. */
  resolve(): readonly number[] {
    for (const [name, slot] of this.slots) {
      if (this.positions[slot] < 0) throw new InputError(unknownName(this.noun, name, this.names));
    }
    return this.positions;
  }
}

function forEachTerm(terms: Terms, visit: (name: string, coefficient: number) => void): void {
  if (Symbol.iterator in terms) for (const [name, coefficient] of terms) visit(name, coefficient);
  else for (const name of Object.keys(terms)) visit(name, terms[name]);
}

// Models are run without a type check, and a misspelt option would quietly drop a bound.
function checkOptions(owner: string, options: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key)) throw new InputError(`In ${owner}: ${unknownName('option', key, known)}`);
    if (value === undefined)
      throw new InputError(`In ${owner}: "${key}" is undefined. Give it or leave it out.`);
  }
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

  minimise(terms?: Terms, constant?: number): void {
    this.optimise('min', terms, constant);
  }

  maximise(terms?: Terms, constant?: number): void {
    this.optimise('max', terms, constant);
  }

  column(name: string, options: ColumnOptions = {}): string {
    checkOptions(`the column "${name}"`, options, COLUMN_OPTIONS);
    const { cost = 0, lower = 0, upper = Infinity, integer = false, rows } = options;
    this.columns.declare(name, lower, upper);
    this.integer.push(integer ? 1 : 0);
    this.addCost(name, cost);
    if (rows) forEachTerm(rows, (row, coefficient) => this.add(row, name, coefficient));
    return name;
  }

  row(name: string, terms: Terms, limits: RowLimits = {}): string {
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

  finish(): Lp {
    const { rows, columns } = this;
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

  private optimise(sense: Lp['sense'], terms: Terms = {}, constant = 0): void {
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
