import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export { version as VERSION } from '../package.json';

/** The build defines it. It is absent when the tests run the source. */
declare const IS_BUNDLE: boolean | undefined;

const here = dirname(fileURLToPath(import.meta.url));

export const isBundle: boolean = typeof IS_BUNDLE !== 'undefined';

/** A file that ships with the package, such as `examples/blend.ts`. */
export function packageFile(...path: string[]): string {
  let root = here;
  while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);
  return join(root, ...path);
}

/** A file that the build makes, such as a worker's script. */
export function builtFile(...path: string[]): string {
  return join(isBundle ? here : (process.env.RELINEAR_DIST ?? packageFile('dist')), ...path);
}
