import { readdirSync, readFileSync } from 'node:fs';
import { InputError, unknownName } from '../../model/errors.ts';
import { builtFile, isBundle, packageFile } from '../package-files.ts';
import { type Compiled, compileFile } from './compile.ts';
import { isFile } from './files.ts';

export const EXAMPLE_PREFIX = 'example:';

export interface Example {
  /** As `run` takes it, such as `example:blend`. */
  readonly name: string;
  readonly summary: string;
  readonly file: string;
}

export function exampleEntries(): string[] {
  return readdirSync(packageFile('examples')).filter((file) => file.endsWith('.ts'));
}

/** The first sentence of a file's first doc comment. */
function summaryIn(text: string): string {
  const comment = /\/\*\*([\s\S]*?)\*\//.exec(text)?.[1].replace(/\s*\n\s*\*?\s*/g, ' ') ?? '';
  return comment.trim().split(/\.(?:\s|$)/)[0];
}

/** The built-in models. */
export function examples(): Example[] {
  return exampleEntries()
    .map((entry) => {
      const file = packageFile('examples', entry);
      return {
        name: EXAMPLE_PREFIX + entry.slice(0, -3),
        summary: summaryIn(readFileSync(file, 'utf8')),
        file,
      };
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The build compiles the examples, which spares their runs the start of a compiler. */
export function prebuiltExample(entry: string): Compiled | undefined {
  const file = builtFile('examples', `${entry}.json`);
  return isBundle && /^[\w-]+\.ts$/.test(entry) && isFile(file)
    ? JSON.parse(readFileSync(file, 'utf8'))
    : undefined;
}

export async function compileExample(name: string): Promise<Compiled> {
  const entry = `${name.slice(EXAMPLE_PREFIX.length)}.ts`;
  const compiled = prebuiltExample(entry);
  if (compiled) return compiled;
  if (exampleEntries().includes(entry)) return compileFile(packageFile('examples', entry));
  throw new InputError(
    unknownName(
      'example',
      name,
      examples().map((example) => example.name),
    ),
  );
}
