import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { BIN, scratchFolder } from './command-line.ts';
import { hasPython, PYTHON } from './python.ts';

const NEEDS = {
  runs: ['pandas', 'psutil'],
  examples: ['pyomo', 'highspy', 'pandas', 'nbclient', 'ipykernel'],
  wheel: ['pip', 'setuptools', 'mypy'],
};

for (const [name, packages] of Object.entries(NEEDS)) {
  it.skipIf(!hasPython('pytest', ...packages))(`test/python/test_${name}.py passes`, () => {
    const env = {
      ...process.env,
      PYTHONPATH: resolve('python'),
      RELINEAR_COMMAND: BIN,
      RELINEAR_PYTHON: PYTHON,
    };
    const words = [
      '-q',
      '-p',
      'no:cacheprovider',
      '--basetemp',
      scratchFolder(),
      `test/python/test_${name}.py`,
    ];
    const { status, stdout, stderr } = spawnSync(PYTHON, ['-m', 'pytest', ...words], {
      env,
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
  });
}
