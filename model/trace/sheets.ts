import { isWorkbook, textOfFile } from '../data/files.ts';
import type { Sheet } from '../data/sheet.ts';
import { InputError, unknownName } from '../errors.ts';
import { listed } from '../wording.ts';
import { isNumeric } from './cells.ts';
import { isDisplay, readDisplay } from './display.ts';
import { isPaired, readPaired } from './pairs.ts';
import { isSpaced, linesIn, readSpaced } from './spaced.ts';

const hasNumbers = ({ rows }: Sheet): boolean => rows.filter(({ cells }) => cells.some(isNumeric)).length > 1;

async function chosenSheet(
  bytes: Buffer,
  file: string,
  wanted: string | undefined,
): Promise<Sheet | undefined> {
  const sheets = await (await import('../data/workbook.ts')).readWorkbook(bytes, file);
  const namesOf = (some: readonly Sheet[]) => some.map(({ source }) => source.sheet as string);
  if (wanted !== undefined) {
    const sheet = sheets.find(({ source }) => source.sheet === wanted);
    if (sheet) return sheet;
    throw new InputError(unknownName('sheet', wanted, namesOf(sheets)), { file });
  }
  const tables = sheets.filter(hasNumbers);
  if (tables.length < 2) return tables[0];
  throw new InputError(`The sheets ${listed(namesOf(tables))} all hold numbers. Choose one with --sheet.`, {
    file,
  });
}

async function textSheet(text: string, file: string, notes: string[]): Promise<Sheet> {
  const lines = linesIn(text);
  if (isDisplay(lines)) return readDisplay(lines, file);
  if (isPaired(lines)) return readPaired(lines, file, notes);
  if (isSpaced(lines)) return readSpaced(lines, file);
  return (await import('../data/delimited.ts')).readDelimited(text, file);
}

/** The cells of a workbook's sheet, of delimited or aligned text, of name=value lines, or of a GAMS listing. */
export async function sheetOf(bytes: Buffer, file: string, notes: string[], wanted?: string): Promise<Sheet> {
  const isBook = isWorkbook(bytes, file);
  if (!isBook && wanted !== undefined)
    throw new InputError('This is no workbook, so it has no sheets.', { file });
  const sheet = await (isBook
    ? chosenSheet(bytes, file, wanted)
    : textSheet(textOfFile(bytes, file), file, notes));
  if (sheet && hasNumbers(sheet)) return sheet;
  throw new InputError('This is neither an export nor a table with two or more rows of numbers.', { file });
}
