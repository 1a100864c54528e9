import { basename } from 'node:path';
import type { ModelInfo, Source } from '../../machine/events.ts';
import type { ExternalModel } from '../../machine/external/model.ts';
import { isRunnable, runnerOf } from '../../machine/kinds.ts';
import type { AlgebraicModel } from '../../model/algebraic/problem.ts';
import type { StepModel } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';
import { compileFile, isModulePath } from './compile.ts';
import { compileExample, EXAMPLE_PREFIX } from './examples.ts';
import { withoutGz } from './gzip.ts';
import { isProgram } from './interpreter.ts';
import type { LoopOptions } from './loops.ts';
import { fileSource, readModel, withoutExtension } from './model-files.ts';
import { evaluate, evaluateStored, type Stored } from './modules.ts';
import { folderPath, type Paths } from './paths.ts';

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

const PYTHON_LOOP = /^(.*\.py)(?::([\p{L}\p{N}_]+))?$/isu;

async function loadNamed(
  name: string,
  options: LoopOptions,
): Promise<{ model: Model; source: Source; paths?: Paths; notices?: readonly string[] }> {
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
  const source = fileSource(name);
  if (source) return { ...(await readModel(source, name)), source };
  if (isProgram(name)) return (await import('./loops.ts')).loadLoop('program', name, undefined, options);
  const problem =
    isModulePath(withoutGz(name)) || PYTHON_LOOP.test(withoutGz(name))
      ? 'code may import the files beside it, so it cannot be run packed. Unpack it with gunzip.'
      : 'a model is a .py, .ts, .js, .nl, .mps or .lp file, a program that speaks the protocol, or example:NAME ("relinear examples" lists them).';
  throw new InputError(problem, { file: name });
}

/** A model from its path, from `example:NAME`, or as the library was handed it. */
export async function loadModel(
  given: string | Model | LoadedModel,
  options: LoopOptions = {},
): Promise<LoadedModel> {
  if (typeof given === 'string') {
    const { model, source, notices, paths: own } = await loadNamed(given, options);
    const name = given.startsWith(EXAMPLE_PREFIX) ? given : basename(given);
    const paths = { model: name === given ? undefined : given, ...own };
    return { model, info: { name, kind: model.kind, source, ...(notices?.length && { notices }) }, paths };
  }
  if (given && 'info' in given) return given;
  const model = asModel(given);
  return { model, info: { name: defaultsOf(model).name ?? 'model', kind: model.kind } };
}

/** A model from the files that the log kept. Code needs trust, and data does not. */
export async function storedModel(source: Source, stored: Stored & LoopOptions = {}): Promise<Model> {
  if (['python', 'program', 'notebook'].includes(source.format))
    return (await import('./loops.ts')).storedLoop(source, stored);
  return source.format === 'module'
    ? asModel(await evaluateStored(source, stored), source.entry)
    : (await readModel(source)).model;
}

/** A short name for a model's runs to be numbered after. */
export function stemOf({ name }: ModelInfo): string {
  const stem = withoutExtension(withoutGz(basename(name.replace(EXAMPLE_PREFIX, ''))));
  return (
    stem
      .replace(/[^\p{L}\p{N}_]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'run'
  );
}
