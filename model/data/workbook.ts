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
const ATTRIBUTES = {
  r: /\sr\s*=\s*["']([^"']*)/,
  t: /\st\s*=\s*["']([^"']*)/,
  id: /[\s:][iI]d\s*=\s*["']([^"']*)/,
};
const WORKBOOK = 'xl/workbook.xml';

function attribute(attributes: string, name: keyof typeof ATTRIBUTES): string | undefined {
  return ATTRIBUTES[name].exec(attributes)?.[1];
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

/** In a workbook that was never `calculated`, the program that wrote it puts 0 for the result of a formula. */
function inspect(xml: string, file: string, calculated: boolean): Worksheet {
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
      const [address, type] = [attribute(cell.attributes, 'r'), attribute(cell.attributes, 't')];
      const [row, column] = coordinates(address);
      [rows, columns] = [Math.max(rows, row, rowNumber), Math.max(columns, column)];
      // A formula's result may be empty text, but never an empty number.
      const unsaved = type === 'str' ? cell.value === undefined : !cell.value;
      const uncalculated = cell.formula && (unsaved || (!calculated && cell.value === '0'));
      if (type === 'e' || uncalculated) {
        const marked = `<c r="${address}" t="str"><v>${MARK}${type === 'e' ? (cell.value ?? '') : ''}</v></c>`;
        pieces.push(xml.slice(copied, cell.start), marked);
        copied = end;
      }
      cell = undefined;
    }
  }
  return { xml: pieces.join('') + xml.slice(copied), rows, columns, lastRow: rowNumber };
}

/** The library fails on a sheet that has no cells, such as a chart on a tab of its own. */
function withoutCharts(workbook: string, relations: string): string {
  const tags = relations.match(/<[^<>]*>/g) ?? [];
  const charts = new Set(
    tags.filter((tag) => /\/(?:chart|dialog|xlMacro)sheet["']/.test(tag)).map((tag) => attribute(tag, 'id')),
  );
  return workbook.replace(/<(?:\w+:)?sheet\s[^<>]*\/>/g, (tag) =>
    charts.has(attribute(tag, 'id')) ? '' : tag,
  );
}

function repack(bytes: Buffer, file: string): ArrayBuffer {
  const members = unzipXml(bytes, file);
  const [workbook, relations] = [WORKBOOK, 'xl/_rels/workbook.xml.rels'].map((path) =>
    decodeText(members.get(path) ?? ''),
  );
  const calculated = !/fullCalcOnLoad\s*=\s*["'](?:1|true)/.test(workbook);
  let cells = 0;
  const parts = [...members].map(([path, part]): [string, Uint8Array] => {
    const text = path === WORKBOOK ? withoutCharts(workbook, relations) : decodeText(part);
    if (!/<(?:\w+:)?sheetData\b/.test(text)) return [path, Buffer.from(text)];
    const { xml, rows, columns, lastRow } = inspect(text, file, calculated);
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
      remedy: 'Open the workbook in a spreadsheet, recalculate it and save it.',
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
