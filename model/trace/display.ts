import { fault } from '../data/given.ts';
import { makeSheet, type Sheet } from '../data/sheet.ts';
import { isFigure, type Line, type Token, tokensOf } from './spaced.ts';

const OPENING = /^----\s+(?:\d+\s+)?(?:PARAMETER|VARIABLE)\s+(\w+)/;
const CLOSING = /^(?:----|\*{4}|EXECUTION TIME)/;
const PAGE_HEADING = /^\f?GAMS \d|^(?:\S {1,3}){8}/;
const LABEL = /^\S+(?:\s*\.\S+)*/;

interface Entry {
  readonly line: number;
  readonly symbol: string;
  readonly indices: readonly string[];
  readonly value: string;
}

export const isDisplay = (lines: readonly Line[]): boolean => lines.some(({ text }) => OPENING.test(text));

const indicesIn = (label: string): string[] => label.split('.').map((index) => index.trim());

/** `it1 10.000,    it2 14.000`, as a parameter of one index is shown. */
function listed(text: string): [label: string, value: string][] | undefined {
  const items = text.replace(/,$/, '').split(/,\s+/);
  const pairs = items.flatMap((item) => {
    const [, label, value] = /^(\S+(?:\s*\.\S+)*)\s+(\S+)$/.exec(item) ?? [];
    return value && isFigure({ text: value, end: 0 }) ? [[label, value] as [string, string]] : [];
  });
  return pairs.length === items.length ? pairs : undefined;
}

function entriesIn(lines: readonly Line[], file: string): Entry[] {
  const entries: Entry[] = [];
  let symbol: string | undefined;
  let headings: Token[] | undefined;
  for (const { number: line, text } of lines) {
    if (CLOSING.test(text)) [symbol, headings] = [OPENING.exec(text)?.[1], undefined];
    if (!symbol || CLOSING.test(text) || PAGE_HEADING.test(text) || /^\s*\( ALL /.test(text)) continue;
    const unfit = () =>
      fault(
        { source: { file }, line },
        `This line of the display of ${symbol} fits no table. Write it with gdxdump as CSV.`,
      );
    if (/^\s/.test(text)) {
      // A wide table goes on in blocks that begin with a plus.
      headings = tokensOf(text).filter((token) => token.text !== '+');
      continue;
    }
    const label = LABEL.exec(text)?.[0] ?? '';
    const pairs = headings
      ? tokensOf(text)
          .filter(({ end }) => end > label.length)
          .map(({ text: value, end }) => {
            const heading = headings?.find((candidate) => candidate.end === end);
            if (!heading) throw unfit();
            return [`${label}.${heading.text}`, value];
          })
      : listed(text);
    if (!pairs) throw unfit();
    for (const [key, value] of pairs) entries.push({ line, symbol, indices: indicesIn(key), value });
  }
  return entries;
}

/** What a GAMS `display` statement puts in the listing, as the records that gdxdump would write. */
export function readDisplay(lines: readonly Line[], file: string): Sheet {
  const entries = entriesIn(lines, file);
  const width = entries.reduce((most, { indices }) => Math.max(most, indices.length), 0);
  const dimensions = Array.from({ length: width }, (_, k) => `Dim${k + 1}`);
  // One parameter of several indices is a report, and its labels are the names.
  const isNamed = width === 1 || entries.some(({ symbol }) => symbol !== entries[0].symbol);
  const rows = entries.map(({ line, symbol, indices, value }) => ({
    line,
    values: [...dimensions.map((_, k) => indices[k]), ...(isNamed ? [symbol] : []), value],
  }));
  const header = { line: 1, values: [...dimensions, ...(isNamed ? ['symbol'] : []), 'Val'] };
  return makeSheet({ file }, [header, ...rows]);
}
