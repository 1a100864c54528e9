import { fault, quote } from '../data/given.ts';
import { makeSheet, type Sheet } from '../data/sheet.ts';
import { counted } from '../numbers.ts';
import { mayCount, namesIterations } from './counting.ts';
import { isFigure, type Line } from './spaced.ts';

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.]{0,80}(?:\[[^\]=]+\]|\([^)=]+\))*`;
const FIRST_NAME = new RegExp(String.raw`${NAME}\s*=`, 'u');
const PAIR = new RegExp(String.raw`(${NAME})\s*=\s*([^\s=;|]+?)(?:[\s,;|]+(?=${NAME}\s*=)|[\s,;|]*$)`, 'guy');
/** `iter 3:` or `Iteration 3/50`, perhaps after a logger's prefix. */
const NAMED_COUNT = /(?<!\p{L})(\p{L}+)[ .#_-]*(\d+)(?:\s*\/\s*\d+)?[\s:,;|\])-]*$/u;
const BARE_COUNT = /^[\s[(#]*(\d+)[\s:,;|\]).-]*$/;
const COUNTING_PAIR = /^(\S+?)\s*=\s*(\d+)[\s,;|:]+(?=\S)/;

interface Entry {
  readonly line: number;
  readonly iteration: string;
  readonly pairs: string;
}

function entryIn({ number: line, text }: Line): Entry[] {
  const start = text.includes('=') ? text.search(FIRST_NAME) : -1;
  if (start < 0) return [];
  const [lead, pairs] = [text.slice(0, start), text.slice(start)];
  const [, word, count] = NAMED_COUNT.exec(lead) ?? [];
  if (word && namesIterations(word)) return [{ line, iteration: count, pairs }];
  const [first, name, value] = COUNTING_PAIR.exec(pairs) ?? [];
  const paired = first ? [{ line, iteration: value, pairs: pairs.slice(first.length) }] : [];
  if (first && namesIterations(name)) return paired;
  const bare = BARE_COUNT.exec(lead);
  if (bare) return [{ line, iteration: bare[1], pairs }];
  return first && mayCount(name) ? paired : [];
}

const isTableRow = ({ text }: Line): boolean =>
  !text.includes('=') &&
  text.split(/[\s,;|]+/).filter((word) => word && isFigure({ text: word, end: 0 })).length > 1;

/** Whether the iterations are lines such as `iter 0: price=1.0 gap=3`, and not a table among a few of those. */
export function isPaired(lines: readonly Line[]): boolean {
  const { length } = lines.flatMap(entryIn);
  return length > 1 && length > lines.filter(isTableRow).length;
}

function valuesIn({ line, pairs }: Entry, file: string): Map<string, string> {
  const at = { source: { file }, line };
  const values = new Map<string, string>();
  let end = 0;
  for (const [whole, name, value] of pairs.matchAll(PAIR)) {
    if (values.has(name)) throw fault(at, `This line gives ${name} twice. Print each under its own name.`);
    values.set(name, value);
    end += whole.length;
  }
  if (end === pairs.length) return values;
  throw fault(
    at,
    `${quote(pairs.slice(end))} is not only name=value pairs. Print one number for each name, with no spaces in either.`,
  );
}

/** One row for each numbered line, and one column for each name. */
export function readPaired(lines: readonly Line[], file: string, notes: string[]): Sheet {
  const entries = lines.flatMap(entryIn);
  const records = entries.map((entry) => valuesIn(entry, file));
  const names = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const read = new Set(entries.map(({ line }) => line));
  const others = lines.filter(({ number, text }) => !read.has(number) && text.includes('='));
  if (others.length > 0)
    notes.push(
      `Left out, as no iteration: ${counted(others.length, 'line')} with "=", from line ${others[0].number}.`,
    );
  const rows = entries.map(({ line, iteration }, k) => ({
    line,
    values: [iteration, ...names.map((name) => records[k].get(name))],
  }));
  return makeSheet({ file }, [{ line: 1, values: ['iteration', ...names] }, ...rows]);
}
