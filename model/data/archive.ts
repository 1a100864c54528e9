import { crc32 } from 'node:zlib';
import { type Entry, fromBufferPromise } from 'yauzl';
import { InputError } from '../errors.ts';
import { Extent } from './extent.ts';
import { LIMITS, MEGABYTE } from './limits.ts';
import { checkSize } from './sheet.ts';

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
    throw new InputError(
      `The workbook unpacks to more than ${LIMITS.unpackedBytes / MEGABYTE} MB. Save only the sheets that the model needs.`,
      { file },
    );
  }
  let cells = 0;
  for (const member of members) {
    const isSheet = /sheet[^/]*\.xml$|worksheets\/[^/]*\.xml$/i.test(pathOf(member));
    const extent = new Extent();
    let checksum = 0;
    // The stream fails as soon as it passes the size that the member declares.
    for await (const piece of await zip.openReadStreamPromise(member)) {
      checksum = crc32(piece, checksum);
      if (isSheet) extent.add(piece);
      checkSize({ file }, extent.rows, extent.columns, cells);
    }
    if (checksum !== member.crc32) throw new Error(`wrong checksum in ${pathOf(member)}`);
    cells += extent.rows * extent.columns;
  }
}
