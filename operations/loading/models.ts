import { basename, dirname, extname, join } from 'node:path';
import type { ModelInfo, Source } from '../../machine/events.ts';
import type { ExternalModel } from '../../machine/external/model.ts';
import { isRunnable, runnerOf } from '../../machine/kinds.ts';
import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import type { StepModel } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';
import { compileFile, isModulePath } from './compile.ts';
import { compileExample, EXAMPLE_PREFIX } from './examples.ts';
import { isFile, readUserFile, storable } from './files.ts';
import { isProgram } from './interpreter.ts';
import type { LoopOptions } from './loops.ts';
import { evaluate, evaluateStored, type Stored } from './modules.ts';
import { folderPath, type Paths } from './paths.ts';
import { sourceHash } from './trust.ts';

/** What `defineModel` and `defineProblem` return. */
export type Model = StepModel | AlgebraicModel | ExternalModel;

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

const PYTHON_LOOP = /^(.*\.py)(?::([\p{L}\p{N}_]+))?$/isu;

async function loadNamed(
  name: string,
  options: LoopOptions,
): Promise<{ model: Model; source: Source; paths?: Paths }> {
  if (name.startsWith(EXAMPLE_PREFIX) || isModulePath(name)) {
    const compiled = await (name.startsWith(EXAMPLE_PREFIX) ? compileExample(name) : compileFile(name));
    return {
      model: asModel(await evaluate(compiled), name),
      source: compiled.source,
      paths: folderPath(compiled),
    };
  }
  const [, script, loop] = PYTHON_LOOP.exec(name) ?? [];
  if (script) return (await import('./loops.ts')).loadLoop('python', script, loop, options);
  const format = extname(name).slice(1).toLowerCase();
  if (format !== 'mps' && format !== 'nl') {
    if (isProgram(name)) return (await import('./loops.ts')).loadLoop('program', name, undefined, options);
    throw new InputError(
      'a model is a .py, .ts, .js, .nl or .mps file, a program that speaks the protocol, or example:NAME ("relinear examples" lists them).',
      {
        file: name,
      },
    );
  }
  const source = fileSource(name, format);
  return { model: await readModel(source, name), source };
}

/** A model from its path, from `example:NAME`, or as the library was handed it. */
export async function loadModel(
  given: string | Model | LoadedModel,
  options: LoopOptions = {},
): Promise<LoadedModel> {
  if (typeof given === 'string') {
    const { model, source, paths: own } = await loadNamed(given, options);
    const name = given.startsWith(EXAMPLE_PREFIX) ? given : basename(given);
    const paths = { model: name === given ? undefined : given, ...own };
    return { model, info: { name, kind: model.kind, source }, paths };
  }
  if (given && 'info' in given) return given;
  const model = asModel(given);
  return { model, info: { name: defaultsOf(model).name ?? 'model', kind: model.kind } };
}

/** A model from the files that the log kept. Code needs trust, and data does not. */
export async function storedModel(source: Source, stored: Stored & LoopOptions = {}): Promise<Model> {
  if (source.format === 'python' || source.format === 'program')
    return (await import('./loops.ts')).storedLoop(source, stored);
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
