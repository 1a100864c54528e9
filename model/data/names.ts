import { distance } from 'fastest-levenshtein';
import { type Cell, fault, quote, rowAndColumn } from './given.ts';

/** A name less its case and word breaks. A break before a number stays, so that 1-10 is not 110. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .trim()
    .replace(/[\s_-]+/g, (gap, at: number, whole: string) => {
      if (at === 0 || at + gap.length === whole.length) return gap;
      return /\d/.test(whole[at - 1]) && /\d/.test(whole[at + gap.length]) ? '-' : '';
    });
}

/** Whether one name could be a slip of the hand for the other. */
export function resembles(a: string, b: string): boolean {
  const slips = Math.min(2, Math.floor(Math.max(a.length, b.length) / 3));
  return Math.abs(a.length - b.length) <= slips + 2 && distance(fold(a), fold(b)) <= slips;
}

/** Known names, found however a file spells their case and spaces. */
export class Names {
  readonly all: readonly string[];
  private readonly exact: ReadonlySet<string>;
  private readonly folded = new Map<string, string | undefined>();

  constructor(names: Iterable<string>) {
    this.exact = new Set(names);
    this.all = [...this.exact];
    for (const name of this.all) {
      const key = fold(name);
      // Names that differ only in case, such as K and k, must be spelt exactly.
      this.folded.set(key, this.folded.has(key) ? undefined : name);
    }
  }

  find(name: string): string | undefined {
    return this.exact.has(name) ? name : this.folded.get(fold(name));
  }

  /** Whether `name` is one of these, or a likely misspelling of one. */
  suggest(name: string): boolean {
    return this.find(name) !== undefined || this.all.some((known) => resembles(name, known));
  }
}

/** What a cell says, as a name; empty if it cannot be one. */
export function textOf({ value }: Cell): string {
  return value === undefined || typeof value === 'object' ? '' : String(value);
}

/** The distinct names in `cells`, each as `spell` writes it. `what` is such as `row of flows`. */
export function readNames(
  cells: readonly Cell[],
  what: string,
  spell: (name: string) => string | undefined,
): string[] {
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    if (typeof cell.value === 'object') {
      throw fault(cell, `The name of this ${what} is ${cell.value.is}. ${cell.value.remedy}`);
    }
    if (textOf(cell) === '') throw fault(cell, `This ${what} has no name. Give it one.`);
    const name = spell(textOf(cell)) ?? textOf(cell);
    const first = seen.get(name);
    if (first) {
      const where = first.line === undefined ? '' : `, first at ${rowAndColumn(first)}`;
      throw fault(cell, `${quote(name)} names more than one ${what}${where}. Remove or rename one.`);
    }
    seen.set(name, cell);
  }
  return [...seen.keys()];
}

/** A hint for a name that is missing, where one of those `present` looks like it. */
export function misspelling(missing: string, present: readonly string[]): string {
  const near = present.find((name) => resembles(name, missing));
  return near === undefined ? 'Add it.' : `Is ${quote(near)} meant to be it?`;
}
