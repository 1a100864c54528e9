// Builds the package into dist/, or into the folder given. Types are made only for dist/.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compileFile } from '../operations/loading/compile.ts';
import { exampleEntries } from '../operations/loading/examples.ts';
import { packageFile } from '../operations/package-files.ts';
import { bundleModules, bundleScripts } from './bundles.ts';

const out = resolve(process.argv[2] ?? packageFile('dist'));

const SCRIPTS = {
  relinear: 'cli/bin.ts',
  'command-line': 'cli/main.ts',
  sentry: 'machine/process/sentry-thread.ts',
};

const MODULES = {
  index: 'index.ts',
  job: 'operations/jobs/job-worker.ts',
  'debugger-worker': 'debugger-ui/server/worker.ts',
};

async function compileExamples(): Promise<void> {
  mkdirSync(join(out, 'examples'), { recursive: true });
  for (const entry of exampleEntries()) {
    const compiled = await compileFile(packageFile('examples', entry), 'cjs');
    writeFileSync(join(out, 'examples', `${entry}.json`), JSON.stringify(compiled));
  }
}

async function buildPage(): Promise<void> {
  const root = packageFile('debugger-ui', 'client');
  const vite = await import('vite');
  await vite.build({
    root,
    base: './',
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir: join(out, 'client'),
      emptyOutDir: true,
      rolldownOptions: { checks: { bundlerTimings: false } },
    },
  });
}

function declareTypes(): void {
  const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--project', packageFile('tsconfig.types.json')], {
    stdio: 'inherit',
  });
}

// Only a folder that an earlier build made is emptied.
if (existsSync(join(out, 'job.js'))) rmSync(out, { recursive: true });
await Promise.all([bundleScripts(out, SCRIPTS), bundleModules(out, MODULES), compileExamples(), buildPage()]);
// By itself, so that the library is split into the same files as when it is shipped.
if (process.argv[3] === '--bench') await bundleModules(out, { bench: 'bench/main.ts' });
if (process.argv[2] === undefined) declareTypes();
