import { MAX_NAMES } from '../lp/reading.ts';
import { DistinctNames } from './distinct-names.ts';
import { readLabel } from './expressions.ts';
import { headingAt, isKeyword, type Section } from './headings.ts';
import { Scanner } from './scanner.ts';

/** The fewest characters that a row takes. So many columns cannot all have shorter names. */
const SHORTEST = 'x<1\n'.length;

/**
 * Counts the rows and columns of a large file, so that one with too many is refused before they are made.
 * It never counts too many, and the draft refuses what it misses.
 */
export function checkSize(text: string, file: string, most = MAX_NAMES): void {
  if (text.length <= SHORTEST * most) return;
  const scanner = new Scanner(text, file);
  const columns = new DistinctNames(text, most + 1);
  let section: Section | undefined;
  let rows = 0;
  while (scanner.token.kind !== 'end') {
    const { token, previous } = scanner;
    const isInSum = previous?.kind === 'sign' || previous?.kind === 'relation';
    // In a sum with no spaces, the search for a label would run far ahead at every token.
    const isApart = !previous || token.at > previous.at + previous.text.length;
    if (isApart && !isInSum && readLabel(scanner) !== undefined) continue;
    const heading = isInSum ? undefined : headingAt(scanner);
    if (heading) section = heading.section;
    else if (token.kind === 'name' && !isKeyword(token.text)) columns.add(token);
    // Of the two relations of a range, only the second follows a column.
    else if (token.kind === 'relation' && previous?.kind === 'name' && section === 'constraints') rows++;
    if (rows > most || columns.size > most)
      throw scanner.fault(`There are more than ${most} ${rows > most ? 'rows' : 'columns'}.`);
    scanner.take(heading?.text.length);
  }
}
