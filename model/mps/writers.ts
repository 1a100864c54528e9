/** What the program that wrote a file says in comments, and so most readers miss. */
export interface WriterHabits {
  /** PuLP gives the sense as `*SENSE:Maximize`. */
  readonly maximises: boolean;
  /** GLPK heads a file with its statistics. It writes no sense, and gives the constant its own sign. */
  readonly isGlpk: boolean;
}

const HEAD_LENGTH = 10_000;

export function habitsOf(text: string): WriterHabits {
  const head = text.slice(0, HEAD_LENGTH);
  return {
    maximises: /^\s*\*\s*SENSE\s*:\s*MAX(?:IMI[SZ]E)?\s*$/im.test(head),
    isGlpk: /^\s*\*\s+Non-zeros:\s+\d+\s+\*\s+Format:\s+(?:Free|Fixed)\s+MPS\s*$/m.test(head),
  };
}
