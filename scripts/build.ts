// Builds the package into dist/, or into the folder given. Types are made only for dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { compileFile } from '../machine/loading/compile.ts';
import { exampleEntries } from '../machine/loading/examples.ts';
import { packageFile } from '../machine/package-files.ts';

const out = resolve(process.argv[2] ?? packageFile('dist'));

const ENTRIES = {
  relinear: 'cli/main.ts',
  index: 'index.ts',
  job: 'machine/jobs/job.ts',
  'debugger-worker': 'debugger-ui/server/worker.ts',
};

/** Packages on the path of every command. As separate files they would double its start-up time. */
const BUNDLED = ['commander', 'fastest-levenshtein', 'immer', 'javascript-lp-solver', 'jsep', 'xstate'];

async function bundle(entries: Readonly<Record<string, string>>): Promise<void> {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  await build({
    entryPoints: Object.entries(entries)
      .map(([name, file]) => ({ in: packageFile(file), out: name }))
      .filter((entry) => existsSync(entry.in)),
    outdir: out,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: Object.keys({ ...dependencies, ...devDependencies }).filter((name) => !BUNDLED.includes(name)),
    define: { IS_BUNDLE: 'true', 'process.env.NODE_ENV': '"production"' },
    // Commander is CommonJS, and asks for Node's own modules by `require`.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
}

async function compileExamples(): Promise<void> {
  mkdirSync(join(out, 'examples'), { recursive: true });
  for (const entry of exampleEntries()) {
    const compiled = await compileFile(packageFile('examples', entry));
    writeFileSync(join(out, 'examples', `${entry}.json`), JSON.stringify(compiled));
  }
}

async function buildPage(): Promise<void> {
  const root = packageFile('debugger-ui', 'client');
  if (!existsSync(join(root, 'index.html'))) return;
  const vite = await import('vite');
  await vite.build({
    root,
    base: './',
    configFile: false,
    logLevel: 'warn',
    build: { outDir: join(out, 'client'), emptyOutDir: true },
  });
}

function declareTypes(): void {
  const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--project', packageFile('tsconfig.types.json')], {
    stdio: 'inherit',
  });
}

// Only a folder that an earlier build made is emptied.
if (existsSync(join(out, 'relinear.js'))) rmSync(out, { recursive: true });
await Promise.all([bundle(ENTRIES), compileExamples(), buildPage()]);
chmodSync(join(out, 'relinear.js'), 0o755);
// By itself, so that the program is split into the same files as when it is shipped.
if (process.argv[3] === '--bench') await bundle({ bench: 'bench/main.ts' });
if (process.argv[2] === undefined) declareTypes();
