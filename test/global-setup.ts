import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Tests of the command line, the workers and the page need a build. Each test run gets its own. */
export default function setUp() {
  const dist = resolve('.build', `test-${process.pid}`);
  const scratch = mkdtempSync(join(tmpdir(), 'relinear-test-'));
  execFileSync(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'scripts/build.ts', dist], {
    stdio: 'inherit',
  });
  Object.assign(process.env, {
    RELINEAR_DIST: dist,
    RELINEAR_HOME: join(scratch, 'home'),
    RELINEAR_SCRATCH: scratch,
  });
  return () => {
    for (const folder of [dist, scratch]) rmSync(folder, { recursive: true, force: true });
  };
}
