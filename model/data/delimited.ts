import { CsvError, parse } from 'csv-parse/sync';
import { forEachLine } from '../text.ts';
import { fault, type Source } from './given.ts';
import { checkSize, makeSheet, type RawRow, type Sheet } from './sheet.ts';

/** Commas come last because they also appear inside numbers. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 200;

function occurrences(text: string, character: string): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) found++;
  return found;
}

/** The delimiter that splits the most lines into the same number of fields. */
function detectDelimiter(unquoted: string): string {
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

function checkExtent(source: Source, unquoted: string, delimiter: string): void {
  let columns = 1;
  let rows = 0;
  forEachLine(unquoted, (line) => {
    columns = Math.max(columns, occurrences(line, delimiter) + 1);
    checkSize(source, ++rows, columns);
  });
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
  const lines = contents.replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(lines);
  const text = lines.slice(declared?.[0].length);
  const unquoted = text.replace(/(?<=(?:^|[\n\t;|,]) ?)"[^"]*"(?:"[^"]*"){0,100}/g, 'x');
  const delimiter = declared?.[1] ?? detectDelimiter(unquoted);
  const source = { file, grid: true, semicolons: delimiter === ';' };
  checkExtent(source, unquoted, delimiter);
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
