import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

/** The TypeScript files under a folder, with forward slashes in their paths on every platform. */
export function sourcesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => posix.join(folder, name.replaceAll(sep, '/')))
    .map((file) => ({ file, text: readFileSync(file, 'utf8') }));
}

/** Imports of types and lazy imports count. */
export function importsIn(folder) {
  return sourcesIn(folder).flatMap(({ file, text }) =>
    Array.from(text.matchAll(/(?:from |import\(|import )'(\.[^']*\.tsx?)'/g), ([, path]) => ({
      file,
      target: posix.join(posix.dirname(file), path),
    })),
  );
}
