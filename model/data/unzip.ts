import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../errors.ts';
import { LIMITS, MEGABYTE } from './limits.ts';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const END_OF_DIRECTORY_64 = Buffer.from('PK\x06\x06', 'latin1');
const SEE_ZIP64 = 0xffffffff;

interface Member {
  readonly name: string;
  readonly deflated: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Buffer;
}

/** The 64-bit figures among a member's extra fields. */
function wideFigures(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = extra.readUInt16LE(at + 2) >> 3;
    return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + 8 * index)));
  }
  return [];
}

function listMembers(zip: Buffer): Member[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  let at = zip.readUInt32LE(end < 0 ? end : end + 16);
  if (at === SEE_ZIP64) at = Number(zip.readBigUInt64LE(zip.lastIndexOf(END_OF_DIRECTORY_64) + 48));
  return Array.from({ length: zip.readUInt16LE(end + 10) }, () => {
    const entry = zip.subarray(at);
    const nameEnd = 46 + entry.readUInt16LE(28);
    const extraEnd = nameEnd + entry.readUInt16LE(30);
    at += extraEnd + entry.readUInt16LE(32);
    const wide = wideFigures(entry.subarray(nameEnd, extraEnd));
    const [size, packedSize, header] = [24, 20, 42]
      .map((offset) => entry.readUInt32LE(offset))
      .map((figure) => (figure === SEE_ZIP64 ? (wide.shift() ?? figure) : figure));
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    return {
      name: entry.toString('utf8', 46, nameEnd),
      deflated: entry.readUInt16LE(10) !== 0,
      checksum: entry.readUInt32LE(16),
      size,
      packed: zip.subarray(start, start + packedSize),
    };
  });
}

/**
 * The XML parts of a workbook, by path. The spreadsheet library's own unpacking verifies no checksum and
 * has no limit, so a damaged digit would pass and a small file could fill the memory.
 */
export function unzipXml(zip: Buffer, file: string): Map<string, Buffer> {
  const members = listMembers(zip).filter(({ name }) => /\.(?:xml|rels)$/.test(name));
  const total = members.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0);
  if (total > LIMITS.unpackedBytes) {
    throw new InputError(
      `The workbook unpacks to more than ${LIMITS.unpackedBytes / MEGABYTE} MB. Save only the sheets that the model needs.`,
      { file },
    );
  }
  return new Map(
    members.map(({ name, deflated, checksum, size, packed }) => {
      const bytes = deflated ? inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
      if (crc32(bytes) !== checksum) throw new Error(`wrong checksum in ${name}`);
      return [name, bytes];
    }),
  );
}
