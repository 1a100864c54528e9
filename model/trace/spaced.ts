import { fault, type Source } from '../data/given.ts';
import { makeSheet, type RawRow, type Sheet } from '../data/sheet.ts';
import { forEachLine } from '../text.ts';
import { isAbsent, isNumeric } from './cells.ts';

export interface Token {
  readonly text: string;
  /** Printed numbers and their headings are aligned on the right. */
  readonly end: number;
}

export interface Line {
  readonly number: number;
  readonly text: string;
}

const WORD = /"[^"]*"(?!\S)|'[^']*'(?!\S)|\S+/g;
const PHRASE = /\S+(?: \S+)*/g;

export const unquoted = (text: string): string => text.replace(/^(["'])(.*)\1$/, '$2');

export function tokensOf(text: string, pattern = WORD): Token[] {
  return Array.from(text.matchAll(pattern), (match) => ({
    text: unquoted(match[0]),
    end: match.index + match[0].length,
  }));
}

/** Less those that are empty, or only rule the table off. */
export function linesIn(contents: string): Line[] {
  const lines: Line[] = [];
  forEachLine(contents, (text, number) => {
    if (/[^\s=_+|-]/.test(text)) lines.push({ number, text: text.trimEnd() });
  });
  return lines;
}

export function isFigure({ text }: Token): boolean {
  const cell = { source: {}, value: text };
  return isNumeric(cell) || isAbsent(cell);
}

function isRowOfFigures({ text }: Line): boolean {
  const tokens = tokensOf(text);
  return (
    tokens.length > 1 &&
    2 * tokens.filter(isFigure).length >= Math.min(tokens.length, 6) - 1 &&
    tokens.slice(1).some(isFigure)
  );
}

const isDelimited = ({ text }: Line): boolean => /[\t;|]|,(?!\d)|(?<!\d),|\.\d+,|,\d+[,.]\d+[,.]/.test(text);

/** Whether only spaces part the columns, as in a log or a GAMS put file. */
export function isSpaced(lines: readonly Line[]): boolean {
  const sample = lines.slice(-200);
  const spaced = sample.filter((line) => !isDelimited(line) && isRowOfFigures(line));
  return spaced.length > sample.filter(isDelimited).length && spaced.length > 1;
}

function commonest(counts: readonly number[]): number {
  const tally = new Map<number, number>();
  for (const count of counts) tally.set(count, (tally.get(count) ?? 0) + 1);
  return [...tally].sort(([a, many], [b, more]) => more - many || b - a)[0][0];
}

export function readSpaced(lines: readonly Line[], file: string): Sheet {
  const source: Source = { file };
  const rows = lines.filter(isRowOfFigures);
  const figures = new Set(rows);
  const width = commonest(rows.map(({ text }) => tokensOf(text).length));
  const { text: full } = rows.find(({ text }) => tokensOf(text).length === width) as Line;
  const ends = tokensOf(full).map(({ end }) => end);

  const heading = ({ text }: Line): string[] => {
    const bare = text.replace(/^\s*# /, '');
    const ways = [WORD, PHRASE].map((pattern) => tokensOf(bare, pattern));
    const whole = ways.find(({ length }) => length === width);
    const cornerless = ways.find(({ length }) => length === width - 1 && /^\s/.test(bare));
    // A heading of two words can make up the count for a missing corner.
    const linesUp = cornerless?.every(({ end }, j) => end === ends[j + 1]);
    if (whole && !linesUp) return whole.map((token) => token.text);
    return cornerless ? ['', ...cornerless.map((token) => token.text)] : [text];
  };
  const cells = (line: Line): string[] => {
    const tokens = tokensOf(line.text);
    const texts = tokens.map(({ text }) => text);
    if (tokens.length >= width) return texts;
    const [label, ...rest] = tokens;
    if (rest.every(({ end }) => ends.indexOf(end) > 0))
      return ends.map((end, j) => (j === 0 ? label : rest.find((token) => token.end === end))?.text ?? '');
    if (line === rows.at(-1) || line.number < rows[0].number || !/\d$/.test(label.text)) return texts;
    const problem = `This row has ${tokens.length} values for ${width} columns, and does not line up with the others. Put NA where one is missing.`;
    throw fault({ source, line: line.number }, problem);
  };
  return makeSheet(
    source,
    lines.map(
      (line): RawRow => ({ line: line.number, values: figures.has(line) ? cells(line) : heading(line) }),
    ),
  );
}
