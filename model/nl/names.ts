import { InputError } from '../errors.ts';
import { decodeText } from '../text.ts';

/** The contents of the `.row` and `.col` files that a modelling system writes beside a `.nl` file. */
export interface NlNames {
  readonly rows?: string | Uint8Array;
  readonly columns?: string | Uint8Array;
}

interface NamesWanted {
  readonly count: number;
  /** How many more names may follow: those of the objectives, or of the defined variables. */
  readonly extra: number;
  /** With its number in the `.nl` file, this names whatever has no name. */
  readonly prefix: string;
}

const LINE_END = /\r\n?|\n/;

/** A line for each name. A file with no name in it says nothing, and so fits any model. */
function readLines(text: string, file: string, { count, extra }: NamesWanted): string[] {
  const written = text.trimEnd();
  if (written === '') return [];
  const lines = written.split(LINE_END, count + extra + 1);
  // Blank lines at the end may stand for the last names, or be padding.
  const blanks = text.slice(written.length).split(LINE_END, count + extra + 2).length - 2;
  const fits = (wanted: number): boolean =>
    lines.length <= wanted && wanted <= lines.length + Math.max(0, blanks);
  if (fits(count) || fits(count + extra)) return lines;
  const needed = lines.length < count ? count : count + extra;
  throw new InputError(
    `The model needs ${needed} names, but this file has ${lines.length > needed ? 'more' : lines.length}. ` +
      'It may belong to an earlier model: write it again, or delete it.',
    { file, line: lines.length },
  );
}

/** Distinct names, from the contents of a `.row` or `.col` file if there is one. */
export function readNames(
  contents: string | Uint8Array | undefined,
  file: string,
  wanted: NamesWanted,
): string[] {
  const lines = readLines(decodeText(contents ?? ''), file, wanted)
    .slice(0, wanted.count)
    .map((line) => line.trim());
  const firstLines = new Map<string, number>();
  lines.forEach((name, i) => {
    if (name !== '' && firstLines.has(name)) {
      throw new InputError(
        `The name "${name}" appears twice, first on line ${firstLines.get(name)}. Rename one, or delete the file.`,
        { file, line: i + 1 },
      );
    }
    firstLines.set(name, i + 1);
  });
  return Array.from({ length: wanted.count }, (_, i) => {
    if (lines[i]) return lines[i];
    let name = wanted.prefix + i;
    while (firstLines.has(name)) name += '_';
    return name;
  });
}
