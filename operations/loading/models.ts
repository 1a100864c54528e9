import { basename, dirname, extname, join } from 'node:path';
import type { ModelInfo, Source } from '../../machine/events.ts';
import { isRunnable, runnerOf } from '../../machine/kinds.ts';
import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import type { StepModel } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';
import { compileFile, isModulePath } from './compile.ts';
import { compileExample, EXAMPLE_PREFIX } from './examples.ts';
import { isFile, readUserFile, storable } from './files.ts';
import { evaluate, evaluateStored, type Stored } from './modules.ts';
import { folderPath, type Paths } from './paths.ts';
import { sourceHash } from './trust.ts';

/** What `defineModel` and `defineProblem` return. */
export type Model = StepModel | AlgebraicModel;

export interface LoadedModel {
  readonly model: Model;
  readonly info: ModelInfo;
  readonly paths?: Paths;
}

export const defaultsOf = (model: Model) => runnerOf(model).defaults(model);

function asModel(exported: unknown, file?: string): Model {
  if (isRunnable((exported as Model | undefined)?.kind)) return exported as Model;
  const what = file ? 'its default export' : 'This';
  throw new InputError(
    `${what} is not a model. Write "export default defineModel({ … })" or use defineProblem.`,
    { file },
  );
}

const withoutExtension = (file: string): string => file.slice(0, file.length - extname(file).length);

/** Many runs of one file often follow each other, and a large file is slow to read. */
let lastRead: { hash: string; model: Model } | undefined;

async function readModel(source: Source, shownAs = source.entry): Promise<Model> {
  const hash = sourceHash(source);
  if (lastRead?.hash === hash) return lastRead.model;
  const bytes = (name: string) =>
    Object.hasOwn(source.files, name) ? Buffer.from(source.files[name]) : undefined;
  const [contents = '', stub] = [bytes(source.entry), withoutExtension(source.entry)];
  const model =
    source.format === 'mps'
      ? (await import('../../model/mps/model.ts')).mpsModel(contents, shownAs)
      : (await import('../../model/nl/model.ts')).nlModel(contents, shownAs, {
          rows: bytes(`${stub}.row`),
          columns: bytes(`${stub}.col`),
        });
  lastRead = { hash, model };
  return model;
}

function fileSource(path: string, format: 'mps' | 'nl'): Source {
  const entry = basename(path);
  const companions =
    format === 'nl' ? ['.row', '.col'].map((ending) => withoutExtension(entry) + ending) : [];
  const present = companions.filter((name) => isFile(join(dirname(path), name)));
  const files = [entry, ...present].map((name) => [name, storable(readUserFile(join(dirname(path), name)))]);
  return { format, entry, files: Object.fromEntries(files) };
}

async function loadNamed(name: string): Promise<{ model: Model; source: Source; folder?: string }> {
  if (name.startsWith(EXAMPLE_PREFIX) || isModulePath(name)) {
    const compiled = await (name.startsWith(EXAMPLE_PREFIX) ? compileExample(name) : compileFile(name));
    return {
      model: asModel(await evaluate(compiled), name),
      source: compiled.source,
      folder: compiled.folder,
    };
  }
  const format = extname(name).slice(1).toLowerCase();
  if (format !== 'mps' && format !== 'nl') {
    throw new InputError(
      'a model is a .ts, .js, .nl or .mps file, or example:NAME ("relinear examples" lists them).',
      {
        file: name,
      },
    );
  }
  const source = fileSource(name, format);
  return { model: await readModel(source, name), source };
}

/** A model from its path, from `example:NAME`, or as the library was handed it. */
export async function loadModel(given: string | Model | LoadedModel): Promise<LoadedModel> {
  if (typeof given === 'string') {
    const { model, source, folder } = await loadNamed(given);
    const name = given.startsWith(EXAMPLE_PREFIX) ? given : basename(given);
    const paths = { model: name === given ? undefined : given, ...folderPath({ source, folder }) };
    return { model, info: { name, kind: model.kind, source }, paths };
  }
  if (given && 'info' in given) return given;
  const model = asModel(given);
  return { model, info: { name: defaultsOf(model).name ?? 'model', kind: model.kind } };
}

/** A model from the files that the log kept. Only a module is code, and needs trust. */
export async function storedModel(source: Source, stored?: Stored): Promise<Model> {
  return source.format === 'module'
    ? asModel(await evaluateStored(source, stored), source.entry)
    : readModel(source);
}

/** A short name for a model's runs to be numbered after. */
export function stemOf({ name }: ModelInfo): string {
  const stem = withoutExtension(basename(name.replace(EXAMPLE_PREFIX, '')));
  return (
    stem
      .replace(/[^\p{L}\p{N}_]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'run'
  );
}
