import { InputError } from '../errors.ts';
import { cutShort, type Scanner } from './scanner.ts';

const [TAB, LINE_FEED, RETURN, SPACE, HASH, MINUS, ZERO] = Array.from('\t\n\r #-0', (c) => c.charCodeAt(0));
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;

/** One record to a line. `#` opens a comment, and blank lines are passed over. */
export class TextScanner implements Scanner {
  private readonly text: string;
  private readonly file: string;
  private offset = 0;
  private line = 1;
  private lineOfLastItem = 1;
  private betweenRecords = true;

  constructor(text: string, file: string) {
    this.text = text;
    this.file = file;
  }

  get remaining(): number {
    return this.text.length - this.offset;
  }

  hasMore(): boolean {
    while (!this.lineHasMore()) if (!this.nextLine()) return false;
    return true;
  }

  /** Whether the line holds another item before its comment or its end. */
  lineHasMore(): boolean {
    const { text } = this;
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code !== SPACE && code !== TAB) return code !== LINE_FEED && code !== RETURN && code !== HASH;
    }
    return false;
  }

  atComment(): boolean {
    return !this.lineHasMore() && this.text[this.offset] === '#';
  }

  key(what: string): string {
    this.findItem(what);
    return this.text[this.offset++];
  }

  integer(what: string): number {
    const start = this.passItem(what);
    const number = this.wholeNumberFrom(start);
    if (Number.isNaN(number)) throw this.unexpected(`a whole number as ${what}`, start);
    return number;
  }

  shortInteger(what: string): number {
    return this.integer(what);
  }

  real(what: string): number {
    const start = this.passItem(what);
    const whole = this.wholeNumberFrom(start);
    if (!Number.isNaN(whole)) return whole;
    const item = this.text.slice(start, this.offset);
    if (DECIMAL.test(item)) {
      const number = Number(item);
      return Number.isNaN(number) ? Number(item.replace(/d/i, 'e')) : number;
    }
    if (INFINITE.test(item)) return item[0] === '-' ? -Infinity : Infinity;
    throw this.unexpected(`a number as ${what}`, start);
  }

  name(what: string): string {
    return this.text.slice(this.passItem(what), this.offset).slice(0, 200);
  }

  endRecord(): void {
    if (this.lineHasMore()) throw this.unexpected('the end of the line', this.passItem('more'));
    // Without its line ending, a last number that has lost digits would look whole.
    if (!this.nextLine()) {
      throw this.error(
        'The last line has no line ending, so the file may be cut short. If it is complete, add one.',
      );
    }
    this.betweenRecords = true;
  }

  error(problem: string): InputError {
    return new InputError(problem, { file: this.file, line: this.lineOfLastItem });
  }

  private nextLine(): boolean {
    const { text } = this;
    while (this.offset < text.length) {
      const code = text.charCodeAt(this.offset++);
      if (code !== LINE_FEED && code !== RETURN) continue;
      if (code === RETURN && text[this.offset] === '\n') this.offset++;
      this.line++;
      return true;
    }
    return false;
  }

  private findItem(what: string): void {
    const found = this.betweenRecords ? this.hasMore() : this.lineHasMore();
    this.betweenRecords = false;
    this.lineOfLastItem = this.line;
    if (found) return;
    throw this.error(this.remaining > 0 ? `The line ends where ${what} should be.` : cutShort(what));
  }

  /** Moves past the next item, and returns where it began. */
  private passItem(what: string): number {
    this.findItem(what);
    const { text, offset: start } = this;
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code > HASH) continue;
      if (code === SPACE || code === LINE_FEED || code === TAB || code === RETURN || code === HASH) break;
    }
    this.offset = end;
    return start;
  }

  /** The item just passed, if it is a whole number short enough to be exact. Otherwise NaN. */
  private wholeNumberFrom(start: number): number {
    const { text, offset: end } = this;
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    if (first === end || end - first > 15) return NaN;
    let number = 0;
    for (let i = first; i < end; i++) {
      const digit = text.charCodeAt(i) - ZERO;
      if (digit < 0 || digit > 9) return NaN;
      number = 10 * number + digit;
    }
    return first > start ? 0 - number : number;
  }

  private unexpected(expected: string, start: number): InputError {
    const item = this.text.slice(start, Math.min(this.offset, start + 40));
    return this.error(`Expected ${expected}, but found ${JSON.stringify(item)}.`);
  }
}
