import { readFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { packageFile } from '../operations/package-files.ts';

/** Packages on the path of every command. As separate files they would double its start-up time. */
const BUNDLED = ['commander', 'fastest-levenshtein', 'immer', 'javascript-lp-solver', 'jsep', 'xstate'];

const { dependencies, devDependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));

const FOR_NODE = {
  absWorkingDir: packageFile(),
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys({ ...dependencies, ...devDependencies }).filter((name) => !BUNDLED.includes(name)),
  define: { IS_BUNDLE: 'true', 'process.env.NODE_ENV': '"production"' },
  logLevel: 'warning',
} satisfies BuildOptions;

/** ES modules that share their common parts. `entries` gives each one's source by its name. */
export async function bundleModules(out: string, entries: Readonly<Record<string, string>>): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: entries,
    outdir: out,
    format: 'esm',
    splitting: true,
    // A bundled CommonJS package may ask for Node's own modules by `require`.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
}

/** Each as one CommonJS file, which starts sooner than ES modules do. */
export async function bundleScripts(out: string, entries: Readonly<Record<string, string>>): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: entries,
    outdir: out,
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    // Less to read at every start. Names are kept for stack traces.
    minifyWhitespace: true,
    lineLimit: 500,
    define: { ...FOR_NODE.define, 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
}
