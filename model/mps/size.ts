import { InputError } from '../errors.ts';
import { MAX_NAMES } from '../lp/reading.ts';
import { forEachLine } from '../text.ts';

const SHORTEST_LINE = 'L r\n'.length;
const HEADING = /^(?:\s*(\S+)\s*$|(ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)\s)/i;
/** A comment, an empty line, a marker, or a line that continues the column before it. */
const DECLARES_NOTHING = /^\s*(?:\*|$)|MARKER|^ {12}/i;

/** Counts the rows and columns of a large file, so that one with too many is refused before they are made. */
export function checkSize(text: string, file: string): void {
  if (text.length <= SHORTEST_LINE * MAX_NAMES) return;
  let [section, lastName, count] = ['', '', 0];
  forEachLine(text, (content, line) => {
    if (DECLARES_NOTHING.test(content)) return;
    const heading = HEADING.exec(content);
    if (heading) [section, count] = [(heading[1] ?? heading[2]).toLowerCase(), 0];
    else if (section === 'rows') count++;
    else if (section === 'columns') {
      const [name] = content.trimStart().split(/\s/, 1);
      if (name !== lastName) count++;
      lastName = name;
    }
    if (count > MAX_NAMES)
      throw new InputError(`There are more than ${MAX_NAMES} ${section}.`, { file, line });
  });
}
