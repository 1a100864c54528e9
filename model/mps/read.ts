import { InputError, unknownName } from '../errors.ts';
import type { Lp } from '../lp/lp.ts';
import { type LpReading, lpFileText } from '../lp/reading.ts';
import { forEachLine } from '../text.ts';
import { CardFault, type FieldSplitter, fitsFixedForm, fixedFields, freeFields } from './cards.ts';
import { MpsDraft } from './draft.ts';
import { checkSize } from './size.ts';
import { habitsOf } from './writers.ts';

const DATA_SECTIONS = ['OBJSENSE', 'OBJNAME', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS'] as const;
const SECTIONS = ['NAME', ...DATA_SECTIONS, 'ENDATA'] as const;
type Section = (typeof SECTIONS)[number];

/** Headings that may carry their value on the same line. */
const WITH_VALUE = ['NAME', 'OBJSENSE', 'OBJNAME'];
const NOT_LINEAR =
  /^(Q(UADOBJ|MATRIX|SECTION|CMATRIX)|CSECTION|SOS|SETS|INDICATORS|GENCONS|PWLOBJ|LAZYCONS|USERCUTS)$/;
const NEEDS: Partial<Record<Section, Section>> = {
  COLUMNS: 'ROWS',
  RHS: 'COLUMNS',
  RANGES: 'COLUMNS',
  BOUNDS: 'COLUMNS',
  ENDATA: 'COLUMNS',
};

const BLANK_NAME = /^ {12}/;

/** Sends each line to the section that it belongs to. */
class Sections {
  readonly draft = new MpsDraft();
  readonly seen = new Set<Section>();
  private current?: Section;

  constructor(private readonly split: FieldSplitter) {}

  read(content: string): void {
    const trimmed = content.trim();
    if (trimmed === '' || trimmed === '\x1a' || (trimmed.startsWith('*') && this.isComment(content))) return;
    const word = trimmed.slice(0, 20).split(/\s/, 1)[0];
    const heading = word.toUpperCase();
    const rest = trimmed.slice(word.length).trim();
    const inMargin = content.startsWith(word);
    const { current } = this;
    if (NOT_LINEAR.test(heading) && inMargin && !/\s/.test(rest)) {
      throw new CardFault(`The section ${heading} is not supported: only linear and integer programs are.`);
    }
    // Free form may leave data in the margin, where "RHS LIMIT 5" is no heading.
    const mayHaveValue = WITH_VALUE.includes(heading) && (inMargin || !this.seen.has('ROWS'));
    const isHeading =
      rest === '' ||
      (mayHaveValue && (current !== 'COLUMNS' || !/\s/.test(rest))) ||
      (inMargin && content.slice(word.length, 72).trim() === '');
    if (isHeading && (SECTIONS as readonly string[]).includes(heading)) this.open(heading as Section, rest);
    else if (current === 'ENDATA') return;
    else if (rest === '' && current !== 'OBJSENSE' && current !== 'OBJNAME' && inMargin) {
      throw new CardFault(unknownName('section', word, SECTIONS));
    } else if (current === undefined || current === 'NAME') {
      throw new CardFault('An MPS file must start with NAME or ROWS. A comment starts with *.');
    } else if (current === 'COLUMNS' && BLANK_NAME.test(content)) {
      this.draft.COLUMNS(this.draft.continued(this.split(content)));
    } else this.draft[current](WITH_VALUE.includes(current) ? freeFields(content) : this.split(content));
  }

  private isComment(content: string): boolean {
    if (content.startsWith('*') || !this.current) return true;
    const fields = fitsFixedForm(content) ? this.split(content) : content.trim().split(/\s+/);
    return !this.draft.takesStarred(this.current, fields);
  }

  private open(section: Section, rest: string): void {
    const needed = NEEDS[section];
    if (this.current === 'ENDATA') throw new CardFault(`${section} comes after ENDATA, which ends the LP.`);
    if (this.seen.has(section)) throw new CardFault(`There is a second ${section} section. Join the two.`);
    if (needed && !this.seen.has(needed)) throw new CardFault(`${needed} must come before ${section}.`);
    if (this.current) this.draft.close(this.current);
    this.seen.add(section);
    this.current = section;
    if (rest !== '' && (section === 'OBJSENSE' || section === 'OBJNAME'))
      this.draft[section](freeFields(rest));
  }
}

function readAs(split: FieldSplitter, text: string): LpReading | { fault: string; line: number } {
  const sections = new Sections(split);
  let reached = 1;
  try {
    forEachLine(text, (content, line) => {
      reached = line;
      sections.read(content);
    });
    if (sections.seen.size === 0) throw new CardFault('The file holds no LP.');
    if (!sections.seen.has('ENDATA')) throw new CardFault('The file ends with no ENDATA. Was it cut short?');
    return sections.draft.finish(habitsOf(text));
  } catch (error) {
    if (error instanceof CardFault) return { fault: error.message, line: reached };
    throw error;
  }
}

/** Reads free form, or else fixed. If both fail, the file is in the form that got further. */
export function readMpsWithNotices(contents: string | Uint8Array, file: string): LpReading {
  const text = lpFileText(contents, file);
  checkSize(text, file);
  const free = readAs(freeFields, text);
  if ('lp' in free) return free;
  const fixed = readAs(fixedFields, text);
  if ('lp' in fixed) return fixed;
  const { fault, line } = fixed.line > free.line ? fixed : free;
  throw new InputError(fault, { file, line });
}

/** The LP in an MPS file of either form. A damaged file is refused with its line and the cause. */
export function readMps(contents: string | Uint8Array, file: string): Lp {
  return readMpsWithNotices(contents, file).lp;
}
