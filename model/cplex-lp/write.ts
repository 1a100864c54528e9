import { wholeBounds, withOpenBounds } from '../lp/bounds.ts';
import { claimName, renamings, writableNames } from '../lp/file-names.ts';
import type { Lp } from '../lp/lp.ts';
import { isKeyword } from './headings.ts';
import { CONSTANT_COLUMN, rangeColumn } from './stand-ins.ts';

const LONGEST_NAME = 255;
const LINE_WIDTH = 100;

/** Keeps to what CPLEX, GLPK and HiGHS all take. HiGHS reads the start of "inflow" as a number. */
function writableName(name: string, suffix = ''): string {
  const plain = name
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[^\w!"#$%&(),.?@'{}|~]/gu, '_');
  const misleads = /^(?:$|[\d.,'(]|e\d|inf|nan)/i.test(plain) || isKeyword(plain);
  return `${misleads ? '_' : ''}${plain}`.slice(0, LONGEST_NAME - suffix.length) + suffix;
}

function term(coefficient: number, column: string): string {
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? '-' : '+'} ${size === 1 ? '' : `${size} `}${column}`;
}

function wrapped(parts: readonly string[]): string {
  const lines = [''];
  for (const part of parts) {
    const last = lines.length - 1;
    if (lines[last] !== '' && lines[last].length + part.length >= LINE_WIDTH) lines.push(`   ${part}`);
    else lines[last] += ` ${part}`;
  }
  return lines.join('\n');
}

function boundLine(column: string, lower: number, upper: number): string {
  if (lower === upper) return ` ${column} = ${lower}`;
  if (upper === Infinity) return lower === -Infinity ? ` ${column} free` : ` ${column} >= ${lower}`;
  return ` ${lower === -Infinity ? '-inf' : lower} <= ${column} <= ${upper}`;
}

/** Undefined for a range or a free row, which GLPK has no way to read. */
function rightHandSide(lower: number, upper: number): string | undefined {
  if (lower === upper) return `= ${lower}`;
  if (Number.isFinite(lower) === Number.isFinite(upper)) return undefined;
  return Number.isFinite(lower) ? `>= ${lower}` : `<= ${upper}`;
}

/** An LP in the CPLEX LP format, with every digit. Comments at its head list what had to be written differently. */
export function writeCplexLp(given: Lp, { name = 'LP' }: { readonly name?: string } = {}): string {
  const lp = withOpenBounds(given);
  const rows = writableNames(lp.rowNames, writableName);
  const columns = writableNames(lp.columnNames, writableName);
  const [rowsTaken, columnsTaken] = [new Set(rows), new Set(columns)];
  const notes = [...renamings('row', lp.rowNames, rows), ...renamings('column', lp.columnNames, columns)];
  const costs: string[] = [];
  const bounds: string[] = [];
  const sums = rows.map((): string[] => []);

  columns.forEach((column, j) => {
    if (lp.cost[j] !== 0 || lp.starts[j] === lp.starts[j + 1]) costs.push(term(lp.cost[j], column));
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++)
      sums[lp.entryRows[k]].push(term(lp.entryValues[k], column));
    // GLPK refuses an integer column whose bounds are not whole.
    const [lower, upper] = lp.integer[j] ? wholeBounds(lp, j) : [lp.columnLower[j], lp.columnUpper[j]];
    if (lower !== 0 || upper < Infinity) bounds.push(boundLine(column, lower, upper));
  });
  const constant = claimName(CONSTANT_COLUMN, columnsTaken);
  if (lp.offset !== 0 || columns.length === 0) {
    costs.push(term(lp.offset, constant));
    bounds.push(boundLine(constant, 1, 1));
    notes.push(`The objective's constant is the cost of ${constant}, which is fixed at 1.`);
  }

  // GLPK takes no empty sum, and no LP without a row.
  const filled = (terms: readonly string[]) => (terms.length > 0 ? terms : [term(0, columns[0] ?? constant)]);
  const constraints = rows.map((row, i) => {
    const side = rightHandSide(lp.rowLower[i], lp.rowUpper[i]);
    if (side) return wrapped([`${row}:`, ...filled(sums[i]), side]);
    const range = claimName(rangeColumn(i), columnsTaken);
    bounds.push(boundLine(range, lp.rowLower[i], lp.rowUpper[i]));
    notes.push(`The limits of the row "${row}" are the bounds of ${range}.`);
    return wrapped([`${row}:`, ...sums[i], term(-1, range), '= 0']);
  });
  if (rows.length === 0) constraints.push(wrapped(['no_rows:', ...filled([]), '= 0']));

  const integers = columns.filter((_, j) => lp.integer[j]);
  return [
    ...[writableName(name), ...notes].map((note) => `\\ ${note}`),
    lp.sense === 'max' ? 'Maximize' : 'Minimize',
    wrapped([`${claimName('OBJ', rowsTaken)}:`, ...filled(costs)]),
    'Subject To',
    ...constraints,
    ...(bounds.length > 0 ? ['Bounds', ...bounds] : []),
    ...(integers.length > 0 ? ['Generals', wrapped(integers)] : []),
    'End\n',
  ].join('\n');
}
