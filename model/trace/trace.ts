import { type Cell, fault, rowAndColumn, type Source } from '../data/given.ts';
import { counted } from '../numbers.ts';
import type { Value, Values } from '../values.ts';
import { listed } from '../wording.ts';
import { isBroken, numbersIn, spelling } from './cells.ts';
import { gridOf } from './grid.ts';
import { type Layout, layoutOf, type Series } from './layout.ts';
import type { TableOptions } from './options.ts';
import { type Parts, partsOf } from './parts.ts';
import { sheetOf } from './sheets.ts';

export interface TracedPass {
  /** What the table calls it. */
  readonly label: string;
  readonly iterative: Values;
  readonly targets?: Values;
  readonly gaps: Values;
  readonly watched: Values;
  readonly objective?: number;
}

/** What was read as what, by the names of the table's quantities. */
export interface Reading {
  /** Where the iterations were found, and what the table calls the first and the last. */
  readonly iterations: string;
  readonly variables: readonly string[];
  /** One for each variable, or none. */
  readonly targets: readonly string[];
  readonly objective: string | null;
  readonly gaps: readonly string[];
  /** Recorded to be plotted, with no part in the test. */
  readonly watched: readonly string[];
  /** All that was left out or filled in. */
  readonly notes: readonly string[];
}

/** The iterations of a loop that another program ran. */
export interface Trace {
  readonly passes: readonly TracedPass[];
  /** The targets are only where the loop went next, so that reaching them shows no more than a small move. */
  readonly hasOnlyMoves: boolean;
  /** The pass after the last whole one gave no number. It has its variables, if those were numbers. */
  readonly breakdown?: { readonly message: string; readonly variable: string; readonly iterative?: Values };
  readonly reading: Reading;
}

type Numbers = ReadonlyMap<Series, (number | undefined)[]>;

function nested(
  entries: readonly (readonly [path: readonly string[], number])[],
  source: Source,
  within = '',
): Values {
  const groups = new Map<string, (readonly [readonly string[], number])[]>();
  for (const [[key, ...rest], number] of entries) {
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push([rest, number]);
  }
  return Object.fromEntries(
    Array.from(groups, ([key, group]): [string, Value] => {
      const name = within ? `${within}[${key}]` : key;
      if (group.every(([path]) => path.length > 0)) return [key, nested(group, source, name)];
      if (group.length === 1) return [key, group[0][1]];
      throw fault({ source }, `${name} is both one number and the name of several. Rename one of them.`);
    }),
  );
}

/** How many iterations are whole. A program that was stopped, or that broke down, leaves the last unfinished. */
function wholeCount(
  { labels }: Layout,
  needed: readonly Series[],
  numbers: Numbers,
  fillsHoles: boolean,
): number {
  const lacksEnd = (series: Series, k: number): boolean => {
    const values = numbers.get(series) ?? [];
    if (values[k] !== undefined) return false;
    // Where zeros are left out, only a quantity that has had no hole can show that a row was cut short.
    return (
      isBroken(series.cells[k]) ||
      !fillsHoles ||
      (k === labels.length - 1 && !values.slice(1, k).includes(undefined))
    );
  };
  let count = labels.length;
  while (count > 0 && needed.some((series) => lacksEnd(series, count - 1))) count--;
  const isBegun = (k: number) => needed.some((series) => numbers.get(series)?.[k] !== undefined);
  const lastBegun = labels.findLastIndex((_, k) => isBegun(k));
  // Only one iteration can be left half done. Any more is a quantity with holes.
  return lastBegun > count && !needed.some(({ cells }) => isBroken(cells[count])) ? lastBegun : count;
}

function fillHoles(
  layout: Layout,
  { variables, targets }: Parts,
  numbers: Numbers,
  count: number,
  missing: TableOptions['missing'],
  source: Source,
): number {
  let filled = 0;
  for (const series of [...variables, ...targets.values()]) {
    const values = numbers.get(series) as (number | undefined)[];
    for (let k = 0; k < count; k++) {
      if (values[k] !== undefined) continue;
      const cell = series.cells[k];
      const isBlank = cell?.value === undefined;
      if (missing === 'previous') values[k] = values[k - 1];
      else if (missing === 'zero' && !isBroken(cell)) values[k] = 0;
      if (values[k] !== undefined) filled++;
      // A first row often holds only the start.
      else if (k > 0 || variables.includes(series)) {
        throw fault(
          cell ?? { source },
          `${series.name} ${isBlank ? 'has no value' : `is ${spelling(cell as Cell)}`} in iteration ${layout.labels[k]}. ` +
            'Say what that stands for with --missing zero or --missing previous, or name the variables with --variable.',
        );
      }
    }
  }
  return filled;
}

