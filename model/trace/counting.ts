import type { Cell } from '../data/given.ts';
import { fold, textOf } from '../data/names.ts';
import { isNumeric } from './cells.ts';

const ITERATION =
  /^(?:major|outer)?(?:it|its|itn|itr|iter|iters|iterat\p{L}+|pass|loop|round|cycle)(?:\.|#|no\.?|nr\.?|num|number|count)?$/u;
/** These count iterations only if their values look like it. */
const COUNTER = /^(?:[ikn#]|no\.?|nr\.?|step|index|run|)$/;
const START = /^(?:init|initial|start)$/i;

export const namesIterations = (heading: string): boolean => ITERATION.test(fold(heading));
export const mayCount = (heading: string): boolean => COUNTER.test(fold(heading));

export interface Count {
  /** The letters of a label such as `iter07`. */
  readonly prefix: string;
  readonly number: number;
}

export function countIn(cell: Cell): Count | undefined {
  const text = textOf(cell);
  if (START.test(text)) return { prefix: 'iter', number: -1 };
  const [, prefix, digits] = /^(\p{L}*)[ _#-]?(?<!^-)(\d{1,9})(?:[.,]0*|:)?$/u.exec(text) ?? [];
  return digits === undefined ? undefined : { prefix, number: Number(digits) };
}

/** How surely these labels count iterations: 2 by their letters, 1 by going up in ones from 0 or 1, else 0. */
export function likeness(cells: readonly Cell[]): number {
  const counts = cells.flatMap((cell) => countIn(cell) ?? []);
  const numbers = [...new Set(counts.map(({ number }) => number))].filter((number) => number >= 0);
  if (numbers.length < 2 || 2 * counts.length <= cells.length) return 0;
  if (counts.every(({ prefix }) => namesIterations(prefix))) return 2;
  if (cells.some((cell) => isNumeric(cell) && !countIn(cell))) return 0;
  numbers.sort((a, b) => a - b);
  return numbers[0] <= 1 && numbers.every((number, k) => number === numbers[0] + k) ? 1 : 0;
}
