import {
  fsyncSync,
  ftruncateSync,
  mkdtempSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { LogError } from './errors.ts';

/** Undefined if the temporary folder has no room either. */
function spareCopy(path: string, image: Buffer): string | undefined {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'relinear-'));
    writeFileSync(join(folder, basename(path)), image, { flush: true });
    return join(folder, basename(path));
  } catch {
    if (folder) rmSync(folder, { recursive: true });
    return undefined;
  }
}

function writeRange(file: number, image: Buffer, from: number, to: number): void {
  for (let at = from; at < to; ) at += writeSync(file, image, at, to - at, at);
}

/** A limit on file size, or a full disk that copies on write, refuses even a byte that is there already. */
export function canOverwrite(file: number, length: number): boolean {
  const byte = Buffer.alloc(1);
  try {
    if (readSync(file, byte, 0, 1, length - 1) === 1) writeSync(file, byte, 0, 1, length - 1);
    fsyncSync(file);
    return true;
  } catch {
    return false;
  }
}

/** Grows the log's file into the room that its write-ahead file gives up. If it cannot, both are put back. */
function tradeWriteAheadFile(path: string, file: number, image: Buffer): boolean {
  const [{ size }, writeAhead] = [statSync(path), readFileSync(`${path}-wal`, { flag: 'a+' })];
  writeFileSync(`${path}-wal`, '');
  try {
    writeRange(file, image, size, image.length);
    return true;
  } catch {
    ftruncateSync(file, size);
    writeFileSync(`${path}-wal`, writeAhead, { flush: true });
    return false;
  }
}

/**
 * Puts `image` in the place of a closed log and its write-ahead file, in the space that those two hold.
 * Returns false, with the log as it was, if that is not enough.
 */
export function overwrite(path: string, file: number, image: Buffer): boolean {
  const [spare, { size }] = [spareCopy(path, image), statSync(path)];
  try {
    const kept = Math.min(size, image.length);
    const fits = canOverwrite(file, kept) && tradeWriteAheadFile(path, file, image);
    if (fits) {
      writeRange(file, image, 0, kept);
      ftruncateSync(file, image.length);
      fsyncSync(file);
    }
    if (spare) rmSync(dirname(spare), { recursive: true });
    return fits;
  } catch (cause) {
    const advice = spare ? `A sound copy is at ${spare}.` : 'Audit its runs.';
    throw new LogError(`${path} could not be rewritten (${(cause as Error).message}). ${advice}`, { cause });
  }
}
