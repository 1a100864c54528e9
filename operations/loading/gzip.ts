import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../../model/errors.ts';

export const withoutGz = (file: string): string => file.replace(/\.gz$/i, '');

/** A file's bytes, unpacked if they are gzipped. The name is no guide: a browser may unpack a file and keep it. */
export function inflated(bytes: Uint8Array, file: string, mostBytes: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: mostBytes });
  } catch (error) {
    const problem =
      (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
        ? `unpacked, it is over the limit of ${mostBytes} bytes.`
        : `it cannot be unpacked (${messageOf(error)}). Was it damaged or cut short?`;
    throw new InputError(problem, { file });
  }
}
