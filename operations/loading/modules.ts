import { compileFunction } from 'node:vm';
import type { Source } from '../../machine/events.ts';
import { asModel } from '../../machine/process/exit-guard.ts';
import { placeOf, traceable } from '../../machine/user-stack.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { API_KEY, type Compiled, compileSource } from './compile.ts';
import { prebuiltExample } from './examples.ts';
import * as modelApi from './model-api.ts';
import type { Packages } from './packages.ts';
import { folderOf, type Paths } from './paths.ts';
import { isTrusted, sourceHash, trust } from './trust.ts';

/** The log holds code that this user has not run before. */
export class UntrustedCode extends InputError {}

type Exports = { readonly default?: unknown };

/** What a log says of the code that it keeps, and whether the user takes its word. */
export interface Stored {
  readonly trust?: boolean;
  readonly paths?: Paths;
}

const evaluated = new Map<string, unknown>();
const packagesByExport = new WeakMap<object, Packages>();

/** The folder decides which packages run, so trust in a module holds for one folder. */
export const codeHash = (source: Source, folder: string | undefined): string =>
  sourceHash({ ...source, folder });

/** Those of the module that exported this model or rule. */
export const packagesOf = (exported: object): Packages | undefined => packagesByExport.get(exported);

export function notePackages(exported: unknown, packages: Packages | undefined): void {
  if (packages && exported instanceof Object) packagesByExport.set(exported, packages);
}

async function exportsOf(code: string, format: Compiled['format']): Promise<Exports> {
  if (format === 'cjs') {
    const holder = { exports: {} };
    compileFunction(code, ['module'])(holder);
    return holder.exports;
  }
  const url = `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;
  return import(/* @vite-ignore */ url);
}

/** Runs a module that the user has named or trusted, and returns its default export. */
export async function evaluate({
  source,
  format,
  code,
  sourceMap,
  folder,
  packages,
}: Compiled): Promise<unknown> {
  const hash = codeHash(source, folder);
  trust(hash);
  if (evaluated.has(hash)) return evaluated.get(hash);
  Object.assign(globalThis, { [Symbol.for(API_KEY)]: modelApi });
  try {
    const text = `${code}\n${traceable(hash, sourceMap, source.folder ? undefined : folder)}`;
    const exported = (await asModel(() => exportsOf(text, format))).default;
    evaluated.set(hash, exported);
    notePackages(exported, packages);
    return exported;
  } catch (error) {
    const message = messageOf(error).replace(/data:text\/javascript;base64,\S+/g, source.entry);
    throw new InputError(message, placeOf(error) ?? { file: source.entry });
  }
}

export function requireTrust(source: Source, folder: string | undefined, trusted = false): void {
  if (trusted || isTrusted(codeHash(source, folder))) return;
  throw new UntrustedCode(
    `This run holds code (${source.entry}) that you have not run before, and it could do anything that you can. ` +
      'Read it with "relinear show RUN --source", then add --trust.',
  );
}

/** The default export of a module that the log kept. */
export async function evaluateStored(
  source: Source,
  { trust: trusted, paths }: Stored = {},
): Promise<unknown> {
  const folder = folderOf(source, paths);
  const hash = codeHash(source, folder);
  if (evaluated.has(hash)) return evaluated.get(hash);
  const example = prebuiltExample(source.entry);
  if (example && sourceHash(example.source) === hash) return evaluate(example);
  requireTrust(source, folder, trusted);
  return evaluate(await compileSource(source, folder));
}
