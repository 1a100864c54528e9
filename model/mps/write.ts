import { claimName, renamings, unusedName, writableNames } from '../lp/file-names.ts';
import type { Lp } from '../lp/lp.ts';
import { type MpsForm, writableName } from './names.ts';
import { exactSum, exactText } from './numbers.ts';

export interface MpsOptions {
  /** For the NAME line. */
  readonly name?: string;
  /** Default `free`. */
  readonly form?: MpsForm;
}

const NUMBER_WIDTH = 12;

interface RowCard {
  readonly type: 'N' | 'E' | 'L' | 'G';
  readonly side: number;
  readonly range?: number | string;
}

function rowCard(lower: number, upper: number): RowCard {
  if (lower === upper) return { type: 'E', side: lower };
  if (lower === -Infinity) return upper === Infinity ? { type: 'N', side: 0 } : { type: 'L', side: upper };
  if (upper === Infinity || lower > upper) return { type: 'G', side: lower };
  // The width is measured from the end nearer zero, whose digits it could not carry.
  const fromLower = Math.abs(lower) <= Math.abs(upper);
  const [side, other] = fromLower ? [lower, upper] : [upper, lower];
  const width = exactSum(String(upper), -1, String(lower));
  const roundedIsEnough = Number(exactSum(String(side), fromLower ? 1 : -1, String(Number(width)))) === other;
  return { type: fromLower ? 'G' : 'L', side, range: roundedIsEnough ? Number(width) : width };
}

function boundCards(lower: number, upper: number, integer: boolean): [type: string, value?: number][] {
  if (lower === upper) return [['FX', lower]];
  if (lower === -Infinity && upper === Infinity) return [['FR']];
  const cards: [string, number?][] = [];
  // Readers differ on the default bounds of an integer column, and of one with a negative upper bound.
  if (lower === -Infinity) cards.push(['MI']);
  else if (lower !== 0 || upper < 0) cards.push(['LO', lower]);
  if (upper < Infinity) cards.push(['UP', upper]);
  else if (integer) cards.push(['PL']);
  return cards;
}

/** MPS cannot give one row a lower bound above its upper, so the upper bound gets a row of its own. */
function crossedRowTwins(lp: Lp): Map<number, string> {
  const twins = new Map<number, string>();
  const taken = new Set(lp.rowNames);
  lp.rowNames.forEach((name, i) => {
    if (lp.rowLower[i] > lp.rowUpper[i]) twins.set(i, claimName(`${name}.upper`, taken));
  });
  return twins;
}

/** An LP as an MPS file, with every digit. Comments at its head list what had to be written differently. */
export function writeMps(lp: Lp, { name = 'LP', form = 'free' }: MpsOptions = {}): string {
  const twins = crossedRowTwins(lp);
  const rowNames = [...lp.rowNames, ...twins.values()];
  const spell = (given: string, suffix?: string): string => writableName(given, form, suffix);
  const rows = writableNames(rowNames, spell);
  const columns = writableNames(lp.columnNames, spell);
  const objective = unusedName('OBJ', new Set(rows));
  const rowCards = lp.rowNames.map((_, i) => rowCard(lp.rowLower[i], lp.rowUpper[i]));
  const twinOf = new Map<number, number>();
  const notes = [...renamings('row', rowNames, rows), ...renamings('column', lp.columnNames, columns)];
  for (const i of twins.keys()) {
    const twin = rowCards.push(rowCard(-Infinity, lp.rowUpper[i])) - 1;
    twinOf.set(i, twin);
    notes.push(`The bounds of the row "${rows[i]}" cross, so its upper bound is the row "${rows[twin]}".`);
  }

  let overflows = false;
  const card = (type: string, first: string, second = '', value: number | string = ''): string => {
    const text =
      typeof value === 'string' ? value : exactText(value, form === 'fixed' ? NUMBER_WIDTH : Infinity);
    overflows ||= form === 'fixed' && text.length > NUMBER_WIDTH;
    return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${text}`.trimEnd();
  };
  const marker = (kind: string): string => `${card('', 'MARKER', "'MARKER'").padEnd(39)}'${kind}'`;

  const lines = [`NAME          ${writableName(name, form)}`];
  if (lp.sense === 'max') lines.push('OBJSENSE', '    MAX');
  lines.push('ROWS', card('N', objective));
  for (const [i, { type }] of rowCards.entries()) lines.push(card(type, rows[i]));

  lines.push('COLUMNS');
  columns.forEach((column, j) => {
    if (lp.integer[j] && !lp.integer[j - 1]) lines.push(marker('INTORG'));
    if (lp.cost[j] !== 0 || lp.starts[j] === lp.starts[j + 1])
      lines.push(card('', column, objective, lp.cost[j]));
    for (let k = lp.starts[j]; k < lp.starts[j + 1]; k++) {
      lines.push(card('', column, rows[lp.entryRows[k]], lp.entryValues[k]));
      const twin = twinOf.get(lp.entryRows[k]);
      if (twin !== undefined) lines.push(card('', column, rows[twin], lp.entryValues[k]));
    }
    if (lp.integer[j] && !lp.integer[j + 1]) lines.push(marker('INTEND'));
  });

  lines.push('RHS');
  if (lp.offset !== 0) lines.push(card('', 'RHS', objective, -lp.offset));
  for (const [i, { side }] of rowCards.entries()) if (side !== 0) lines.push(card('', 'RHS', rows[i], side));

  const ranges = rowCards.flatMap(({ range }, i) =>
    range === undefined ? [] : [card('', 'RNG', rows[i], range)],
  );
  const bounds = columns.flatMap((column, j) =>
    boundCards(lp.columnLower[j], lp.columnUpper[j], lp.integer[j] === 1).map(([type, value]) =>
      card(type, 'BND', column, value),
    ),
  );
  const section = (title: string, cards: string[]): string[] => (cards.length > 0 ? [title, ...cards] : []);
  if (overflows) notes.push('Some numbers run past column 36, so that they keep every digit.');
  const comments = notes.map((note) => `* ${note}`);
  return [...comments, ...lines, ...section('RANGES', ranges), ...section('BOUNDS', bounds), 'ENDATA\n'].join(
    '\n',
  );
}
