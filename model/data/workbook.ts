import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../errors.ts';
import { decodeText } from '../text.ts';
import type { Cell } from './given.ts';
import { checkSize, makeSheet, type Sheet } from './sheet.ts';
import { unzipXml } from './unzip.ts';

// The library reads an error, and a formula with no saved result, as an empty cell. They are rewritten
// as text behind this noncharacter, which no real cell holds.
const MARK = '\ufdd0';
const TAG = /<(\/?)(?:\w+:)?(row|c|f|v|is)(?=[\s/>])([^<>]*)>/g;

function attribute(attributes: string, name: string): string | undefined {
  return attributes.match(name === 'r' ? /\sr\s*=\s*["']([^"']*)/ : /\st\s*=\s*["']([^"']*)/)?.[1];
}

function coordinates(address: string | undefined): [row: number, column: number] {
  const parts = /^([A-Z]{0,9})(\d{1,15})$/.exec(address ?? '');
  if (!parts) throw new Error('a cell has no valid address');
  return [Number(parts[2]), [...parts[1]].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)];
}

interface Worksheet {
  readonly xml: string;
  /** The extent of the cells that hold something, all of which the library allocates. */
  readonly rows: number;
  readonly columns: number;
  /** The library also makes each empty row up to this one. */
  readonly lastRow: number;
}

function inspect(xml: string, file: string): Worksheet {
  const pieces: string[] = [];
  let [copied, rowNumber, rows, columns] = [0, 0, 0, 0];
  let cell: { start: number; attributes: string; formula?: boolean; value?: string } | undefined;
  for (const { 0: tag, 1: closing, 2: name, 3: attributes, index } of xml.matchAll(TAG)) {
    const end = index + tag.length;
    if (name === 'row' && !closing) {
      [rowNumber] = coordinates(attribute(attributes, 'r') ?? String(rowNumber + 1));
      checkSize({ file }, rowNumber, 1);
    } else if (name === 'c' && !closing) cell = tag.endsWith('/>') ? undefined : { start: index, attributes };
    else if (!cell) continue;
    else if (name === 'f') cell.formula = true;
    else if (name === 'is') cell.value = name;
    else if (name === 'v' && !closing) cell.value = xml.slice(end, xml.indexOf('<', end)).trim();
    else if (name === 'c' && (cell.formula || cell.value !== undefined)) {
      const [address, type] = ['r', 't'].map((key) => attribute(cell?.attributes ?? '', key));
      const [row, column] = coordinates(address);
      [rows, columns] = [Math.max(rows, row, rowNumber), Math.max(columns, column)];
      // A formula's result may be empty text, but never an empty number.
      const uncalculated = cell.formula && (type === 'str' ? cell.value === undefined : !cell.value);
      if (type === 'e' || uncalculated) {
        pieces.push(
          xml.slice(copied, cell.start),
          `<c r="${address}" t="str"><v>${MARK}${cell.value ?? ''}</v></c>`,
        );
        copied = end;
      }
      cell = undefined;
    }
  }
  return { xml: pieces.join('') + xml.slice(copied), rows, columns, lastRow: rowNumber };
}

function repack(bytes: Buffer, file: string): ArrayBuffer {
  let cells = 0;
  const parts = [...unzipXml(bytes, file)].map(([path, part]): [string, Uint8Array] => {
    const text = decodeText(part);
    if (!/<(?:\w+:)?sheetData\b/.test(text)) return [path, Buffer.from(text)];
    const { xml, rows, columns, lastRow } = inspect(text, file);
    checkSize({ file }, rows, columns, cells);
    cells += rows * columns + lastRow - rows;
    return [path, Buffer.from(xml)];
  });
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer as ArrayBuffer;
}

function cellValue(value: unknown): Cell['value'] {
  if (value instanceof Date) return value.toJSON()?.replace(/(?:T00:00:00)?\.\d+Z$/, '') ?? 'a date';
  if (value === MARK) {
    return {
      is: 'a formula with no saved result',
      remedy: 'Open the workbook in a spreadsheet and save it.',
    };
  }
  if (typeof value === 'string' && value.startsWith(MARK)) {
    return { is: `the error ${value.slice(1, 20)}`, remedy: 'Mend its formula.' };
  }
  return (value ?? undefined) as Cell['value'];
}

export async function readWorkbook(bytes: Buffer, file: string): Promise<Sheet[]> {
  try {
    const sheets = await readXlsxFile(repack(bytes, file));
    if (new Set(sheets.map(({ data }) => data)).size < sheets.length) throw new Error('sheets share a part');
    return sheets.map(({ sheet, data }) =>
      makeSheet(
        { file, sheet, grid: true },
        data.map((row, index) => ({ line: index + 1, values: row.map(cellValue) })),
      ),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = 'The file is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV.';
    throw Object.assign(new InputError(problem, { file }), { cause: error });
  }
}
