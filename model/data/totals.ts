import { type Cell, fault, quote } from './given.ts';
import { fold, type Names, textOf } from './names.ts';
import { roughNumber } from './notation.ts';
import type { Table } from './table.ts';

interface Allowed {
  /** Names that are data, whatever they say. */
  readonly known?: Names;
  /** Set where the model sorts the lines for itself, and so takes those such as "Total supply". */
  readonly namedTotals?: boolean;
}

/** The figures of the rows of a table, or of its columns, each of which has a label. */
interface Lines {
  readonly labels: readonly Cell[];
  readonly figuresOf: (line: number) => readonly Cell[];
}

const TOTAL = /^(?:(?:grand|sub)?totals?|sum|totaal|totale|summe|gesamt(?:ergebnis)?|合計|合计|总计):?$/;
/** Real names have these words too, as "Total fat" and "All Saints" do. */
const MAY_BE_TOTAL = /(?<!\p{L})(?:(?:sub|grand)?totals?|sum|overall)(?!\p{L})|^\P{L}*all(?!\p{L})/iu;
const AVERAGE = /^(?:average|avg|mean):?$/;
/** Totals are often of figures that were rounded afterwards. */
export const ROUNDING = 0.005;

interface Summary {
  readonly sum: number;
  readonly mean: number;
  readonly largest: number;
}

function summarise(lines: readonly (readonly Cell[])[], position: number): Summary | undefined {
  const numbers = lines.flatMap((cells) => roughNumber(cells[position]) ?? []);
  const sum = numbers.reduce((a, b) => a + b, 0);
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  return largest > 0 ? { sum, mean: sum / numbers.length, largest } : undefined;
}

const isNear = (a: number, b: number): boolean => a !== 0 && Math.abs(a - b) <= ROUNDING * Math.abs(a);

/** Whether the figures of a line could have been made from those of the others. */
function couldSummarise(
  cells: readonly Cell[],
  others: readonly (Summary | undefined)[],
  averageOnly: boolean,
): boolean {
  const figures = others.flatMap((summary, position) => {
    const own = roughNumber(cells[position]);
    return summary && own !== undefined ? [{ own, ...summary }] : [];
  });
  if (figures.length === 0) return false;
  if (figures.every(({ own, mean }) => isNear(own, mean))) return true;
  if (averageOnly) return false;
  // A total that is out of date, or is of some rows only, still stands above each of them.
  const above = figures.filter(({ own, largest }) => Math.abs(own) >= largest).length;
  return 2 * above >= figures.length || figures.some(({ own, sum }) => isNear(own, sum));
}

/** A total read as data would double every sum. It is never dropped, since it may be data after all. */
function refuseTotals({ labels, figuresOf }: Lines, name: string, { known, namedTotals }: Allowed): void {
  const last = labels.length - 1;
  const isAverage = (line: number): boolean => line === last && AVERAGE.test(fold(textOf(labels[line])));
  const isSuspect = (line: number): boolean => {
    const text = textOf(labels[line]);
    return (MAY_BE_TOTAL.test(text) || TOTAL.test(fold(text)) || isAverage(line)) && !known?.find(text);
  };
  const suspects = [...labels.keys()].filter(isSuspect);
  if (suspects.length === 0) return;
  const rest = [...labels.keys()].filter((line) => !isSuspect(line)).map(figuresOf);
  const summaries = figuresOf(0).map((_, position) => summarise(rest, position));
  for (const line of suspects) {
    const text = textOf(labels[line]);
    // The margin of a pandas table is called All, whatever function made it.
    const isMargin = line === last && rest.length > 0 && fold(text) === 'all';
    const byName =
      isMargin || [fold(text), fold(text).replace(fold(name), '')].some((one) => TOTAL.test(one));
    if (!byName && (namedTotals || !couldSummarise(figuresOf(line), summaries, isAverage(line)))) continue;
    throw fault(
      labels[line],
      `${quote(text)} looks like a total, which would be read as data. Remove it, or rename it if it is data.`,
    );
  }
}

/** The name of a total is in the column `label`, or among the row numbers before it. */
export function refuseTotalRows(
  { body }: Table,
  { label, figures }: { readonly label: number; readonly figures: readonly number[] },
  name: string,
  allowed: Allowed = {},
): void {
  const figuresOf = (line: number): Cell[] => figures.map((column) => body[line][column]);
  for (const column of new Set(figures.includes(0) ? [label] : [0, label])) {
    refuseTotals({ labels: body.map((row) => row[column]), figuresOf }, name, allowed);
  }
}

/** Every column of `table` holds figures. */
export function refuseTotalColumns({ header = [], body }: Table, name: string, allowed: Allowed = {}): void {
  refuseTotals({ labels: header, figuresOf: (column) => body.map((row) => row[column]) }, name, allowed);
}
