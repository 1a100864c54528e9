import { readCplexLp } from '../../model/cplex-lp/read.ts';
import type { StepModel } from '../../model/define-model.ts';
import { onePassModel } from '../../model/lp/file-model.ts';
import { type LpReading, lpFileText, MAX_LP_FILE_BYTES } from '../../model/lp/reading.ts';
import { readMpsWithNotices } from '../../model/mps/read.ts';
import { readUserFile } from './files.ts';
import { inflated, withoutGz } from './gzip.ts';

/** Raise a reader's revision when a file that it took would give another LP. */
const READERS = {
  mps: { read: readMpsWithNotices, revision: 2 },
  lp: { read: readCplexLp, revision: 1 },
};
type Format = keyof typeof READERS;

/** The ending of the name decides. Without one, only the LP format starts with \ or with a sense. */
function formatOf(file: string, text: string): Format {
  const ending = /\.(mps|lp)$/i.exec(withoutGz(file))?.[1];
  const isLp = ending ? ending.toLowerCase() === 'lp' : /^\s*(?:\\|min|max)/i.test(text);
  return isLp ? 'lp' : 'mps';
}

/** The LP in an MPS or CPLEX LP file, gzipped or not, from its path or its bytes. `file` names it in errors. */
export function readLpFile(
  given: string | Uint8Array,
  file = typeof given === 'string' ? given : 'the LP file',
): LpReading {
  const bytes = typeof given === 'string' ? readUserFile(given) : given;
  const text = lpFileText(inflated(bytes, file, MAX_LP_FILE_BYTES), file);
  return READERS[formatOf(file, text)].read(text, file);
}

export function lpFileModel(
  format: Format,
  contents: string | Uint8Array,
  file: string,
): LpReading & { model: StepModel } {
  const { read, revision } = READERS[format];
  const reading = read(contents, file);
  return { ...reading, model: { ...onePassModel(reading.lp), reader: { name: format, revision } } };
}
