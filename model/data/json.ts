import { type Cell, type Entry, fault, type Given, type Position, quote } from './given.ts';
import { count, LIMITS } from './limits.ts';

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

// Python writes the last three, and a shape may allow the infinities.
const WORDS = new Map<string, Cell['value']>([
  ['true', true],
  ['false', false],
  ['null', undefined],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaN', Number.NaN],
]);

/** `JSON.parse` keeps no places, and lets a repeated key overwrite the first without a word. */
class JsonReader {
  private readonly text: string;
  private readonly source: Position['source'];
  private readonly word = /[^\s,:[\]{}"]+/y;
  private offset = 0;
  private line = 1;
  private lineStart = 0;

  constructor(text: string, file: string) {
    this.text = text.replace(/\r\n?/g, '\n');
    this.source = { file };
  }

  document(): Given {
    const given = this.value(0);
    if (this.peek() !== undefined) throw this.unexpected('the end of the file');
    return given;
  }

  /** The next character that is not a space. */
  private peek(): string | undefined {
    for (; /\s/.test(this.text[this.offset] ?? ''); this.offset++) {
      if (this.text[this.offset] === '\n') [this.line, this.lineStart] = [this.line + 1, this.offset + 1];
    }
    return this.text[this.offset];
  }

  private here(): Position {
    return { source: this.source, line: this.line, column: this.offset - this.lineStart + 1 };
  }

  private nextWord(): string {
    this.word.lastIndex = this.offset;
    return this.word.exec(this.text)?.[0] ?? this.text[this.offset] ?? '';
  }

  private unexpected(wanted: string): Error {
    const found = this.nextWord();
    const hint = /^(?:\/[/*]|#)/.test(found) ? ' JSON has no comments.' : '';
    return fault(
      this.here(),
      `Expected ${wanted}, but found ${found ? quote(found) : 'the end of the file'}.${hint}`,
    );
  }

  private take(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.offset++;
    return found;
  }

  private string(): string {
    let end = this.offset + 1;
    while (end < this.text.length && !'"\n'.includes(this.text[end])) end += this.text[end] === '\\' ? 2 : 1;
    if (this.text[end] !== '"')
      throw fault(this.here(), 'This text has no closing quotation mark on its line.');
    try {
      const text: string = JSON.parse(this.text.slice(this.offset, end + 1));
      this.offset = end + 1;
      return text.normalize();
    } catch {
      throw fault(this.here(), 'This text has a control character or a stray backslash. Write \\t or \\\\.');
    }
  }

  private sequence<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.take(close)) return items;
    for (;;) {
      items.push(item());
      if (this.take(close)) return items;
      const comma = this.here();
      if (!this.take(',')) throw this.unexpected(`"," or "${close}"`);
      if (this.peek() === close) throw fault(comma, 'JSON allows no comma after the last item. Remove it.');
    }
  }

  private entries(depth: number): Entry[] {
    const lines = new Map<string, number | undefined>();
    return this.sequence('}', () => {
      if (this.peek() !== '"') throw this.unexpected('a name in double quotation marks');
      const key = { ...this.here(), value: this.string() };
      if (lines.has(key.value)) {
        throw fault(
          key,
          `${quote(key.value)} is given twice, first on line ${lines.get(key.value)}. Remove one.`,
        );
      }
      lines.set(key.value, key.line);
      if (!this.take(':')) throw this.unexpected('":"');
      return [key, this.value(depth + 1)];
    });
  }

  private value(depth: number): Given {
    const first = this.peek();
    const at = this.here();
    if (depth > LIMITS.depth) throw fault(at, `The data is nested more than ${LIMITS.depth} deep.`);
    if (this.take('{')) return { ...at, entries: this.entries(depth) };
    if (this.take('[')) return { ...at, items: this.sequence(']', () => this.value(depth + 1)) };
    if (first === '"') return { ...at, value: this.string() };
    const word = this.nextWord();
    if (!WORDS.has(word) && !NUMBER.test(word)) throw this.unexpected('a value');
    this.offset += word.length;
    if (WORDS.has(word)) return { ...at, value: WORDS.get(word) };
    const value = Number(word);
    if (!Number.isFinite(value) || (value === 0 && /^[^eE]*[1-9]/.test(word))) {
      throw fault(at, `${quote(word)} is too large or too small to compute with. Change its unit.`);
    }
    return { ...at, value };
  }
}

/** The document is a value, and each other one follows a comma or is the first in its brackets. */
function countValues(text: string): number {
  let values = 1;
  let opened = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character <= ' ') continue;
    if (character === ',' || (opened && character !== ']' && character !== '}')) values++;
    opened = character === '[' || character === '{';
    if (character !== '"') continue;
    for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
  }
  return values;
}

export function readJson(text: string, file: string): Given {
  if (countValues(text) > LIMITS.cells) {
    throw fault({ source: { file } }, `The file has more than ${count(LIMITS.cells)} values.`);
  }
  return new JsonReader(text, file).document();
}
