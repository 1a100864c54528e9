import { type LpReading, lpFileText } from '../lp/reading.ts';
import { parseNumber } from '../numbers.ts';
import { CplexDraft } from './draft.ts';
import { readName, unexpected } from './expressions.ts';
import { type Heading, headingAt } from './headings.ts';
import { Scanner, type Token } from './scanner.ts';
import { checkSize } from './size.ts';
import { readBound, readObjective, readRow } from './statements.ts';

const GLPK_CONSTANT = /^[ \t]*\\\*\s+constant\s+term\s+=\s+(\S+)\s+\*\\/m;
const LISTS = ['general', 'binary', 'semi'];

/** Sends each statement to the section that it belongs to. */
class Sections {
  private current: Heading;
  private opening: Token;

  constructor(
    private readonly scanner: Scanner,
    private readonly draft: CplexDraft,
  ) {
    const heading = headingAt(scanner);
    if (heading?.section !== 'min' && heading?.section !== 'max') throw this.badStart();
    draft.sense = heading.section;
    this.current = heading;
    this.opening = scanner.take(heading.text.length);
  }

  read(): void {
    const { scanner, draft } = this;
    readObjective(scanner, draft);
    while (this.current.section !== 'end') {
      const { section, text } = this.current;
      const heading = this.nextHeading();
      if (heading) {
        this.current = heading;
        this.opening = scanner.take(heading.text.length);
        if (heading.section === 'min' || heading.section === 'max')
          throw scanner.fault('There is a second objective. Keep one.', this.opening);
      } else if (section === 'constraints') readRow(scanner, draft);
      else if (section === 'bounds') readBound(scanner, draft);
      else if (section === 'general' || section === 'binary' || section === 'semi')
        draft.column(readName(scanner))[section] = true;
      else if (section === 'unsupported') {
        const problem = `The section ${text} is not supported: only linear and integer programs are.`;
        throw scanner.fault(problem, this.opening);
      } else throw unexpected(scanner, '+, - or Subject To');
    }
    if (scanner.token.kind !== 'end' && scanner.token.text !== '\x1a')
      throw scanner.fault(
        `"${scanner.token.text}" comes after End, which ends the LP. A comment starts with \\.`,
      );
  }

  private badStart(): Error {
    const { scanner } = this;
    if (scanner.token.kind === 'end') return scanner.fault('The file holds no LP.');
    return scanner.fault(
      scanner.match(/\/[*/]|m(?:in|ax)\w*\s*:/iy)
        ? "This looks like lp_solve's format, and only the CPLEX LP format is read. Have lp_solve write MPS, with -wfmps."
        : 'An LP file must start with Minimize or Maximize. A comment starts with \\.',
    );
  }

  /** The format reserves no words, so a heading is told from a column of that name by where it stands. */
  private nextHeading(): Heading | undefined {
    const { scanner } = this;
    const heading = headingAt(scanner);
    if (!heading || heading.text !== scanner.token.text) return heading;
    const { section } = this.current;
    if (LISTS.includes(section)) return this.isListedColumn() ? undefined : heading;
    if (section === 'min' || section === 'max') return heading;
    const next = scanner.peek();
    const goesOn = next.kind === 'relation' || next.kind === 'sign' || next.text.toLowerCase() === 'free';
    return goesOn && !next.startsLine ? undefined : heading;
  }

  private isListedColumn(): boolean {
    const { scanner, opening } = this;
    const { token, previous } = scanner;
    const next = scanner.peek();
    if (!this.draft.columns.has(token.text) || next.kind === 'end') return false;
    const isIndented = (other?: Token): boolean => other !== undefined && other.column > opening.column;
    // PuLP indents no names, but gives its headings capitals.
    if (isIndented(token) || (/^[A-Z]/.test(opening.text) && /^[a-z]/.test(token.text))) return true;
    if (isIndented(previous) || (next.startsLine && isIndented(next))) return false;
    throw scanner.fault(
      `"${token.text}" could be a heading or the column of that name. Indent the columns of this list.`,
    );
  }
}

/** The LP in a file of the CPLEX LP format. What would need a guess is refused with its place and the cause. */
export function readCplexLp(contents: string | Uint8Array, file: string): LpReading {
  const text = lpFileText(contents, file);
  checkSize(text, file);
  const scanner = new Scanner(text, file);
  const draft = new CplexDraft(scanner);
  new Sections(scanner, draft).read();
  const constant = parseNumber(GLPK_CONSTANT.exec(text)?.[1] ?? '');
  if (constant) {
    draft.offset += constant;
    draft.notices.add(
      `The objective includes a constant of ${constant}, from the comment in which GLPK gives it.`,
    );
  }
  return draft.finish();
}
