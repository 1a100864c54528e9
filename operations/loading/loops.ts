import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Source } from '../../machine/events.ts';
import type { ExternalModel, Greeted } from '../../machine/external/model.ts';
import { layoutOf } from '../../machine/external/program.ts';
import type { Hello } from '../../machine/external/protocol.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { isList } from '../../model/values.ts';
import { type CallerLoop, callerModel, callerSource, checkLoadedAlike, lentModel } from './caller-loop.ts';
import { readUserFile } from './files.ts';
import { findPython } from './interpreter.ts';
import { isUnchangedIn, keptFiles, relativeTo, restore } from './loop-files.ts';
import { type Launch, type Patience, startLoop } from './loop-process.ts';
import { codeHash, requireTrust, type Stored } from './modules.ts';
import { folderOf, folderPath, type Paths } from './paths.ts';
import { trust } from './trust.ts';

export interface LoopOptions extends Patience {
  readonly python?: string;
  /** Run in a copy of the folder, since other copies may be running, or the user's own results must stay. */
  readonly aside?: boolean;
}

function checkHello(hello: Hello, file: string): void {
  try {
    for (const [variable, { names }] of Object.entries(hello.labels ?? {})) {
      const value = hello.initial[variable] ?? 0;
      if (!isList(value) || value.length !== names.length || Object.hasOwn(hello.data ?? {}, variable))
        throw new Error(`labels[${variable}] must name each element of a list in "initial", and no datum.`);
    }
    layoutOf(hello);
  } catch (error) {
    throw new InputError(messageOf(error), { file });
  }
}

/** The process that said hello makes the first run's passes. Each later run has one of its own. */
function modelOf(first: Greeted, launch: Launch): ExternalModel {
  checkHello(first.hello, launch.entry);
  let unused: Greeted | undefined = first;
  const spare = async (isTaken: boolean): Promise<Greeted> => {
    const found = unused?.client.isOpen ? unused : await startLoop(launch);
    found.client.rest();
    unused = isTaken ? undefined : found;
    return found;
  };
  return { kind: 'external', python: launch.python, hello: first.hello, spare };
}

/** Where the files are as the log has them, the loop runs in place, as it would by itself. */
function launchOf(
  source: Source,
  original: string | undefined,
  python: string | undefined,
  aside = false,
): Launch {
  const place = (scratch: string): string =>
    original && !aside && isUnchangedIn(original, source) ? original : restore(source, scratch, original);
  return { ...source, python, place };
}

/** A loop from its file. `loop` names one of several in a Python file. */
export async function loadLoop(
  format: 'python' | 'program',
  file: string,
  loop: string | undefined,
  options: LoopOptions,
): Promise<{ model: ExternalModel; source: Source; paths: Paths }> {
  readUserFile(file);
  const [folder, entry] = [realpathSync(dirname(file)), basename(file)];
  const python = format === 'python' ? findPython(options.python) : undefined;
  const launch = { entry, loop, python, place: () => folder, startedIn: process.cwd() };
  const first = await startLoop(launch, options);
  const { files = [], importPaths = [] } = first.hello;
  const work = resolve(folder, first.hello.folder ?? '');
  const roots = importPaths.map((path) => relativeTo(folder, resolve(work, path))).filter(Boolean);
  const source: Source = {
    format,
    entry,
    files: keptFiles(folder, [join(folder, entry), ...files.map((path) => resolve(work, path))]),
    loop,
    workIn: relativeTo(folder, work) || undefined,
    importPaths: roots.length > 0 ? roots : undefined,
  };
  trust(codeHash(source, folder));
  const model = modelOf(first, launchOf(source, folder, python));
  return { model, source, paths: { ...folderPath({ source, folder }), python } };
}

/** A loop whose passes are made by the Python process that started this one. */
export function loadCallerLoop(loop: CallerLoop) {
  const { source, folder } = callerSource(loop);
  const { name, script } = loop.offer;
  checkHello(loop.hello, name);
  trust(codeHash(source, folder));
  const paths = script ? { ...folderPath({ source, folder }), python: findPython(loop.offer.python) } : {};
  const model = callerModel(loop);
  return { model, info: { name: script ? source.entry : name, kind: model.kind, source }, paths };
}

/** A loop from the files that the log kept. */
export async function storedLoop(source: Source, stored: Stored & LoopOptions): Promise<ExternalModel> {
  const lent = lentModel(source);
  if (lent) return lent;
  const folder = folderOf(source, stored.paths);
  requireTrust(source, folder, stored.trust);
  trust(codeHash(source, folder));
  const python = source.format === 'python' ? findPython(stored.python, stored.paths?.python) : undefined;
  const launch = launchOf(source, folder, python, stored.aside);
  const first = await startLoop(launch, stored);
  checkLoadedAlike(source, first);
  return modelOf(first, launch);
}
