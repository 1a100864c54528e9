// A loop in the Python process that started this one, such as a notebook's kernel.
import { basename, dirname, resolve } from 'node:path';
import type { Source } from '../../machine/events.ts';
import type { ExternalModel, Greeted } from '../../machine/external/model.ts';
import { InputError } from '../../model/errors.ts';
import { identical } from '../../model/values.ts';
import { keptFiles, relativeTo } from './loop-files.ts';

/** A digest of each function and global variable that a loop uses, by name. */
export type Uses = NonNullable<Source['uses']>;

/** What the caller says of its loop, beside the hello. Every path is absolute. */
export interface Offer {
  readonly name: string;
  readonly python: string;
  /** The caller's working folder. */
  readonly folder: string;
  /** The paths that the loop's `files` name. */
  readonly declared: readonly string[];
  /** Absent when the loop is in no file. */
  readonly script?: string;
  /** For a loop that is in no file, the text of its functions. */
  readonly text?: string;
}

export interface CallerLoop extends Greeted {
  readonly offer: Offer;
}

export const callerModel = (loop: CallerLoop): ExternalModel => ({
  kind: 'external',
  python: loop.offer.python,
  hello: loop.hello,
  spare: async () => loop,
});

const homeOf = ({ script, folder }: Offer): string => (script ? dirname(script) : folder);

/** What the log keeps of the loop, and the folder that its paths lead from. */
export function callerSource({ offer, hello }: CallerLoop): { source: Source; folder: string } {
  const { name, script, text = '', declared } = offer;
  const { uses, files: code = [], importPaths = [] } = hello;
  const folder = homeOf(offer);
  const files = keptFiles(folder, [...code, ...declared]);
  if (!script) {
    const entry = `<${name}>`;
    return {
      folder,
      source: { format: 'notebook', entry, files: { [entry]: text, ...files }, loop: name, uses },
    };
  }
  const roots = importPaths.map((path) => relativeTo(folder, resolve(path))).filter(Boolean);
  const source: Source = {
    format: 'python',
    entry: basename(script),
    files,
    loop: name,
    workIn: relativeTo(folder, offer.folder) || undefined,
    importPaths: roots.length > 0 ? roots : undefined,
    uses,
  };
  return { folder, source };
}

/** The digest of a function is of its compiled code, and begins with the version of Python that compiled it. */
const compilerOf = (digest = ''): string => digest.slice(0, digest.indexOf(':') + 1);

function changedNames(recorded: Uses, now: Uses = {}): string[] {
  return Object.keys(recorded).filter((name) => !Object.hasOwn(now, name) || now[name] !== recorded[name]);
}

function changedFiles({ files }: Source, offer: Offer): string[] {
  return Object.entries(keptFiles(homeOf(offer), offer.declared)).flatMap(([name, contents]) =>
    Object.hasOwn(files, name) && identical(files[name], contents) ? [] : name,
  );
}

let lent: CallerLoop | undefined;

/** From now on, this loop makes the passes of any stored run that was made with the very same one. */
export function lendLoop(loop: CallerLoop): void {
  lent = loop;
}

/** The caller's loop, if it is the one in `source`. Undefined if the log's own files can be run in its place. */
export function lentModel(source: Source): ExternalModel | undefined {
  const changed = lent &&
    source.uses && [...changedNames(source.uses, lent.hello.uses), ...changedFiles(source, lent.offer)];
  if (lent && changed?.length === 0) return callerModel(lent);
  if (source.format !== 'notebook') return undefined;
  throw new InputError(
    changed
      ? `The loop ${source.loop} is not what it was when this run was made, since these have changed: ${changed.join(', ')}. ` +
          'Put them back as they were, or make a new run.'
      : `The loop ${source.loop} was defined in a notebook or at a prompt, so the log has its text but not the variables that it uses, ` +
          'and only a Python process that has defined it can make its passes. There, use relinear.load(RUN) and its ' +
          'branch(), resume() or audit(). To work from the command line, move the loop to a .py file.',
  );
}

/** A script may have changed what its loop uses after it was loaded, which loading it again does not repeat. */
export function checkLoadedAlike({ uses, entry }: Source, { hello }: Greeted): void {
  const now = hello.uses ?? {};
  // The text is the log's own, so another Python's way of compiling it is no change.
  const isRecompiled = (name: string) =>
    compilerOf(uses?.[name]) && ![compilerOf(uses?.[name]), ''].includes(compilerOf(now[name]));
  const changed = changedNames(uses ?? {}, now).filter((name) => !isRecompiled(name));
  if (changed.length === 0) return;
  throw new InputError(
    `loading it does not give the loop that this run was made with, since these come out otherwise: ${changed.join(', ')}. ` +
      "Branch, resume or audit the run from the script itself, or give such values as the loop's data.",
    { file: entry },
  );
}
