import { crc32 } from 'node:zlib';
import { type Entry, fromBufferPromise } from 'yauzl';
import { InputError } from '../errors.ts';
import { count, LIMITS, MEGABYTE } from './limits.ts';

const END_OF_CELL = /<\/(?:\w{1,20}:)?c>/g;
const LONGEST_END_OF_CELL = 25;

function tooLarge(excess: string, file: string): InputError {
  return new InputError(`The workbook ${excess}. Save only the sheets that the model needs.`, { file });
}

/** Counts the cells that hold something, in a sheet that arrives in pieces. */
function cellCounter(): (piece: Buffer) => number {
  const ends = (text: string): number => text.match(END_OF_CELL)?.length ?? 0;
  let tail = '';
  return (piece) => {
    const text = tail + piece.toString('latin1');
    const found = ends(text) - ends(tail);
    tail = text.slice(-LONGEST_END_OF_CELL);
    return found;
  };
}

/**
 * Throws unless a workbook is sound and within the limits, holding only a small piece of it at a time.
 * The spreadsheet library verifies no checksum and has no limit, so a damaged digit would pass and a small
 * file could fill the memory.
 */
export async function checkArchive(bytes: Buffer, file: string): Promise<void> {
  const zip = await fromBufferPromise(bytes, { decodeStrings: false });
  const members: Entry[] = [];
  for await (const member of zip.eachEntry()) members.push(member);
  const pathOf = (member: Entry): string => member.fileNameRaw.toString('latin1');
  if (!members.some((member) => /workbook\d*\.xml$/i.test(pathOf(member)))) throw new Error('no workbook');
  if (members.reduce((sum, member) => sum + member.uncompressedSize, 0) > LIMITS.unpackedBytes) {
    throw tooLarge(`unpacks to more than ${LIMITS.unpackedBytes / MEGABYTE} MB`, file);
  }
  let cells = 0;
  for (const member of members) {
    const countCells = /sheet[^/]*\.xml$/i.test(pathOf(member)) ? cellCounter() : undefined;
    let checksum = 0;
    // The stream fails as soon as it passes the size that the member declares.
    for await (const piece of await zip.openReadStreamPromise(member)) {
      checksum = crc32(piece, checksum);
      cells += countCells?.(piece) ?? 0;
      if (cells > LIMITS.cells) throw tooLarge(`has more than ${count(LIMITS.cells)} cells`, file);
    }
    if (checksum !== member.crc32) throw new Error(`wrong checksum in ${pathOf(member)}`);
  }
}
