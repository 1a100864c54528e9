import { BASIS_STATUS, type Basis, type Lp } from '../../model/lp/lp.ts';
import { writeMps } from '../../model/mps/write.ts';
import type { Unsolved, Vertex } from './back-end.ts';
import { restingStatus } from './warm-start.ts';

/** GLPK's letter for each `BASIS_STATUS` code. It also writes `s`, for a fixed variable. */
const LETTERS = 'lbuf';

/** The positions of the rows that glpsol keeps: it drops those with no bounds as it reads. */
function keptRows(lp: Lp): number[] {
  return [...lp.rowNames.keys()].filter((i) => lp.rowLower[i] > -Infinity || lp.rowUpper[i] < Infinity);
}

/** glpsol reads no OBJSENSE, takes the constant with the other sign, and needs none of the model's names. */
export function problemFile(lp: Lp): string {
  return writeMps({
    ...lp,
    sense: 'min',
    offset: 0,
    columnNames: lp.columnNames.map((_, j) => `C${j + 1}`),
    rowNames: lp.rowNames.map((_, i) => `R${i + 1}`),
  });
}

/** GLPK insists on one basic variable for each row. Rows make up a shortage, and columns give way. */
function completed(lp: Lp, basis: Basis, kept: readonly number[]): Basis {
  const { basic, lower } = BASIS_STATUS;
  const columns = basis.columns.slice();
  const rows = basis.rows.slice();
  const held = kept.filter((i) => rows[i] !== basic);
  const unmatchedRows = new Set(held);
  // Pairing each basic column with a row that it enters leaves over those likeliest to make it singular.
  const unmatchedColumns = [...columns.keys()].filter((j) => {
    if (columns[j] !== basic) return false;
    return !lp.entryRows.subarray(lp.starts[j], lp.starts[j + 1]).some((i) => unmatchedRows.delete(i));
  });
  const surplus = unmatchedColumns.length - unmatchedRows.size;
  for (const j of unmatchedColumns.slice(0, Math.max(0, surplus))) columns[j] = lower;
  for (const i of [...unmatchedRows].slice(0, Math.max(0, -surplus))) rows[i] = basic;
  return { columns, rows };
}

/** A basis in the form of a solution file, which is how glpsol takes one. */
export function basisFile(lp: Lp, basis: Basis): string {
  const kept = keptRows(lp);
  const { columns, rows } = completed(lp, basis, kept);
  const letter = (status: number, lower: number, upper: number): string =>
    LETTERS[status === BASIS_STATUS.basic ? status : restingStatus(lower, upper, status)];
  return [
    `s bas ${kept.length} ${columns.length} u u 0`,
    ...kept.map((i, k) => `i ${k + 1} ${letter(rows[i], lp.rowLower[i], lp.rowUpper[i])} 0 0`),
    ...Array.from(
      columns,
      (status, j) => `j ${j + 1} ${letter(status, lp.columnLower[j], lp.columnUpper[j])} 0 0`,
    ),
    'e o f\n',
  ].join('\n');
}

/** Undefined when the file leaves the status open. */
export function readSolutionFile(
  lp: Lp,
  text: string,
): (Vertex & { status: 'optimal' }) | Unsolved | undefined {
  const kept = keptRows(lp);
  const records = text.split(/\r?\n/).map((line) => line.split(' '));
  const [, kind, , , primal, dual] = records.find(([tag]) => tag === 's') ?? [];
  if (primal === 'n') return { status: 'infeasible' };
  if (kind === 'bas' && dual === 'n') return { status: primal === 'f' ? 'unbounded' : 'no-optimum' };
  if (kind === 'mip' ? primal !== 'o' && primal !== 'f' : primal !== 'f' || dual !== 'f') return undefined;

  const rowRecords = records.filter(([tag]) => tag === 'i');
  const columnRecords = records.filter(([tag]) => tag === 'j');
  if (rowRecords.length !== kept.length || columnRecords.length !== lp.columnNames.length) {
    throw new Error('its solution does not have the rows and columns of the LP.');
  }
  const duals = new Float64Array(lp.rowNames.length);
  if (kind === 'mip') {
    const values = Float64Array.from(columnRecords, (record) => Number(record[2]));
    // Only its time limit stops a search at a point that is merely feasible.
    return primal === 'o' ? { status: 'optimal', values, duals } : { status: 'time-limit', values };
  }
  const statusOf = (record: string[]): number => Math.max(BASIS_STATUS.lower, LETTERS.indexOf(record[2]));
  const rows = new Uint8Array(duals.length).fill(BASIS_STATUS.basic);
  rowRecords.forEach((record, k) => {
    rows[kept[k]] = statusOf(record);
    duals[kept[k]] = Number(record[4]);
  });
  const columns = Uint8Array.from(columnRecords, statusOf);
  // The file has 15 digits, so a column at a bound takes the bound's own value.
  const values = Float64Array.from(columnRecords, (record, j) => {
    if (columns[j] === BASIS_STATUS.lower) return lp.columnLower[j];
    return columns[j] === BASIS_STATUS.upper ? lp.columnUpper[j] : Number(record[3]);
  });
  return { status: 'optimal', values, duals, basis: { columns, rows } };
}
