import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { InputError, messageOf } from '../errors.ts';
import { decodeText } from '../text.ts';
import { count, LIMITS, MEGABYTE } from './limits.ts';
import { type Names, resembles } from './names.ts';

// Old and foreign workbooks are listed so that they are refused with a reason, and not passed over.
const DATA_FILE = /^\.(?:json|csv|tsv|xlsx|xlsm|xlsb|xls|ods)$/i;

async function unreadable(path: string, error: unknown): Promise<InputError> {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EACCES') return new InputError('You have no permission to read this.', { file: path });
  if (code !== 'ENOENT') return new InputError(`This cannot be read: ${messageOf(error)}`, { file: path });
  const beside = await readdir(dirname(path)).catch(() => []);
  const near = beside.find((name) => name !== basename(path) && resembles(name, basename(path)));
  return new InputError(`There is no such file or folder.${near ? ` Did you mean "${near}"?` : ''}`, {
    file: path,
  });
}

async function explained<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? error : await unreadable(path, error);
  }
}

/** The file at `path`, or the data files of the folder there. */
export function listFiles(path: string, data: Names): Promise<string[]> {
  return explained(path, async () => {
    if (!(await stat(path)).isDirectory()) return [path];
    const names = (await readdir(path, { withFileTypes: true }))
      .filter((entry) => (entry.isFile() || entry.isSymbolicLink()) && !/^[._]|^~\$/.test(entry.name))
      .map((entry) => parse(entry.name))
      .filter(({ name, ext }) => DATA_FILE.test(ext) || (/^\.txt$/i.test(ext) && data.find(name)))
      .map(({ base }) => base);
    if (names.length === 0)
      throw new InputError('The folder has no JSON, CSV, TSV or xlsx file.', { file: path });
    if (names.length > LIMITS.filesInFolder) {
      throw new InputError(`The folder has more than ${count(LIMITS.filesInFolder)} data files.`, {
        file: path,
      });
    }
    return names.sort().map((name) => join(path, name));
  });
}

export function readBytes(file: string): Promise<Buffer> {
  const checkLength = (length: number): void => {
    if (length <= LIMITS.fileBytes) return;
    throw new InputError(`The file is larger than the limit of ${LIMITS.fileBytes / MEGABYTE} MB.`, { file });
  };
  return explained(file, async () => {
    checkLength((await stat(file)).size);
    // A pipe has no size to ask for.
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of createReadStream(file)) {
      length += chunk.length;
      checkLength(length);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  });
}

/** A workbook that is not xlsx is refused. */
export function isWorkbook(bytes: Buffer, file: string): boolean {
  const { ext } = parse(file);
  const signature = bytes.toString('latin1', 0, 4);
  if (signature === '\xd0\xcf\x11\xe0' || /^\.(?:ods|xlsb)$/i.test(ext)) {
    const problem = 'The workbook has a password, or a format other than xlsx. Save it as plain xlsx or CSV.';
    throw new InputError(problem, { file });
  }
  return signature === 'PK\x03\x04' || /^\.xls[xm]$/i.test(ext);
}

/** Bytes that Western text in Windows-1252 does not have: UTF-8 letters, long runs of accents, unused codes. */
const OTHER_ENCODING = /[\xc2\xc3][\x80-\xbf]|\xe2\x80|[\xa1-\xff]{4}|[\x81\x83\x8d\x8f\x90\x9d]/;

/** The text of a file, unless decoding it would garble names. */
export function textOfFile(bytes: Buffer, file: string): string {
  const text = decodeText(bytes);
  const singleBytes = !isUtf8(bytes) && text.length >= bytes.length - 3;
  const garbled = singleBytes ? bytes.toString('latin1').search(OTHER_ENCODING) : text.indexOf('\ufffd');
  if (garbled < 0) return text;
  const line = text.slice(0, garbled).split(/\r\n?|\n/).length;
  throw new InputError('The text here is in a mixed or unknown encoding. Save the file as UTF-8.', {
    file,
    line,
  });
}
