import { basename, dirname, extname, join } from 'node:path';
import type { Source } from '../../machine/events.ts';
import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import type { StepModel } from '../../model/define-model.ts';
import { MAX_LP_FILE_BYTES } from '../../model/lp/reading.ts';
import { isFile, LARGEST_FILE_BYTES, readUserFile, storable } from './files.ts';
import { inflated, withoutGz } from './gzip.ts';
import { sourceHash } from './trust.ts';

/** A model that is data and not code, with what its reader had to say. */
export interface FileModel {
  readonly model: StepModel | AlgebraicModel;
  readonly notices?: readonly string[];
}

/** `companions` are the endings of files that may lie beside the model's own. */
const FORMATS = {
  mps: { mostBytes: MAX_LP_FILE_BYTES, companions: [] },
  lp: { mostBytes: MAX_LP_FILE_BYTES, companions: [] },
  nl: { mostBytes: LARGEST_FILE_BYTES, companions: ['.row', '.col'] },
};

export const withoutExtension = (file: string): string => file.slice(0, file.length - extname(file).length);

/** The files of a model, unpacked, or undefined if its name is of no known format. */
export function fileSource(path: string): Source | undefined {
  const entry = withoutGz(basename(path));
  const format = extname(entry).slice(1).toLowerCase() as keyof typeof FORMATS;
  if (!Object.hasOwn(FORMATS, format)) return undefined;
  const { mostBytes, companions } = FORMATS[format];
  const contents = (file: string) => storable(inflated(readUserFile(file), file, mostBytes));
  const files = { [entry]: contents(path) };
  for (const name of companions.map((ending) => withoutExtension(entry) + ending)) {
    const found = [name, `${name}.gz`].map((each) => join(dirname(path), each)).find(isFile);
    if (found) files[name] = contents(found);
  }
  return { format, entry, files };
}

async function read({ format, entry, files }: Source, shownAs: string): Promise<FileModel> {
  const bytes = (name: string) => (Object.hasOwn(files, name) ? Buffer.from(files[name]) : undefined);
  const [contents = '', stub] = [bytes(entry), withoutExtension(entry)];
  if (format === 'mps' || format === 'lp')
    return (await import('./lp-files.ts')).lpFileModel(format, contents, shownAs);
  const names = { rows: bytes(`${stub}.row`), columns: bytes(`${stub}.col`) };
  return { model: (await import('../../model/nl/model.ts')).nlModel(contents, shownAs, names) };
}

/** Many runs of one file often follow each other, and a large file is slow to read. */
let lastRead: (FileModel & { hash: string }) | undefined;

export async function readModel(source: Source, shownAs = source.entry): Promise<FileModel> {
  const hash = sourceHash(source);
  if (lastRead?.hash !== hash) lastRead = { ...(await read(source, shownAs)), hash };
  return lastRead;
}
