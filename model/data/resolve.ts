import { createHash } from 'node:crypto';
import { basename, parse } from 'node:path';
import { InputError } from '../errors.ts';
import type { Data, Datum } from '../values.ts';
import { assignJson, assignSheet } from './assign.ts';
import { checkData } from './check.ts';
import { conform } from './conform.ts';
import { type ExpectedFields, expectData } from './expected.ts';
import { isWorkbook, listFiles, readBytes, textOfFile } from './files.ts';
import { fault, givenValue, quote, type Source } from './given.ts';
import { readJson } from './json.ts';
import type { DataShapes } from './shapes.ts';

interface Part {
  readonly source: Source;
  readonly data: Data;
}

const NOTES = /^(?:_.*|notes?|read ?me|about|cover|contents|sources?|metadata)$/i;
const EMPTY = 'The file holds no data.';

async function readSheets(bytes: Buffer, file: string, expected: ExpectedFields): Promise<Part[]> {
  const { readWorkbook } = await import('./workbook.ts');
  const filled = (await readWorkbook(bytes, file)).filter(({ rows }) => rows.length > 0);
  const sheets = filled.filter(
    ({ source: { sheet = '' } }) => expected.names.find(sheet) || !NOTES.test(sheet),
  );
  if (sheets.length === 0) throw new InputError(EMPTY, { file });
  return sheets.map((sheet) => {
    const titles = [sheet.source.sheet ?? '', ...(sheets.length === 1 ? [parse(file).name] : [])];
    return { source: sheet.source, data: conform(assignSheet(sheet, titles, expected), expected) };
  });
}

async function readParts(bytes: Buffer, file: string, expected: ExpectedFields): Promise<Part[]> {
  const { name, ext } = parse(file);
  if (isWorkbook(bytes, file)) return readSheets(bytes, file, expected);
  const text = textOfFile(bytes, file);
  if (text.trim() === '') throw new InputError(EMPTY, { file });
  if (/^\.json$/i.test(ext) || (!/^\.[ct]sv$/i.test(ext) && /^\s*[[{]/.test(text))) {
    return [{ source: { file }, data: conform(assignJson(readJson(text, file), name, expected), expected) }];
  }
  const { readDelimited } = await import('./delimited.ts');
  const sheet = readDelimited(text, file);
  if (sheet.rows.length === 0) throw new InputError(EMPTY, { file });
  return [{ source: sheet.source, data: conform(assignSheet(sheet, [name], expected), expected) }];
}

/** The files of a folder and the sheets of a workbook have no order that says which should win. */
function refuseRepeats(parts: readonly Part[]): void {
  const sources = new Map<string, Source>();
  for (const { source, data } of parts) {
    for (const name of Object.keys(data)) {
      const first = sources.get(name);
      if (first) {
        const where = first.sheet === undefined ? first.file : `sheet ${quote(first.sheet)} of ${first.file}`;
        throw fault({ source }, `${name} is also given by ${where}. Remove one, or start its name with "_".`);
      }
      sources.set(name, source);
    }
  }
}

/**
 * A model's fixed data, with each datum that `given` holds in place of its default. A string is a file or
 * a folder, and later ones win. `files` has the SHA-256 of each file that was read, by its base name.
 */
export async function resolveData(
  defaults: Data,
  shapes: DataShapes | undefined,
  given: readonly (string | Data)[],
): Promise<{ data: Data; files: { [name: string]: string } }> {
  const expected = expectData(defaults, shapes);
  const replaced = new Map<string, Datum>();
  const hashes = new Map<string, string>();

  const readPath = async (path: string): Promise<Data[]> => {
    const parts: Part[] = [];
    for (const file of await listFiles(path, expected.names)) {
      const bytes = await readBytes(file);
      const hash = createHash('sha256').update(bytes).digest('hex');
      let name = basename(file);
      for (let copy = 2; (hashes.get(name) ?? hash) !== hash; copy++) name = `${basename(file)} (${copy})`;
      hashes.set(name, hash);
      parts.push(...(await readParts(bytes, file, expected)));
    }
    refuseRepeats(parts);
    return parts.map(({ data }) => data);
  };
  const readObject = (object: Data): Data[] => {
    const record = givenValue(object);
    if ('entries' in record) return [conform(record, expected)];
    throw new InputError('Data must be the path of a file or folder, or an object of values by name.');
  };

  for (const one of given) {
    for (const data of typeof one === 'string' ? await readPath(one) : readObject(one)) {
      for (const [name, datum] of Object.entries(data)) replaced.set(name, datum);
    }
  }
  const data = { ...defaults, ...Object.fromEntries(replaced) };
  const untouched = Object.entries(shapes ?? {}).filter(([name]) => !replaced.has(name));
  checkData(data, Object.fromEntries(untouched));
  return { data, files: Object.fromEntries(hashes) };
}
