import { InputError } from '../errors.ts';
import { decodeText } from '../text.ts';
import type { Lp } from './lp.ts';

export const MAX_LP_FILE_BYTES = 256 * 2 ** 20;
/** The most rows, and the most columns, that a file may declare. */
export const MAX_NAMES = 5_000_000;

/** What a reader makes of a file. */
export interface LpReading {
  readonly lp: Lp;
  /** Sentences on where the file relied on a convention that readers differ on. */
  readonly notices: readonly string[];
}

export function lpFileText(contents: string | Uint8Array, file: string): string {
  if (contents.length > MAX_LP_FILE_BYTES) {
    throw new InputError(`An MPS or LP file may be at most ${MAX_LP_FILE_BYTES / 2 ** 20} MB.`, { file });
  }
  return decodeText(contents);
}
