import { type CellObject, read, utils, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { InputError } from '../errors.ts';
import { checkArchive } from './archive.ts';
import type { Cell, Unusable } from './given.ts';
import { makeSheet, type RawRow, type Sheet } from './sheet.ts';

const UNSAVED: Unusable = {
  is: 'a formula with no saved result',
  remedy: 'Open the workbook in a spreadsheet, recalculate it and save it.',
};

const isFormula = ({ f, F }: CellObject): boolean => (f ?? F) !== undefined;

const gridOf = (sheet: WorkSheet): CellObject[][] => sheet['!data'] ?? [];

/**
 * The results that stand for none. A script that writes formulas cannot work them out: it puts 0 and asks
 * for a calculation on opening, or leaves every one of them as empty text.
 */
function placeholdersOf({ Workbook, Sheets }: WorkBook): readonly unknown[] {
  const { fullCalcOnLoad, calcId } = (Workbook as { CalcPr: Record<string, unknown> }).CalcPr;
  if (/^(?:1|true)$/.test(String(fullCalcOnLoad))) return [0, ''];
  const hasResult = (cell: CellObject): boolean => isFormula(cell) && cell.t !== 'z' && cell.v !== '';
  const hasResults = (sheet: WorkSheet): boolean => gridOf(sheet).some((row) => row.some(hasResult));
  return calcId !== undefined || Object.values(Sheets).some(hasResults) ? [] : [''];
}

/** A time with no date falls on 1899-12-30, the day from which spreadsheets count. */
function dateText(date: Date): string {
  const text = date.toJSON() ?? 'a date';
  return text.replace(/^1899-12-31/, '1899-12-30').replace(/(?:T00:00:00)?\.\d+Z$/, '');
}

function cellValue(cell: CellObject, placeholders: readonly unknown[]): Cell['value'] {
  const { t: type, v: value } = cell;
  if (type === 'e') {
    const is = value === undefined ? 'an error' : `the error ${utils.format_cell(cell)}`;
    return { is, remedy: 'Mend its formula.' };
  }
  if (isFormula(cell) && (type === 'z' || placeholders.includes(value))) return UNSAVED;
  if (value instanceof Date) return dateText(value);
  return type === 'z' ? undefined : value;
}

/** The rows that hold something, all of one length. Like the library's, they have holes for empty cells. */
function filledRows(sheet: WorkSheet, placeholders: readonly unknown[]): RawRow[] {
  const rows: { line: number; values: Cell['value'][] }[] = [];
  for (const [row, cells] of Object.entries(gridOf(sheet))) {
    const values: Cell['value'][] = [];
    for (const [column, cell] of Object.entries(cells)) {
      const value = cellValue(cell, placeholders);
      if (value !== undefined) values[Number(column)] = value;
    }
    if (values.length > 0) rows.push({ line: Number(row) + 1, values });
  }
  const width = rows.reduce((widest, { values }) => Math.max(widest, values.length), 0);
  for (const { values } of rows) values.length = width;
  return rows;
}

function sheetsOf(book: WorkBook, file: string): Sheet[] {
  const placeholders = placeholdersOf(book);
  return book.SheetNames.flatMap((name) => {
    const sheet = book.Sheets[name];
    if (!sheet) throw new Error(`the sheet ${name} cannot be read`);
    // A chart on a tab of its own holds a copy of the numbers that it shows.
    if ((sheet['!type'] ?? 'sheet') !== 'sheet') return [];
    return makeSheet({ file, sheet: name, grid: true }, filledRows(sheet, placeholders));
  });
}

export async function readWorkbook(bytes: Buffer, file: string): Promise<Sheet[]> {
  try {
    await checkArchive(bytes, file);
    // A formula with no saved result comes as a stub.
    const cells = { sheetStubs: true, cellDates: true, UTC: true, cellText: false, cellHTML: false };
    return sheetsOf(read(bytes, { type: 'buffer', dense: true, ...cells }), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = 'The file is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV.';
    throw Object.assign(new InputError(problem, { file }), { cause: error });
  }
}
