import { type ExpectedFields, isOptional } from './expected.ts';
import { type Cell, fault, quote } from './given.ts';
import { misspelling, readNames, resembles, textOf } from './names.ts';
import { spellsNumber } from './notation.ts';
import { isFilled, type Row, type Sheet } from './sheet.ts';

/** The part of a sheet that holds data: no titles, and no columns that are wholly empty. */
export interface Table {
  readonly header?: readonly Cell[];
  readonly body: readonly (readonly Cell[])[];
}

export type HeadedTable = Table & { readonly header: readonly Cell[] };

export const firstCell = (row: Row): Cell => row.cells.find(isFilled) as Cell;

const SPLIT_NUMBER = 'If a comma inside a number or a name split it, put that cell in quotation marks.';

/** A row that overruns the header has been shifted, so none of its cells can be trusted. */
export function checkAlignment(header: Row, body: readonly Row[]): void {
  const width = header.cells.findLastIndex(isFilled) + 1;
  const someFit = body.some((row) => row.fields <= header.fields);
  const unheaded = someFit ? SPLIT_NUMBER : `${SPLIT_NUMBER} If row names come first, give them a heading.`;
  for (const { cells, fields } of body) {
    const stray = cells.find((cell, index) => index >= width && isFilled(cell));
    if (stray) throw fault(stray, `This cell has no heading in row ${header.line}. ${unheaded}`);
    if (someFit && fields > header.fields) {
      throw fault(
        cells[fields - 1],
        `This row has ${fields} cells, but the header has ${header.fields}. ${SPLIT_NUMBER}`,
      );
    }
  }
}

function crop(rows: readonly Row[]): Cell[][] {
  const used = rows[0].cells.map((_, index) => rows.some((row) => isFilled(row.cells[index])));
  return rows.map((row) => row.cells.filter((_, index) => used[index]));
}

export function bareTable({ rows }: Sheet, start: number): Table {
  return { body: crop(rows.slice(start)) };
}

export function headedTable({ rows }: Sheet, start: number): HeadedTable {
  if (start === rows.length - 1) throw fault(firstCell(rows[start]), 'There is no data below this heading.');
  checkAlignment(rows[start], rows.slice(start + 1));
  const [header, ...body] = crop(rows.slice(start));
  return { header, body };
}

/** The first row below any titles and export details, for a table whose headings are not known. */
export function firstTableRow({ rows }: Sheet): number {
  const labelColumn = rows.reduce(
    (least, { cells }) =>
      cells.filter(isFilled).length > 1 ? Math.min(least, cells.findIndex(isFilled)) : least,
    Infinity,
  );
  const widths = rows.map(({ cells }) => cells.slice(labelColumn + 1).filter(isFilled).length);
  const widest = widths.reduce((a, b) => Math.max(a, b));
  const isDetail = (row: Row): boolean => /^# |:$/.test(textOf(firstCell(row)));
  const firstWide = widths.findIndex((width, index) => width >= widest / 2 && !isDetail(rows[index]));
  return Math.max(firstWide, 0);
}

/** As `firstTableRow`, where rows have no names: a row that begins with a number is never a title. */
export function firstRowOfGrid(sheet: Sheet): number {
  const start = firstTableRow(sheet);
  const numeric = sheet.rows.slice(0, start).findIndex((row) => spellsNumber(firstCell(row)));
  return numeric < 0 ? start : numeric;
}

/** Whether a cell is a number, or stands where one was meant to: such a cell is never a heading. */
export function meantAsNumber(cell: Cell): boolean {
  if (typeof cell.value !== 'string') return isFilled(cell);
  const placeholder = /^(?:n\.?\/?[adp]\.?|nan|null|nil|none|tb[acd]|x+|unknown|missing|[^\p{L}]+|#.+)$/iu;
  const damaged = /^(?:[^\p{L}\d]{0,3}|[lIoO][.,]?|(?:about|approx\.?|c\.|ca\.?) ?)\d/u;
  return spellsNumber(cell) || placeholder.test(cell.value) || damaged.test(cell.value);
}

export interface NamedColumns extends HeadedTable {
  /** The positions of the columns that the model asks for. Others are left unread. */
  readonly wanted: readonly number[];
}

/** Finds the table by the names of its columns, in any order. */
export function namedColumns(sheet: Sheet, { names, fields }: ExpectedFields, name: string): NamedColumns {
  let [start, most] = [firstTableRow(sheet), 0];
  for (let index = 0; index < sheet.rows.length && most < fields.size; index++) {
    const found = new Set(sheet.rows[index].cells.flatMap((cell) => names.find(textOf(cell)) ?? [])).size;
    if (found > most) [start, most] = [index, found];
  }
  const headings = sheet.rows[start].cells.filter(isFilled);
  const known = headings.filter((cell) => names.find(textOf(cell)));
  const present = readNames(known, `column of ${name}`, (heading) => names.find(heading));
  const spare = headings.filter((cell) => !names.find(textOf(cell)));
  for (const [column, field] of fields) {
    if (present.includes(column)) continue;
    const near = spare.find((cell) => resembles(textOf(cell), column));
    if (isOptional(field) && !near && most > 0) continue;
    throw fault(
      near ?? headings[0],
      `${name} has no column ${quote(column)}. ${misspelling(column, spare.map(textOf))}`,
    );
  }
  const table = headedTable(sheet, start);
  return {
    ...table,
    wanted: [...table.header.keys()].filter((index) => known.includes(table.header[index])),
  };
}
