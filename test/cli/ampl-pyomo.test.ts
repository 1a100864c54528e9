import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, scratchFolder } from '../command-line.ts';
import { hasPython, PYTHON } from '../python.ts';
import { available } from '../shared-data.ts';

const hasIpopt = () => available('The program ipopt', spawnSync('ipopt', ['-v']).status === 0);

test.skipIf(!(hasPython('pyomo', 'pytest') && hasIpopt()))(
  'Pyomo drives it through both its interfaces',
  () => {
    const bin = scratchFolder();
    symlinkSync(BIN, join(bin, 'relinear'));
    const flags = ['-q', '-p', 'no:cacheprovider', '--basetemp', scratchFolder()];
    const { status, stdout, stderr } = spawnSync(
      PYTHON,
      ['-B', '-m', 'pytest', ...flags, 'test/cli/ampl_pyomo.py'],
      {
        encoding: 'utf8',
        env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
      },
    );
    expect(status, stdout + stderr).toBe(0);
  },
);
