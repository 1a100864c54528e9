import { closeSync, fstatSync, ftruncateSync, openSync, readSync } from 'node:fs';

/** A solver's settings are at the start of its log, and its verdict is at the end. */
const KEPT = { first: 64 << 10, last: 192 << 10 };

/**
 * Takes what a child prints. It is a file and not a pipe, so that the child never waits for a reader, and all
 * that it printed before a reply is there when the reply arrives.
 */
export class OutputFile {
  readonly descriptor: number;
  /** What is kept in memory, once the file is closed. */
  private rest?: string;
  private taken = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'a+', 0o600);
  }

  take(): string {
    const { rest } = this;
    if (rest === undefined) return this.unread();
    this.rest = '';
    return rest;
  }

  close(): void {
    if (this.rest !== undefined) return;
    this.rest = this.unread();
    closeSync(this.descriptor);
  }

  private unread(): string {
    const { size } = fstatSync(this.descriptor);
    const from = size < this.taken ? 0 : this.taken;
    if (size === from) return '';
    const skipped = size - from - KEPT.first - KEPT.last;
    const text =
      skipped > 0
        ? `${this.read(from, KEPT.first)}\n… ${skipped} bytes left out …\n${this.read(size - KEPT.last, KEPT.last)}`
        : this.read(from, size - from);
    // Windows cannot shorten a file that is open for appending.
    if (process.platform === 'win32') this.taken = size;
    else ftruncateSync(this.descriptor, 0);
    return text;
  }

  private read(position: number, length: number): string {
    const bytes = Buffer.alloc(length);
    return bytes.toString('utf8', 0, readSync(this.descriptor, bytes, 0, length, position));
  }
}
