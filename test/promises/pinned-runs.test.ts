import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { installedSolvers } from '../machine/solvers/solvers.ts';
import { headOf, PINNED_RUNS } from './pinned-runs.ts';

const pinned = JSON.parse(readFileSync('test/fixtures/pinned-runs.json', 'utf8'));

it.each(PINNED_RUNS.filter(({ solver }) => installedSolvers.includes(solver)))('$title', async (pin) => {
  expect(await headOf(pin)).toBe(pinned[pin.title]);
});
