import { counted } from '../numbers.ts';
import { mpsNumber } from './numbers.ts';

/** A fault in the line being read. The reader adds the place. */
export class CardFault extends Error {}

/** Splits a data line into its fields. Fields that fixed form leaves blank are left out. */
export type FieldSplitter = (line: string) => string[];

const LONGEST_FIELD = 1024;

export function freeFields(line: string): string[] {
  const fields = line.trim().split(/\s+/);
  if (fields.some((field) => field.length > LONGEST_FIELD)) {
    throw new CardFault(`A name or number here is longer than ${LONGEST_FIELD} characters.`);
  }
  // A comment starts at a lone $, since names such as $X are in use.
  const comment = fields.indexOf('$', 1);
  return comment < 0 ? fields : fields.slice(0, comment);
}

// A type in columns 2-3, and names in 5-12, 15-22 and 40-47. Numbers start in 25 and 50, and may run long.
const FIXED_CARD = /^ (..) (.{8}) {2}(.{8}) {2}(?: *(\S{1,1024})|(.{12}) {3}(.{8})(?: {2} *(\S{1,1024}))?)?$/;
const FIXED_WIDTH = 72;

/** Columns 73 to 80 may hold a card's sequence number. */
function fixedCard(line: string): RegExpExecArray | null {
  const numbered = line.trimEnd().length <= 80 && line[FIXED_WIDTH - 1] === ' ';
  const comment = [14, 39].find((position) => line[position] === '$' && line[position - 1] === ' ');
  const content = line.slice(0, comment ?? (numbered ? FIXED_WIDTH : undefined)).trimEnd();
  if (content.length > 2048 || content.includes('\t')) return null;
  return FIXED_CARD.exec(content.padEnd(24)) ?? FIXED_CARD.exec(content.padEnd(47));
}

export const fitsFixedForm = (line: string): boolean => fixedCard(line) !== null;

/** Reads by position, so names may hold spaces. */
export function fixedFields(line: string): string[] {
  const match = fixedCard(line);
  if (!match) {
    throw new CardFault(
      'The fields of this line are not in the columns of fixed form: 2, 5, 15, 25, 40 and 50.',
    );
  }
  return match.slice(1).flatMap((field) => field?.trim() || []);
}

/** A line with too many fields or too few. Stray text at its end is the usual cause, so that is quoted. */
export function misshapen(rule: string, fields: readonly string[]): CardFault {
  const found = `${counted(fields.length, 'field')}, and ends in "${fields.at(-1)}"`;
  return new CardFault(`${rule} This one has ${found}.`);
}

export function numberIn(text: string, { finite }: { finite: boolean }): number {
  const value = mpsNumber(text);
  if (Number.isNaN(value)) {
    const hint = text.includes(',') ? ' Write it with a decimal point and no commas.' : '';
    throw new CardFault(`"${text}" is not a number.${hint}`);
  }
  if (finite && !Number.isFinite(value)) throw new CardFault(`"${text}" must be a finite number here.`);
  return value;
}
