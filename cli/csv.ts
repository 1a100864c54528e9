import type { Cell } from './output.ts';

/** A spreadsheet takes a cell that starts with one of these for a formula, even in quotes. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function field(cell: Cell): string {
  if (typeof cell === 'number' && Number.isFinite(cell)) return String(cell);
  const given = String(cell ?? '');
  const text = FORMULA.test(given) ? `'${given}` : given;
  // Some spreadsheets split at semicolons and tabs too.
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers keep every digit, and text is never read as a formula. */
export function csv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => row.map(field).join(',')).join('\n');
}
