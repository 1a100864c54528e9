import { formatNumber } from '../model/numbers.ts';
import { standardError } from '../operations/supervision/supervised.ts';

/** Text from a model or a log must not be able to drive the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => (control === '\t' ? ' ' : '\uFFFD'));
}

/** A result, for standard output. */
export function print(text = ''): void {
  process.stdout.write(`${harmless(text)}\n`);
}

/** A remark beside the result, for standard error. */
export function remark(text: string): void {
  standardError().write(`${harmless(text)}\n`);
}

/** JSON has no infinities and no NaN. They are written as strings, where `null` would hide them. */
export function printJson(value: unknown): void {
  const keep = (_: string, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? String(item) : item;
  process.stdout.write(`${JSON.stringify(value, keep, 2)}\n`);
}

/** One line that rewrites itself on a terminal, and is silent elsewhere. An empty text clears it. */
export function liveLine(text: string): void {
  if (standardError().isTTY)
    standardError().write(`\r\x1b[K${harmless(text).slice(0, (standardError().columns || 80) - 1)}`);
}

export type Cell = string | number | null | undefined;

export function cellText(cell: Cell): string {
  return typeof cell === 'number' ? formatNumber(cell) : (cell ?? '').replaceAll('\n', ' ');
}

/** Aligned lines. A column that holds numbers is aligned to the right. */
export function table(rows: readonly (readonly Cell[])[], indent = ''): string {
  const texts = rows.map((row) => row.map(cellText));
  const widths: number[] = [];
  const numeric: boolean[] = [];
  rows.forEach((row, i) => {
    row.forEach((cell, j) => {
      widths[j] = Math.max(widths[j] ?? 0, texts[i][j].length);
      numeric[j] ||= typeof cell === 'number';
    });
  });
  const aligned = (text: string, j: number) =>
    numeric[j] ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  return texts.map((row) => (indent + row.map(aligned).join('  ')).trimEnd()).join('\n');
}
