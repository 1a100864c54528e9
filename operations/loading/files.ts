import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../model/errors.ts';
import { MAX_LP_FILE_BYTES } from '../../model/lp/reading.ts';

/** Each reader has a limit of its own, at or below this. */
export const LARGEST_FILE_BYTES = 500_000_000;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'there is no such file.',
  EISDIR: 'this is a folder. Name a file.',
  EACCES: 'permission to read it was denied.',
};

export function unreadable(error: unknown, file: string): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return error instanceof InputError ? error : new InputError(CAUSES[code] ?? message, { file });
}

/** An LP file is known by its name, so that its limit is met before it is read. */
const limitOf = (file: string): number =>
  /\.(?:mps|lp)$/i.test(file) ? MAX_LP_FILE_BYTES : LARGEST_FILE_BYTES;

const megabytes = (bytes: number): number => bytes / (bytes % 2 ** 20 === 0 ? 2 ** 20 : 1e6);

export function readUserFile(file: string, mostBytes = limitOf(file)): Buffer {
  try {
    const { size } = statSync(file);
    if (size > mostBytes)
      throw new InputError(`the file has ${size} bytes; the limit is ${megabytes(mostBytes)} MB.`, { file });
    return readFileSync(file);
  } catch (error) {
    throw unreadable(error, file);
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Text where that loses no byte, so that an export can be read. */
export function storable(bytes: Uint8Array): string | Uint8Array {
  return isUtf8(bytes)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()
    : new Uint8Array(bytes);
}
