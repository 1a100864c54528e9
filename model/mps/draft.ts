import { unknownName } from '../errors.ts';
import { assemble } from '../lp/assemble.ts';
import type { Lp } from '../lp/lp.ts';
import { type LpReading, MAX_NAMES } from '../lp/reading.ts';
import { CardFault, misshapen, numberIn } from './cards.ts';
import { applyBound, BOUND_TYPES, BOUNDS_WITH_VALUE, boundIn, boundsOf, type MpsColumn } from './columns.ts';
import { mpsNumber } from './numbers.ts';
import { limitsOf, type MpsRow, ROW_TYPES } from './rows.ts';
import type { WriterHabits } from './writers.ts';

/** Builds an LP from the data lines of each section, and refuses whatever it would have to guess at. */
export class MpsDraft {
  private sense?: Lp['sense'];
  private objectiveName?: string;
  private objective?: MpsRow;
  private readonly rows = new Map<string, MpsRow>();
  private readonly columns = new Map<string, MpsColumn>();
  private readonly entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  private readonly setNames = new Map<string, string>();
  private amongIntegers = false;
  private readonly notices = new Set<string>();
  private lastColumn?: string;

  /** Whether an indented line that starts with * is data. Xpress has such names, and people indent comments. */
  takesStarred(section: string, fields: readonly string[]): boolean {
    const isNumber = (k: number): boolean => !Number.isNaN(mpsNumber(fields[k] ?? ''));
    const startsWithName = [3, 5].includes(fields.length) && (this.rows.has(fields[1]) || isNumber(2));
    const isData =
      ['COLUMNS', 'RHS', 'RANGES'].includes(section) &&
      /[^*]/.test(fields[0]) &&
      (startsWithName || (this.rows.has(fields[0]) && isNumber(1)));
    if (isData) this.notices.add('Indented lines that start with * were taken as data, and not as comments.');
    return isData;
  }

  /** A line whose name is left blank goes on with the column before. */
  continued(fields: readonly string[]): readonly string[] {
    return fields.length % 2 === 0 && this.lastColumn !== undefined ? [this.lastColumn, ...fields] : fields;
  }

  OBJSENSE(fields: readonly string[]): void {
    const word = /^(MIN|MAX)(?:IMI[SZ]E)?$/.exec(fields.join(' ').toUpperCase());
    if (!word) throw new CardFault(`OBJSENSE must be MIN or MAX, not "${fields.join(' ')}".`);
    if (this.sense) throw new CardFault('OBJSENSE is given twice. Keep one.');
    this.sense = word[1] === 'MAX' ? 'max' : 'min';
  }

  OBJNAME(fields: readonly string[]): void {
    if (this.rows.size > 0 || this.objectiveName) throw new CardFault('OBJNAME must come once, before ROWS.');
    this.objectiveName = fields.join(' ');
  }

  ROWS(fields: readonly string[]): void {
    if (fields.length !== 2)
      throw misshapen('A line in ROWS must be a type and a name, such as "L LIMIT".', fields);
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (!ROW_TYPES.includes(type))
      throw new CardFault(`"${fields[0]}" is not a type of row. Use N, E, L or G.`);
    if (this.rows.has(name))
      throw new CardFault(`The row "${name}" is declared twice. Give each its own name.`);
    const isObjective = type === 'N' && !this.objective && name === (this.objectiveName ?? name);
    const row = this.addRow(name, type, isObjective);
    if (isObjective) this.objective = row;
  }

