import { spawnSync } from 'node:child_process';
import { available } from './shared-data.ts';

export const PYTHON = process.env.RELINEAR_TEST_PYTHON || 'python3';

// Importing them would take seconds.
const FIND = 'import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))';

/** Use as `describe.skipIf(!hasPython('pyomo'))`. */
export function hasPython(...packages) {
  const what = packages.length > 0 ? `Python with ${packages.join(' and ')}` : 'Python';
  const present = spawnSync(PYTHON, ['-c', FIND, ...packages]).status === 0;
  return available(`${what} (tried ${PYTHON}; RELINEAR_TEST_PYTHON names another)`, present);
}
