import { InputError } from '../errors.ts';

export interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'relation' | 'other' | 'end';
  readonly text: string;
  /** Its offset in the file's text. */
  readonly at: number;
  readonly line: number;
  readonly column: number;
  readonly startsLine: boolean;
}

const LONGEST_TOKEN = 1024;

// A word processor's minus or ≤ is kept out of names, so that it is refused and not read as a letter.
const LETTER = String.raw`[^\s\p{Cc}+\-<>=:\\*^[\]−–—≤≥×]`;
// Writers let an index hold anything, as in x[a-b], and never put a space in it.
const INDEX = String.raw`\([^\s()\\]{0,255}\)|\[[^\s[\]\\]{0,255}\]`;
const PATTERNS = Object.entries({
  sign: /[+-](?!>)/y,
  relation: /<=?(?!->)|>=?|=[<>=]?/y,
  number: new RegExp(String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?(?!${LETTER}|\[)`, 'iuy'),
  name: new RegExp(`(?![./])${LETTER}(?:${INDEX}|${LETTER}){0,${LONGEST_TOKEN}}`, 'uy'),
  other: /<?->|./suy,
}) as [Token['kind'], RegExp][];
const GAP = /[^\S\r\n]+|\\[^\r\n]*|(\r\n?|\n)/y;

/** The tokens of a file, one at a time. Line ends and comments only separate them. */
export class Scanner {
  token: Token;
  previous?: Token;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.token = this.scan(0, { line: 1, column: 1, at: 0 });
  }

  /** Moves on, and returns the token that it leaves. */
  take(length = this.token.text.length): Token {
    const { token } = this;
    this.previous = token;
    this.token = this.scan(token.at + length, token);
    return token;
  }

  peek(after = this.token): Token {
    return this.scan(after.at + after.text.length, after);
  }

  /** What a sticky pattern matches from this token on, for things that span tokens. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.token.at;
    return pattern.exec(this.text);
  }

  fault(problem: string, { line, column }: Token = this.token): InputError {
    return new InputError(problem, { file: this.file, line, column });
  }

  private scan(from: number, last: Pick<Token, 'at' | 'line' | 'column'>): Token {
    const { text } = this;
    let [at, line, lineStart] = [from, last.line, last.at - last.column + 1];
    GAP.lastIndex = at;
    for (let gap = GAP.exec(text); gap; gap = GAP.exec(text)) {
      at = GAP.lastIndex;
      if (gap[1]) [line, lineStart] = [line + 1, at];
    }
    const [column, startsLine] = [at - lineStart + 1, from === 0 || line > last.line];
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = at;
      if (!pattern.test(text)) continue;
      const token = { kind, text: text.slice(at, pattern.lastIndex), at, line, column, startsLine };
      if (token.text.length <= LONGEST_TOKEN) return token;
      throw this.fault(`A name or number here is longer than ${LONGEST_TOKEN} characters.`, token);
    }
    return { kind: 'end', text: '', at, line: last.line, column: last.column, startsLine: true };
  }
}
