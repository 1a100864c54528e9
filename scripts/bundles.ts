import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { packageFile } from '../operations/package-files.ts';

/** Packages on the path of every command. As separate files they would double its start-up time. */
const BUNDLED = [
  'better-sqlite3',
  'commander',
  'fastest-levenshtein',
  'immer',
  'javascript-lp-solver',
  'jsep',
  'xstate',
];

const { dependencies, devDependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));

const FOR_NODE = {
  absWorkingDir: packageFile(),
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['bindings', ...Object.keys({ ...dependencies, ...devDependencies })].filter(
    (name) => !BUNDLED.includes(name),
  ),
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

/** The bin, and the whole command line as one function for it to call. */
export async function bundleCommandLine(out: string): Promise<void> {
  const [bin, program] = [join(out, 'relinear.cjs'), join(out, 'command-line.cjs')];
  await build({ ...FOR_NODE, entryPoints: ['cli/launcher.ts'], outfile: bin, format: 'cjs' });
  chmodSync(bin, 0o755);
  await build({
    ...FOR_NODE,
    entryPoints: ['cli/main.ts'],
    outfile: program,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    // Half as much to read. Names are kept for stack traces.
    minifyWhitespace: true,
    lineLimit: 500,
    define: { ...FOR_NODE.define, 'import.meta.url': 'programUrl' },
    banner: { js: '(function (require, programUrl, launcherImport) {' },
    footer: { js: '})' },
  });
  // esbuild leaves patterns as they are, and one letter beyond ASCII makes V8 widen the whole text.
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(program, readFileSync(program, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/** Taken after a run, since V8 compiles a function only when it is first called. The bin works without it. */
export function keepBytecode(out: string): void {
  const recorder = `
    const { script, bytecodeFile } = require(process.argv[1]);
    process.on('exit', () => require('node:fs').writeFileSync(bytecodeFile, script.createCachedData()));`;
  const command = [join(out, 'relinear.cjs'), 'run', 'example:blend', '--store', ':memory:'];
  spawnSync(process.execPath, ['--eval', recorder, ...command], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
