import { CsvError, parse } from 'csv-parse/sync';
import { forEachLine } from '../text.ts';
import { fault, type Source } from './given.ts';
import { checkSize, makeSheet, type RawRow, type Sheet } from './sheet.ts';

/** Commas come last because they also appear inside numbers. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 200;
const SAMPLE_LENGTH = 2 ** 20;
const QUOTED = /(?<=(?:^|[\r\n\t;|,]) ?)"[^"]*"(?:"[^"]*"){0,100}/g;

function occurrences(text: string, character: string): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) found++;
  return found;
}

/** The delimiter that splits the most lines into the same number of fields. */
function detectDelimiter(text: string): string {
  const unquoted = text.slice(0, SAMPLE_LENGTH).replace(QUOTED, 'x');
  const lines: string[] = [];
  forEachLine(unquoted, (line) => {
    if (/[^\s,;|]/.test(line)) lines.push(/[\t;]/.test(line) ? line.replace(/(?<=\d),(?=\d)/g, '') : line);
    return lines.length < SAMPLE_LINES;
  });
  const agreement = DELIMITERS.map((delimiter) => {
    const tally = new Map<number, number>();
    for (const line of lines) {
      const found = occurrences(line, delimiter);
      // Commas that all have a space after them are more likely the punctuation of a title.
      const weight = delimiter === ',' && !/,(?! )/.test(line) ? 0.25 : 1;
      if (found > 0) tally.set(found, (tally.get(found) ?? 0) + weight);
    }
    return Math.max(0, ...tally.values());
  });
  const best = Math.max(...agreement);
  return best === 0 ? ',' : DELIMITERS[agreement.indexOf(best)];
}

/** Copies nothing, so that a file past the limits costs no more than its text. */
function checkExtent(source: Source, text: string, delimiter: string): void {
  const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const marks = new RegExp(`${QUOTED.source}|\\r\\n?|\\n|${escaped}`, 'g');
  let [rows, columns, fields] = [0, 1, 1];
  while (marks.test(text)) {
    const mark = text[marks.lastIndex - 1];
    if (mark === delimiter) columns = Math.max(columns, ++fields);
    else if (mark !== '"') {
      checkSize(source, ++rows, columns);
      fields = 1;
    }
  }
  if (!/[\r\n]/.test(text.slice(-1))) checkSize(source, rows + 1, columns);
}

/**
 * R's write.table gives its row names no heading, not even an empty one. Its quotation marks show that the
 * extra cell in every row is not part of a number or a name that a comma has split.
 */
function lacksFirstHeading(text: string, [header, ...body]: readonly RawRow[]): boolean {
  if (body.length === 0 || /^[^"\n]/m.test(text)) return false;
  const width = header.values.length + 1;
  const isFigure = (value: unknown): boolean => /^-?\d/.test(String(value));
  return (
    body.every(({ values }) => values.length === width) &&
    body.some(({ values }) => values[width - 1] !== '') &&
    body[0].values.some(isFigure)
  );
}

/** Reads CSV, TSV and their kin. The extension is no guide to the delimiter. */
export function readDelimited(contents: string, file: string): Sheet {
  const declared = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(contents);
  const table = contents.slice(declared?.[0].length);
  const delimiter = declared?.[1] ?? detectDelimiter(table);
  const source = { file, grid: true, semicolons: delimiter === ';' };
  checkExtent(source, table, delimiter);
  const text = table.replace(/\r\n?/g, '\n');
  const rows: RawRow[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      // The parser would take a tab after a quoted field for padding.
      trim: delimiter !== '\t',
      on_record: (values: string[], context) => {
        rows.push({ line, values });
        line = context.lines + 1;
        return undefined;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw fault(
      { source, line, column: Number(error.index ?? 0) + 1 },
      'The quotation marks of this cell do not pair up. Close them, and double any that are part of the text.',
    );
  }
  if (lacksFirstHeading(text, rows)) rows[0] = { ...rows[0], values: ['', ...rows[0].values] };
  return makeSheet(source, rows);
}
