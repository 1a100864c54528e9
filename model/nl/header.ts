import { MAX_DIMENSION, MAX_NODES } from '../algebraic/limits.ts';
import { InputError } from '../errors.ts';
import { decodeText } from '../text.ts';
import { placeIntegers, type Range } from './integers.ts';
import { BinaryScanner, type Scanner } from './scanner.ts';
import { TextScanner } from './text-scanner.ts';

export const MAX_NL_BYTES = 500_000_000;
const HEADER_LINES = 10;
const BIG_ENDIAN = 2;

/** The ten lines of text that open every `.nl` file (Gay, "Writing .nl Files", 2005). */
export interface NlHeader {
  /** The writer's own settings, which a `.sol` file must repeat. */
  readonly options: readonly number[];
  readonly boundTolerance?: number;
  readonly variables: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definedVariables: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
  readonly integerRanges: readonly Range[];
  readonly arithmetic: number;
}

export const refuseComplementarity = (scanner: Scanner): InputError =>
  scanner.error(
    'Complementarity constraints are not supported. State each as two inequalities and a product that is at most 0.',
  );

export const refuseLogicalConstraints = (scanner: Scanner): InputError =>
  scanner.error('Logical constraints are not supported. State them with algebraic rows.');

/** Reads the header, and returns it with a scanner for the rest of the file. */
export function openNl(contents: string | Uint8Array, file: string): { header: NlHeader; scanner: Scanner } {
  if (contents.length > MAX_NL_BYTES) {
    throw new InputError(`The file is larger than the limit of ${MAX_NL_BYTES / 1e6} MB.`, { file });
  }
  if (typeof contents === 'string' || contents[0] !== 'b'.charCodeAt(0)) {
    const scanner = new TextScanner(decodeText(contents), file);
    return { header: readHeader(scanner, 'g', contents.length), scanner };
  }
  let end = 0;
  for (let line = 0; line < HEADER_LINES; line++) end = contents.indexOf(10, end) + 1 || contents.length;
  const text = new TextDecoder().decode(contents.subarray(0, end));
  const header = readHeader(new TextScanner(text, file), 'b', contents.length);
  if (header.arithmetic > BIG_ENDIAN) {
    throw new InputError('The numbers are not in IEEE format. Write the file as text.', { file, line: 6 });
  }
  return { header, scanner: new BinaryScanner(contents, end, header.arithmetic !== BIG_ENDIAN, file) };
}

function readOptions(
  scanner: TextScanner,
  form: 'g' | 'b',
): Pick<NlHeader, 'options' | 'boundTolerance'> & { signed: boolean } {
  if (!scanner.hasMore()) throw scanner.error('The file is empty.');
  const key = scanner.key('the header');
  if (key === 'b' && form === 'g')
    throw scanner.error('A binary .nl file was changed into text. Write it again.');
  if (key !== form)
    throw scanner.error('This is not a .nl file, which starts with "g" (text) or "b" (binary).');
  const count = scanner.lineHasMore() ? scanner.integer('the number of options in a .nl header') : 0;
  if (count < 0 || count > 9) throw scanner.error(`The header has ${count} options, but 9 is the most.`);
  const options = Array.from({ length: count }, () =>
    scanner.lineHasMore() ? scanner.integer('an option') : 0,
  );
  const boundTolerance = options[1] === 3 && scanner.lineHasMore() ? scanner.real('a tolerance') : undefined;
  while (scanner.lineHasMore()) scanner.name('an option');
  const signed = scanner.atComment();
  scanner.endRecord();
  return { options, boundTolerance, signed };
}

function readHeader(scanner: TextScanner, form: 'g' | 'b', fileSize: number): NlHeader {
  const { signed, ...options } = readOptions(scanner, form);
  const line = (what: string, required: number): number[] => {
    const counts = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < required || scanner.lineHasMore(); k++) {
      const count = scanner.integer(`the header's count of ${what}`);
      if (count < 0) throw scanner.error(`The header's count of ${what} is negative.`);
      if (k < counts.length) counts[k] = count;
    }
    scanner.endRecord();
    return counts;
  };
  const checkSize = (count: number, what: string, limit: number): void => {
    const declared = `The header declares ${count} ${what}`;
    if (count > limit) throw scanner.error(`${declared}, and the limit is ${limit}.`);
    if (count > fileSize)
      throw scanner.error(`${declared}, but the file is too short for that. It may be cut short.`);
  };

  const [variables, rows, objectives, , , logical] = line('variables, rows and objectives', 3);
  checkSize(variables, 'variables', MAX_DIMENSION);
  checkSize(rows, 'rows', MAX_DIMENSION);
  checkSize(objectives, 'objectives', MAX_DIMENSION);
  if (logical > 0) throw refuseLogicalConstraints(scanner);
  const [, , complementary, nonlinearComplementary] = line('non-linear rows and objectives', 2);
  if (complementary + nonlinearComplementary > 0) throw refuseComplementarity(scanner);
  line('network rows', 2);
  const nonlinear = line('non-linear variables', 2);
  const [, , arithmetic] = line('imported functions', 2);
  const integers = line('integer variables', 2);
  const integerRanges = placeIntegers(scanner, { variables, nonlinear, integers, signed });
  const [jacobianEntries, gradientEntries] = line('non-zeros', 2);
  line('characters in names', 2);
  const definedVariables = line('defined variables', 3).reduce((total, count) => total + count);
  checkSize(definedVariables, 'defined variables', MAX_NODES);
  return {
    ...options,
    variables,
    rows,
    objectives,
    definedVariables,
    jacobianEntries,
    gradientEntries,
    integerRanges,
    arithmetic,
  };
}