/** Reads the table that a loop printed. Whatever is taken from a heading, or left out, is told in `reading`. */
export async function readTrace(bytes: Buffer, file: string, options: TableOptions = {}): Promise<Trace> {
  const notes: string[] = [];
  const sheet = await sheetOf(bytes, file, notes, options.sheet);
  const { source } = sheet;
  const grid = gridOf(sheet, options);
  const layout = layoutOf(grid, notes);
  const { labels, series } = layout;
  const parts = partsOf(series, source, options);
  const { variables, objective, gaps, watched } = parts;
  const targets = [...parts.targets.values()];
  const numbers: Numbers = new Map(numbersIn(series, options).map((values, j) => [series[j], values]));

  const missing = options.missing ?? (layout.omitsZeros ? 'zero' : undefined);
  const needed = [...variables, ...targets];
  const count = wholeCount(layout, needed, numbers, missing !== undefined);
  if (count < 2 || variables.length === 0)
    throw fault(
      { source },
      `The table has ${counted(count, 'whole iteration')}, and it takes two to show a move.`,
    );
  const filled = fillHoles(layout, parts, numbers, count, missing, source);
  if (filled > 0) {
    const reason = options.missing ? '' : ', since GAMS leaves zeros out';
    notes.push(
      `Read as ${missing === 'zero' ? '0' : 'the value before'}${reason}: ${counted(filled, 'missing value')}.`,
    );
  }

  const at = (k: number, some: readonly Series[], named = some): Values =>
    nested(
      some.flatMap((one, j) => {
        const number = numbers.get(one)?.[k];
        return number === undefined ? [] : [[named[j].path, number] as const];
      }),
      source,
    );
  const hasAll = (k: number, some: readonly Series[]) =>
    some.every((one) => numbers.get(one)?.[k] !== undefined);
  const passes = labels.slice(0, count).map((label, k) => ({
    label,
    iterative: at(k, variables),
    targets: targets.length > 0 && hasAll(k, targets) ? at(k, targets, variables) : undefined,
    gaps: at(k, gaps),
    watched: at(k, watched),
    objective: objective && numbers.get(objective)?.[k],
  }));

  const culprit = needed.find(({ cells }) => isBroken(cells[count]));
  const cell = culprit?.cells[count] as Cell;
  const breakdown = culprit && {
    message: `${culprit.name} is ${spelling(cell)} in the table's iteration ${labels[count]}, at ${rowAndColumn(cell)}.`,
    variable: culprit.name,
    iterative: hasAll(count, variables) ? at(count, variables) : undefined,
  };
  const rest = labels.slice(culprit ? count + 1 : count);
  if (rest.length > 0)
    notes.push(`Left out, as ${culprit ? 'past the breakdown' : 'unfinished'}: iteration ${listed(rest)}.`);
  const spoilt = series.filter((one) => !needed.includes(one) && one.cells.slice(0, count).some(isBroken));
  if (spoilt.length > 0)
    notes.push(`Left out where not a finite number: ${listed(spoilt.map(({ name }) => name))}.`);

  const isNextValue = (variable: Series, j: number): boolean =>
    passes.every(
      (_, k) => k === 0 || [numbers.get(variable)?.[k], undefined].includes(numbers.get(targets[j])?.[k - 1]),
    );
  const names = (some: readonly Series[]) => some.map(({ name }) => name);
  return {
    passes,
    hasOnlyMoves: parts.mayBeMoves && variables.every(isNextValue),
    breakdown,
    reading: {
      iterations: `${labels[0]} to ${labels[count - 1]}, ${grid.counted}`,
      variables: names(variables),
      targets: names(targets),
      objective: objective?.name ?? null,
      gaps: names(gaps),
      watched: names(watched.filter((one) => !gaps.includes(one))),
      notes,
    },
  };
}
