import { NO_BOUND, withOpenBounds } from './bounds.ts';
import { compressColumns } from './compress.ts';
import { claimName } from './file-names.ts';
import type { Lp } from './lp.ts';
import type { LpReading } from './reading.ts';

export interface StatedRow {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
}

export interface StatedColumn extends StatedRow {
  readonly cost: number;
  readonly integer: boolean;
  /** May be 0 as well as within its bounds. */
  readonly semiContinuous?: boolean;
}

/** An LP as a file states it. */
export interface StatedLp extends Pick<Lp, 'sense' | 'offset'> {
  readonly rows: StatedRow[];
  readonly columns: StatedColumn[];
  readonly entries: { readonly rows: number[]; readonly columns: number[]; readonly values: number[] };
  readonly notices: Set<string>;
}

/**
 * A semi-continuous column lies between its bounds times a new column of 0 or 1. With no upper bound, the
 * new column is any whole number k, and the stretches from k to 2k times the lower bound leave no gap.
 */
function addSwitches({ rows, columns, entries, notices }: StatedLp): void {
  const gapped = [...columns.keys()].filter(
    (j) => columns[j].semiContinuous && (columns[j].lower > 0 || columns[j].upper < 0),
  );
  if (gapped.length === 0) return;
  notices.add('Each semi-continuous column NAME was given an integer column NAME.on and two rows.');
  const [rowNames, columnNames] = [rows, columns].map((all) => new Set(all.map(({ name }) => name)));
  for (const j of gapped) {
    const { name, lower, upper } = columns[j];
    const factors = {
      lower: lower > -NO_BOUND ? lower : 2 * upper,
      upper: upper < NO_BOUND ? upper : 2 * lower,
    };
    const most = lower > -NO_BOUND && upper < NO_BOUND ? 1 : Infinity;
    const on = columns.length;
    columns.push({
      name: claimName(`${name}.on`, columnNames),
      lower: 0,
      upper: most,
      cost: 0,
      integer: true,
    });
    for (const side of ['lower', 'upper'] as const) {
      entries.rows.push(rows.length, rows.length);
      entries.columns.push(j, on);
      entries.values.push(1, -factors[side]);
      rows.push({
        name: claimName(`${name}.${side}`, rowNames),
        lower: -Infinity,
        upper: Infinity,
        [side]: 0,
      });
    }
    columns[j] = { ...columns[j], lower: Math.min(lower, 0), upper: Math.max(upper, 0) };
  }
}

/** The last step of reading a file of any format. It adds to what it is given. */
export function assemble(stated: StatedLp): LpReading {
  addSwitches(stated);
  const { sense, offset, rows, columns, entries, notices } = stated;
  const lp = withOpenBounds({
    sense,
    offset,
    columnNames: columns.map(({ name }) => name),
    cost: Float64Array.from(columns, ({ cost }) => cost),
    columnLower: Float64Array.from(columns, ({ lower }) => lower),
    columnUpper: Float64Array.from(columns, ({ upper }) => upper),
    integer: Uint8Array.from(columns, ({ integer }) => Number(integer)),
    rowNames: rows.map(({ name }) => name),
    rowLower: Float64Array.from(rows, ({ lower }) => lower),
    rowUpper: Float64Array.from(rows, ({ upper }) => upper),
    ...compressColumns(rows.length, columns.length, entries),
  });
  return { lp, notices: [...notices] };
}
