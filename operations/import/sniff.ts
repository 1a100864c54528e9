import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { decodeText } from '../../model/text.ts';

const ENOUGH = 4096;

/** Whether a file is meant as an export or as a table. Undefined for a pipe, which can be read only once. */
export function kindOfFile(path: string): 'export' | 'table' | undefined {
  const start = Buffer.alloc(ENOUGH);
  let length = 0;
  try {
    if (!statSync(path).isFile()) return undefined;
    const file = openSync(path, 'r');
    length = readSync(file, start);
    closeSync(file);
  } catch {
    // Whichever reader is given it says what is wrong.
    return undefined;
  }
  const isJson = /^\s*\{/.test(decodeText(start.subarray(0, length)));
  return isJson || /\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(path) ? 'export' : 'table';
}
