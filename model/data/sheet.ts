import { type Cell, fault, type Source } from './given.ts';
import { count, LIMITS } from './limits.ts';

export interface Row {
  readonly line: number;
  /** One for each column of the sheet. */
  readonly cells: readonly Cell[];
  /** How many fields the row had in its file. */
  readonly fields: number;
}

/** The rows of a CSV file or of one sheet of a workbook, less empty rows and footnotes. */
export interface Sheet {
  readonly source: Source;
  readonly rows: readonly Row[];
}

export interface RawRow {
  readonly line: number;
  readonly values: readonly Cell['value'][];
}

export const isFilled = (cell: Cell): boolean => cell.value !== undefined;

export function checkSize(source: Source, rows: number, columns: number, otherCells = 0): void {
  if (rows <= LIMITS.rows && columns <= LIMITS.columns && otherCells + rows * columns <= LIMITS.cells) return;
  throw fault(
    { source },
    `A table of ${count(rows)} rows by ${count(columns)} columns takes the file past the limit of ` +
      `${count(LIMITS.rows)} rows, ${count(LIMITS.columns)} columns or ${count(LIMITS.cells)} cells.`,
  );
}

function tidy(value: Cell['value']): Cell['value'] {
  if (typeof value !== 'string') return value;
  const text = value
    .replace(/[\0\u200b\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim();
  return text === '' ? undefined : text.normalize();
}

const FOOTNOTE = /^(?:(?:sources?|notes?)\s*:|©|[*#] |```)/i;

/** Only a marked note is dropped, since a lone name may also be a row that has lost its numbers. */
function withoutFootnotes(rows: readonly Row[]): readonly Row[] {
  const lastOfTable = rows.findLastIndex((row) => row.cells.filter(isFilled).length > 1);
  const isNote = (row: Row): boolean => FOOTNOTE.test(String(row.cells.find(isFilled)?.value));
  // In a sheet of one column every row is a lone cell, so all that is dropped must be marked.
  if (lastOfTable < 0) return rows.slice(0, rows.findLastIndex((row) => !isNote(row)) + 1);
  const next = rows[lastOfTable + 1];
  return next && isNote(next) ? rows.slice(0, lastOfTable + 1) : rows;
}

export function makeSheet(source: Source, raw: readonly RawRow[]): Sheet {
  const filled = raw
    .map(({ line, values }) => ({ line, values: values.map(tidy) }))
    .filter(({ values }) => values.some((value) => value !== undefined));
  const width = filled.reduce((widest, { values }) => Math.max(widest, values.length), 0);
  checkSize(source, filled.length, width);
  const rows = filled.map(({ line, values }) => ({
    line,
    fields: values.length,
    cells: Array.from({ length: width }, (_, index) => ({
      source,
      line,
      column: index + 1,
      value: values[index],
    })),
  }));
  return { source, rows: withoutFootnotes(rows) };
}
