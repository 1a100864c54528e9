import { InputError } from '../errors.ts';

/** The items of a `.nl` file, which come in the same order in its text and binary forms. */
export interface Scanner {
  /** An upper limit on the items still to come, to check a declared count against. */
  readonly remaining: number;
  /** Whether anything follows the last record. */
  hasMore(): boolean;
  /** The character that opens a record. */
  key(what: string): string;
  integer(what: string): number;
  shortInteger(what: string): number;
  real(what: string): number;
  name(what: string): string;
  endRecord(): void;
  /** An error located at the item read last. */
  error(problem: string): InputError;
}

export function cutShort(what: string): string {
  return `The file ends where ${what} should be. It has been cut short: write it again.`;
}

/** Reads a whole number from 0 up to, but not including, `limit`. */
export function readIndex(scanner: Scanner, what: string, limit: number): number {
  const index = scanner.integer(what);
  if (index >= 0 && index < limit) return index;
  const range = limit > 0 ? `the header allows 0 to ${limit - 1}` : 'the header declares none';
  throw scanner.error(`Found ${index} as ${what}, but ${range}.`);
}

/** Reads how many items follow, and refuses more than the rest of the file could hold. */
export function readCount(scanner: Scanner, what: string, least = 0): number {
  const count = scanner.integer(what);
  if (count < least) throw scanner.error(`Found ${count} as ${what}, which must be at least ${least}.`);
  if (count > scanner.remaining) {
    throw scanner.error(
      `Found ${count} as ${what}, but the file is too short for that. It may be cut short.`,
    );
  }
  return count;
}

export function readFinite(scanner: Scanner, what: string): number {
  const number = scanner.real(what);
  if (!Number.isFinite(number)) throw scanner.error(`Found ${number} as ${what}, which must be finite.`);
  return number;
}

/** Numbers are IEEE, in the byte order that the header gives. Places are byte offsets: it has no lines. */
export class BinaryScanner implements Scanner {
  private readonly view: DataView;
  private readonly file: string;
  private readonly littleEndian: boolean;
  private offset: number;
  private lastItem: number;

  constructor(bytes: Uint8Array, offset: number, littleEndian: boolean, file: string) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.offset = this.lastItem = offset;
    this.littleEndian = littleEndian;
    this.file = file;
  }

  get remaining(): number {
    return this.view.byteLength - this.offset;
  }

  hasMore(): boolean {
    return this.remaining > 0;
  }

  key(what: string): string {
    return String.fromCharCode(this.view.getUint8(this.take(1, what)));
  }

  integer(what: string): number {
    return this.view.getInt32(this.take(4, what), this.littleEndian);
  }

  shortInteger(what: string): number {
    return this.view.getInt16(this.take(2, what), this.littleEndian);
  }

  real(what: string): number {
    const number = this.view.getFloat64(this.take(8, what), this.littleEndian);
    if (Number.isNaN(number)) throw this.error(`Expected ${what}, but found NaN.`);
    return number;
  }

  name(what: string): string {
    const length = readCount(this, `the length of ${what}`);
    const start = this.view.byteOffset + this.take(length, what);
    return new TextDecoder().decode(new Uint8Array(this.view.buffer, start, Math.min(length, 200)));
  }

  endRecord(): void {}

  error(problem: string): InputError {
    return new InputError(`byte ${this.lastItem}: ${problem}`, { file: this.file });
  }

  private take(bytes: number, what: string): number {
    this.lastItem = this.offset;
    if (bytes > this.remaining) throw this.error(cutShort(what));
    this.offset += bytes;
    return this.lastItem;
  }
}
