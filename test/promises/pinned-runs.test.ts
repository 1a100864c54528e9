import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { installedSolvers } from '../machine/solvers/solvers.ts';
import { objectionTo, PINNED_RUNS, pinOf } from './pinned-runs.ts';

const FILE = 'test/fixtures/pinned-runs.json';
const REPIN = 'RELINEAR_PINS=update npm test -- pinned-runs';
const isRepinning = process.env.RELINEAR_PINS === 'update';
const pinned = JSON.parse(readFileSync(FILE, 'utf8'));

it.each(PINNED_RUNS.filter(({ solver }) => installedSolvers.includes(solver)))('$title', async (run) => {
  const pin = await pinOf(run);
  expect(objectionTo(pin, pinned[run.title])).toBeUndefined();
  if (isRepinning) pinned[run.title] = pin;
  expect(pin, `Pin it with: ${REPIN}`).toEqual(pinned[run.title]);
});

afterAll(() => {
  if (!isRepinning) return;
  const known = PINNED_RUNS.filter(({ title }) => pinned[title]);
  const lines = known.map(({ title }) => `  ${JSON.stringify(title)}: ${JSON.stringify(pinned[title])}`);
  writeFileSync(FILE, `{\n${lines.join(',\n')}\n}\n`);
});

describe('a new pin', () => {
  const old = { rule: 2, solver: 2, head: 'a' };

  it('is refused when the hash changes and neither revision rises', () => {
    expect(objectionTo({ ...old, head: 'b' }, old)).toMatch(/Raise the revision/);
  });

  it('is refused when a revision falls', () => {
    expect(objectionTo({ rule: 1, solver: 3, head: 'b' }, old)).toMatch(/never falls/);
  });

  it.each(['rule', 'solver'])("is taken when the %s's revision rises", (part) => {
    expect(objectionTo({ ...old, [part]: 3, head: 'b' }, old)).toBeUndefined();
  });
});