  COLUMNS(fields: readonly string[]): void {
    if (fields.length === 3 && /^(['"]?)MARKER\1$/i.test(fields[1]) && !this.rows.has(fields[1])) {
      this.marker(fields[2]);
      return;
    }
    if (fields.length !== 3 && fields.length !== 5) {
      throw misshapen(
        'A line in COLUMNS must be a column, then one or two pairs of a row and a number.',
        fields,
      );
    }
    const column = this.columns.get(fields[0]) ?? this.addColumn(fields[0], this.amongIntegers);
    if (column.position !== this.columns.size - 1 || column.integer !== this.amongIntegers) {
      throw new CardFault(`The column "${column.name}" has appeared before. Keep its lines together.`);
    }
    this.lastColumn = column.name;
    for (let k = 1; k < fields.length; k += 2) {
      const row = this.row(fields[k]);
      const value = numberIn(fields[k + 1], { finite: true });
      if (row.lastColumn === column.position) {
        throw new CardFault(
          `The column "${column.name}" has two entries in the row "${row.name}". Keep one.`,
        );
      }
      row.lastColumn = column.position;
      if (row === this.objective) column.cost = value;
      else this.addEntry(row, column, value);
    }
  }

  RHS(fields: readonly string[]): void {
    this.rowNumbers('RHS', fields);
  }

  RANGES(fields: readonly string[]): void {
    this.rowNumbers('RANGES', fields);
  }

  BOUNDS([given, ...fields]: readonly string[]): void {
    const type = given.toUpperCase();
    if (!BOUND_TYPES.includes(type)) {
      throw new CardFault(`"${given}" is not a type of bound. Use one of ${BOUND_TYPES.join(', ')}.`);
    }
    // The set's name may be left out, and a type that needs no number may still have one.
    const needsValue = BOUNDS_WITH_VALUE.includes(type);
    const endsInColumn = this.columns.has(fields[1]) && !(needsValue && this.columns.has(fields[0]));
    const hasSet =
      fields.length === 3 || (fields.length === 2 && (endsInColumn || !this.columns.has(fields[0])));
    const [name, text] = fields.slice(hasSet ? 1 : 0);
    if (name === undefined || fields.length > 3 || (needsValue && text === undefined)) {
      const rest = needsValue ? 'a known column and a number' : 'and a column';
      throw misshapen(`This bound must be ${type}, the name of a set, ${rest}.`, [given, ...fields]);
    }
    const column = this.columns.get(name);
    if (!column) throw new CardFault(unknownName('column', name, this.columns.keys()));
    if (hasSet) this.checkSet('BOUNDS', fields[0]);
    applyBound(column, type, text === undefined ? 0 : boundIn(text));
  }

  /** Checks what must hold by the end of a section. */
  close(section: string): void {
    if (section === 'OBJSENSE' && !this.sense) throw new CardFault('OBJSENSE needs MIN or MAX after it.');
    if (section === 'ROWS' && this.objectiveName !== undefined && !this.objective) {
      throw new CardFault(`OBJNAME names "${this.objectiveName}", but ROWS has no N row of that name.`);
    }
    if (this.amongIntegers) {
      this.notices.add(
        "An 'INTORG' marker has no 'INTEND', so all the columns after it were taken as integers.",
      );
    }
  }

  finish(habits: WriterHabits): LpReading {
    const { entries, notices } = this;
    const rows = [...this.rows.values()]
      .filter((row) => row !== this.objective)
      .map((row) => {
        const [lower, upper] = limitsOf(row);
        return { name: row.name, lower, upper };
      });
    const columns = [...this.columns.values()].map((column) => {
      const [lower, upper] = boundsOf(column, notices);
      return { ...column, lower, upper };
    });
    const sense = this.sense ?? this.unstatedSense(habits);
    return assemble({ sense, offset: this.constant(habits), rows, columns, entries, notices });
  }

  private unstatedSense({ maximises, isGlpk }: WriterHabits): Lp['sense'] {
    if (maximises) {
      this.notices.add(
        'The objective was maximised, as the comment *SENSE:Maximize says. Most readers would minimise it.',
      );
    } else if (isGlpk) {
      this.notices.add(
        'GLPK writes no sense in an MPS file, so the objective was minimised. To maximise it, add the line "OBJSENSE MAX" before ROWS.',
      );
    }
    return maximises ? 'max' : 'min';
  }

  private constant({ isGlpk }: WriterHabits): number {
    const side = boundIn(this.objective?.RHS ?? '0');
    if (side === 0) return 0;
    const constant = isGlpk ? side : -side;
    const sign = isGlpk ? ', with the sign that GLPK gives it' : '';
    this.notices.add(
      `The objective includes a constant of ${constant}, from the right-hand side of its row${sign}.`,
    );
    return constant;
  }

  private row(name: string): MpsRow {
    const row = this.rows.get(name);
    if (!row) throw new CardFault(unknownName('row', name, this.rows.keys()));
    return row;
  }

  private addRow(name: string, type: string, isObjective = false): MpsRow {
    if (this.rows.size === MAX_NAMES) throw new CardFault(`There are more than ${MAX_NAMES} rows.`);
    const row = { name, type, position: isObjective ? -1 : this.rows.size - (this.objective ? 1 : 0) };
    this.rows.set(name, row);
    return row;
  }

  private addColumn(name: string, integer: boolean): MpsColumn {
    if (this.columns.size === MAX_NAMES) throw new CardFault(`There are more than ${MAX_NAMES} columns.`);
    const column = { name, position: this.columns.size, cost: 0, integer };
    this.columns.set(name, column);
    return column;
  }

  private addEntry(row: MpsRow, column: MpsColumn, value: number): void {
    this.entries.rows.push(row.position);
    this.entries.columns.push(column.position);
    this.entries.values.push(value);
  }

  private marker(text: string): void {
    const expected = this.amongIntegers ? 'INTEND' : 'INTORG';
    if (text.replace(/['"]/g, '').toUpperCase() !== expected) {
      throw new CardFault(`The marker here must be '${expected}', not ${text}.`);
    }
    this.amongIntegers = !this.amongIntegers;
  }

  private rowNumbers(section: 'RHS' | 'RANGES', fields: readonly string[]): void {
    if (
      fields.length < 2 ||
      fields.length > 5 ||
      (fields.length === 2 && this.rows.has(fields[1]) && !this.rows.has(fields[0]))
    ) {
      throw misshapen(
        `A line in ${section} must be a set, then one or two pairs of a row and a number.`,
        fields,
      );
    }
    const first = fields.length % 2;
    for (let k = first; k < fields.length; k += 2) {
      const row = this.row(fields[k]);
      if (row[section] !== undefined)
        throw new CardFault(`The row "${row.name}" is in ${section} twice. Keep one.`);
      if (section === 'RANGES' && row.type === 'N')
        throw new CardFault(`The N row "${row.name}" cannot have a range.`);
      if (!Number.isFinite(boundIn(fields[k + 1])) && row === this.objective) {
        throw new CardFault("The objective's constant must be finite.");
      }
      row[section] = fields[k + 1];
      limitsOf(row);
    }
    if (first === 1) this.checkSet(section, fields[0]);
  }

  // Many readers pass over every set but the first, so that a slip in its name drops a line unseen.
  private checkSet(section: string, name: string): void {
    const first = this.setNames.get(section) ?? name;
    if (first !== name) {
      throw new CardFault(
        `${section} has a second set, "${name}", after "${first}". Keep one set, under one name.`,
      );
    }
    this.setNames.set(section, name);
  }
}
