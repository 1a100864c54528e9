import { compileFunction } from 'node:vm';
import type { Source } from '../../machine/events.ts';
import { placeOf, traceable } from '../../machine/user-stack.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { API_KEY, type Compiled, compileSource } from './compile.ts';
import { prebuiltExample } from './examples.ts';
import * as modelApi from './model-api.ts';
import { isTrusted, sourceHash, trust } from './trust.ts';

/** The log holds code that this user has not run before. */
export class UntrustedCode extends InputError {}

type Exports = { readonly default?: unknown };

const evaluated = new Map<string, unknown>();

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
export async function evaluate({ source, format, code, sourceMap }: Compiled): Promise<unknown> {
  const hash = sourceHash(source);
  trust(hash);
  if (evaluated.has(hash)) return evaluated.get(hash);
  Object.assign(globalThis, { [Symbol.for(API_KEY)]: modelApi });
  try {
    const exported = (await exportsOf(`${code}\n${traceable(hash, sourceMap)}`, format)).default;
    evaluated.set(hash, exported);
    return exported;
  } catch (error) {
    const message = messageOf(error).replace(/data:text\/javascript;base64,\S+/g, source.entry);
    throw new InputError(message, placeOf(error) ?? { file: source.entry });
  }
}

/** The default export of a module that the log kept. */
export async function evaluateStored(source: Source, trusted = false): Promise<unknown> {
  const hash = sourceHash(source);
  if (evaluated.has(hash)) return evaluated.get(hash);
  const example = prebuiltExample(source.entry);
  if (example && sourceHash(example.source) === hash) return evaluate(example);
  if (!trusted && !isTrusted(hash)) {
    throw new UntrustedCode(
      `This run holds code (${source.entry}) that you have not run before, and it could do anything that you can. ` +
        'Read it with "relinear show RUN --source", then add --trust.',
    );
  }
  return evaluate(await compileSource(source));
}
