import { assemble, type StatedLp } from '../lp/assemble.ts';
import { claimName } from '../lp/file-names.ts';
import type { Lp } from '../lp/lp.ts';
import { type LpReading, MAX_NAMES } from '../lp/reading.ts';
import type { Expression, Relation } from './expressions.ts';
import type { Scanner, Token } from './scanner.ts';
import { withoutStandIns } from './stand-ins.ts';

/** A bound is undefined until it is given. */
interface Limits {
  lower?: number;
  upper?: number;
}

interface Row extends Limits {
  readonly name?: string;
}

interface Column extends Limits {
  readonly position: number;
  readonly firstSeen: Token;
  /** Whether the objective or a row has it. */
  used: boolean;
  cost: number;
  general?: boolean;
  binary?: boolean;
  semi?: boolean;
}

const SIDES = { '<=': ['upper'], '>=': ['lower'], '=': ['lower', 'upper'] } as const;

/** Builds an LP from the statements of a file. A column exists from its first mention. */
export class CplexDraft {
  readonly columns = new Map<string, Column>();
  readonly notices = new Set<string>();
  sense: Lp['sense'] = 'min';
  offset = 0;
  private readonly rows: Row[] = [];
  private readonly rowNames = new Set<string>();
  private readonly entries: StatedLp['entries'] = { rows: [], columns: [], values: [] };
  private readonly noticed = new Set<string>();

  constructor(private readonly scanner: Scanner) {}

  column(name: Token): Column {
    let column = this.columns.get(name.text);
    if (!column) {
      if (this.columns.size === MAX_NAMES)
        throw this.scanner.fault(`There are more than ${MAX_NAMES} columns.`);
      column = { position: this.columns.size, firstSeen: name, used: false, cost: 0 };
      this.columns.set(name.text, column);
    }
    return column;
  }

  objective(start: Token, sum: Expression): void {
    this.offset += this.constantOf(start, sum);
    for (const [name, cost] of sum.terms) this.usedColumn(name).cost += cost;
  }

  row(start: Token, name: string | undefined, sum: Expression, limits: [Relation, number][]): void {
    const { scanner, rows, entries } = this;
    if (rows.length === MAX_NAMES) throw scanner.fault(`There are more than ${MAX_NAMES} rows.`);
    if (name !== undefined && this.rowNames.has(name))
      throw scanner.fault(`The row "${name}" is declared twice. Give each its own name.`, start);
    if (name !== undefined) this.rowNames.add(name);
    for (const [column, value] of sum.terms) {
      entries.rows.push(rows.length);
      entries.columns.push(this.usedColumn(column).position);
      entries.values.push(value);
    }
    const row: Row = { name };
    for (const [relation, value] of limits)
      this.limit(start, row, relation, value - this.constantOf(start, sum));
    rows.push(row);
  }

  bound(name: Token, relation: Relation, value: number): void {
    const column = this.column(name);
    if (SIDES[relation].some((side) => Number.isFinite(column[side]) && column[side] !== value))
      this.notice('Where a bound is given twice, the later one was taken', name);
    this.limit(name, column, relation, value);
  }

  finish(): LpReading {
    const { sense, offset, entries, notices } = this;
    const rows = this.rows.map(({ name, lower = -Infinity, upper = Infinity }, i) => ({
      name: name ?? claimName(`c${i + 1}`, this.rowNames),
      lower,
      upper,
    }));
    const columns = [...this.columns].map(([name, column]) => {
      this.checkMention(column);
      const { cost, general = false, binary = false, semi } = column;
      return { name, cost, ...this.boundsOf(column), integer: general || binary, semiContinuous: semi };
    });
    return assemble(withoutStandIns({ sense, offset, rows, columns, entries, notices }));
  }

  private usedColumn(name: Token): Column {
    const column = this.column(name);
    column.used = true;
    return column;
  }

  private constantOf(start: Token, { constant = 0 }: Expression): number {
    if (Number.isFinite(constant)) return constant;
    throw this.scanner.fault('A number in this sum is not finite.', start);
  }

  private limit(place: Token, limits: Limits, relation: Relation, value: number): void {
    for (const side of SIDES[relation]) {
      if (value === (side === 'lower' ? Infinity : -Infinity))
        throw this.scanner.fault(`The ${side} bound here cannot be ${value}.`, place);
      limits[side] = value;
    }
  }

  /** A slip in a name makes a new column, and so would drop a bound unseen. */
  private checkMention({ used, firstSeen }: Column): void {
    if (!used) this.notice('Columns that are in no row and not in the objective were kept', firstSeen);
    if (/\/[\d.]+$/.test(firstSeen.text))
      this.notice('The format has no division, so a / was taken as part of a name', firstSeen);
  }

  private boundsOf({ lower, upper, binary, semi, firstSeen }: Column): Required<Limits> {
    if (lower === undefined && upper !== undefined && upper < 0) {
      if (semi)
        throw this.scanner.fault(
          `Give the semi-continuous column "${firstSeen.text}" a lower bound.`,
          firstSeen,
        );
      this.notice('Columns with only a negative upper bound kept their lower bound of 0', firstSeen);
    }
    const bounds = { lower: lower ?? 0, upper: upper ?? Infinity };
    if (!binary) return bounds;
    if (bounds.lower > 0 || bounds.upper < 1)
      this.notice('Binary columns kept their narrower bounds', firstSeen);
    return { lower: Math.max(bounds.lower, 0), upper: Math.min(bounds.upper, 1) };
  }

  /** Says each thing once, with its first example. */
  private notice(what: string, { text, line }: Token): void {
    if (!this.noticed.has(what)) this.notices.add(`${what}, such as "${text}" on line ${line}.`);
    this.noticed.add(what);
  }
}
