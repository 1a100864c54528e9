import type { Scanner } from './scanner.ts';

// Longer headings come before those that they start with.
const WORDS = {
  unsupported: 'general constraints?|gencons|lazy constraints|user cuts|pwl(?:obj)?|sos[12]?',
  min: 'minimi[sz]e|minimum|min',
  max: 'maximi[sz]e|maximum|max',
  constraints: String.raw`subject to|such that|s\.t\.|st\.?`,
  bounds: 'bounds?',
  general: 'generals?|gen|integers?|int',
  binary: 'binary|binaries|bin',
  semi: 'semi-continuous|semi continuous|semis?',
  end: 'end',
};
export type Section = keyof typeof WORDS;

const SECTIONS = Object.keys(WORDS) as Section[];
const ANY = Object.values(WORDS)
  .map((words) => `(${words.replaceAll(' ', String.raw`[^\S\r\n]+`)})`)
  .join('|');
const HEADING = new RegExp(String.raw`(?:${ANY})(?=[\s\\]|$)(?![^\S\r\n]*:)`, 'iy');
const KEYWORD = new RegExp(`^(?:${ANY}|free|subject|such)$`, 'i');

export interface Heading {
  readonly section: Section;
  readonly text: string;
}

export const isKeyword = (name: string): boolean => KEYWORD.test(name);

/** The heading that the scanner's next words spell. They may still be a column's name, as "gen" often is. */
export function headingAt(scanner: Scanner): Heading | undefined {
  const match = scanner.token.kind === 'name' ? scanner.match(HEADING) : null;
  return match ? { section: SECTIONS[match.slice(1).findIndex(Boolean)], text: match[0] } : undefined;
}
