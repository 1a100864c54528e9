import { type Cell, fault, quote, rowAndColumn } from '../data/given.ts';
import { fold, textOf } from '../data/names.ts';
import { isFilled } from '../data/sheet.ts';
import { listed } from '../wording.ts';
import { isAbsent, isNumeric, isWord } from './cells.ts';
import { countIn } from './counting.ts';
import type { Column, Grid } from './grid.ts';
import { unquoted } from './spaced.ts';
import { hasPart } from './words.ts';

/** One quantity, with its cell in each iteration. */
export interface Series {
  /** `price[coal]` is `['price', 'coal']`. */
  readonly path: readonly string[];
  readonly name: string;
  readonly cells: (Cell | undefined)[];
}

export interface Layout {
  /** What the table calls each iteration. */
  readonly labels: readonly string[];
  readonly series: readonly Series[];
  /** GAMS stores no zeros, so that its own dumps and displays leave them out. */
  readonly omitsZeros: boolean;
}

/** A heading that says only that this is the number. */
const ANY_VALUE = /^(?:val|values?|level|amount|wert|valeur|valor|column\d+)$/;
const ANY_NAME =
  /^(?:variables?|var|names?|item|symbol|quantity|attribute|attr|measure|metric|series|parameter)$/;

function pathIn(text: string): string[] {
  const [, name, indices] = /^([^[(]*[^[(\s])((?:\[[^\]]+\])+|\([^()]+\))$/.exec(text) ?? [];
  if (name === undefined) return [text];
  return [
    name,
    ...indices
      .slice(1, -1)
      .split(/\]\[|,/)
      .map((index) => unquoted(index.trim())),
  ];
}

const flatName = ([name, ...indices]: readonly string[]): string =>
  name + indices.map((index) => `[${index}]`).join('');

/** A pivot table prints a label once, and leaves it blank in the rows below. */
function filledDown(cells: readonly Cell[]): Cell[] {
  let above: Cell | undefined;
  return cells.map((cell) => {
    if (isFilled(cell)) above = cell;
    return { ...cell, value: above?.value };
  });
}

/** The iteration of each row, by its position among them. Rows that follow the last iteration have none. */
function iterationsOf({ counter, columns }: Grid, notes: string[]): { labels: string[]; ofRow: number[] } {
  if (!counter) {
    const { cells } = columns[0];
    return { labels: cells.map(({ line }) => `row ${line}`), ofRow: [...cells.keys()] };
  }
  const cells = filledDown(counter.cells);
  const end = cells.findLastIndex(countIn) + 1;
  const numbers = cells.slice(0, end).map((cell) => {
    const count = countIn(cell);
    if (count) return count.number;
    throw fault(
      cell,
      `${quote(textOf(cell))} does not number an iteration. Mend it, or name another column with --iteration.`,
    );
  });
  if (end < cells.length)
    notes.push(
      `Left out, as no iteration: ${listed([...new Set(cells.slice(end).map((cell) => quote(textOf(cell))))])}.`,
    );
  const labels = new Map(numbers.map((number, i) => [number, textOf(cells[i])]));
  const sorted = [...labels.keys()].sort((a, b) => a - b);
  const skip = sorted.findIndex((number, k) => k > 0 && sorted[k - 1] >= 0 && number > sorted[k - 1] + 1);
  if (skip > 0) {
    const [from, to] = [skip - 1, skip].map((k) => labels.get(sorted[k]));
    notes.push(
      `The table skips iterations, first between ${from} and ${to}. Periods and rates are by those that it has.`,
    );
  }
  const positions = new Map(sorted.map((number, k) => [number, k]));
  return {
    labels: sorted.map((number) => labels.get(number) as string),
    ofRow: numbers.map((number) => positions.get(number) as number),
  };
}

/** A column of numbers with units, such as `2.5 kg`, is not text to be passed over. */
const isText = ({ cells }: Column): boolean =>
  cells.filter((cell) => isWord(cell) && !/^[-+]?\p{Sc}? ?[\d.,]+ ?[^\d:]*$/u.test(textOf(cell))).length >
  cells.filter(isNumeric).length;

/** The columns that tell apart the rows of one iteration. The one that names the variable comes first. */
function indexColumns(columns: readonly Column[], ofRow: readonly number[]): Column[] {
  const distinct = (some: readonly Column[]) =>
    new Set(ofRow.map((k, i) => JSON.stringify([k, ...some.map(({ cells }) => cells[i].value)]))).size;
  const varies = (column: Column) => distinct([column]) > distinct([]);
  const isName = ({ heading }: Column) => ANY_NAME.test(fold(heading));
  const hasWord = ({ cells }: Column) => cells.some(isWord);
  const labels = columns.filter((column, j) => j < columns.length - 1 || isText(column));
  const index = labels.filter((column) => isText(column) && (varies(column) || isName(column)));
  // Years and hours are indices too, if the same ones come again in each iteration.
  for (const column of labels) {
    if (distinct(index) === ofRow.length || index.includes(column) || !varies(column)) continue;
    const values = column.cells.slice(0, ofRow.length).map(textOf);
    const isLabel = hasWord(column) || values.every((value) => /^\d*$/.test(value));
    if (isLabel && 2 * new Set(values).size <= distinct([column]) + 1) index.push(column);
  }
  const inOrder = columns.filter((column) => index.includes(column));
  const name =
    inOrder.find(isName) ?? inOrder.find(({ cells }) => cells.some((cell) => hasPart(textOf(cell))));
  return name ? [name, ...inOrder.filter((column) => column !== name)] : inOrder;
}

/** Wide or long: a row holds an iteration's values, or those of one index in it. */
export function layoutOf(grid: Grid, notes: string[]): Layout {
  if (grid.columns.length === 0)
    throw fault(
      { source: (grid.counter as Column).cells[0].source },
      'The table counts iterations, and has no values.',
    );
  const { labels, ofRow } = iterationsOf(grid, notes);
  const index = indexColumns(grid.columns, ofRow);
  const others = grid.columns.filter((column) => !index.includes(column));
  const measures = others.filter((column) => !isText(column) && !column.cells.every(isAbsent));
  const texts = others.filter(isText).map(({ heading }) => quote(heading));
  if (texts.length > 0) notes.push(`Left out, as text: ${listed(texts)}.`);
  if (index.length > 0)
    notes.push(`An iteration has a row for each ${listed(index.map(({ heading }) => quote(heading)))}.`);

  const found = new Map<string, Series>();
  const isNamed = index.length > 0 && ANY_NAME.test(fold(index[0].heading));
  for (const { heading, cells } of measures) {
    const isPlain =
      index.length > 0 &&
      ANY_VALUE.test(fold(heading)) &&
      (isNamed || measures.length === 1 || !/\d$/.test(heading));
    for (const [i, k] of ofRow.entries()) {
      const [first, ...rest] = index.map((column) => textOf(column.cells[i])).filter(Boolean);
      const keys = first === undefined ? [] : [...pathIn(first), ...rest];
      const path = isPlain ? keys : [...pathIn(heading), ...keys];
      if (!isFilled(cells[i]) && !path[0]) continue;
      if (!path[0])
        throw fault(cells[i], 'This number has no name. Give its column a heading, or its row a label.');
      const name = flatName(path);
      const series = found.get(name) ?? { path, name, cells: labels.map(() => undefined) };
      const earlier = found.set(name, series) && series.cells[k];
      if (earlier && isFilled(earlier) && isFilled(cells[i])) {
        const advice = 'Keep one run in a file, and one column for a name.';
        throw fault(
          cells[i],
          `${name} has a second value in iteration ${labels[k]}, after that at ${rowAndColumn(earlier)}. ${advice}`,
        );
      }
      if (!earlier || isFilled(cells[i])) series.cells[k] = cells[i];
    }
  }
  const series = [...found.values()].filter(({ cells }) => !cells.every(isAbsent));
  return { labels, series, omitsZeros: measures.length === 1 && measures[0].heading === 'Val' };
}
