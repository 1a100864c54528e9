import { InputError } from '../errors.ts';
import { decodeText } from '../text.ts';

/** The contents of the `.row` and `.col` files that a modelling system writes beside a `.nl` file. */
export interface NlNames {
  readonly rows?: string | Uint8Array;
  readonly columns?: string | Uint8Array;
}

/** `count` distinct names, one to a line. A `.row` file may go on with the names of `extra` objectives. */
export function readNames(contents: string | Uint8Array, file: string, count: number, extra = 0): string[] {
  const text = decodeText(contents).trimEnd();
  const lines = text === '' ? [] : text.split(/\r\n?|\n/, count + extra + 1);
  if (lines.length !== count && lines.length !== count + extra) {
    throw new InputError(
      `The model needs ${count + extra} names, but this file has ${lines.length > count + extra ? 'more' : lines.length}. ` +
        'It may belong to an earlier model: write it again, or delete it.',
      { file, line: Math.max(1, lines.length) },
    );
  }
  const seen = new Set<string>();
  return lines.slice(0, count).map((line, i) => {
    const name = line.trim();
    if (name === '')
      throw new InputError('The line is empty, but should hold a name.', { file, line: i + 1 });
    if (seen.has(name)) throw new InputError(`The name "${name}" appears twice.`, { file, line: i + 1 });
    seen.add(name);
    return name;
  });
}

/** Names that match the numbering in the `.nl` file. */
export function numberedNames(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => prefix + i);
}
