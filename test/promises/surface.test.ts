import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { surface } from './surface.ts';
import { SAMPLES } from './surface-commands.ts';

const FILE = 'test/fixtures/surface.json';
const promised = JSON.parse(readFileSync(FILE, 'utf8'));
const current = await surface();

const missing = (names = [], from = []) => names.filter((name) => !from.includes(name));
const lines = (names) => names.map((name) => `    ${JSON.stringify(name)},\n`).join('');

// No snapshot, since updating one would drop a name as easily as add it.
if (process.env.RELINEAR_SURFACE === 'add') {
  for (const [kind, names] of Object.entries(current))
    promised[kind] = [...new Set([...(promised[kind] ?? []), ...names])].sort();
  writeFileSync(FILE, `${JSON.stringify(promised, null, 2)}\n`);
}

describe.each(Object.keys({ ...promised, ...current }))('the public %s', (kind) => {
  it('have lost no name', () => {
    const lost = missing(promised[kind], current[kind]);
    expect(lost, `Programs may depend on these, so bring them back:\n${lines(lost)}`).toEqual([]);
  });

  it(`are all listed in ${FILE}, where a name stays for good`, () => {
    const added = missing(current[kind], promised[kind]);
    const advice =
      `If these are meant to be public, add them to "${kind}" in ${FILE}:\n${lines(added)}` +
      'This does it: RELINEAR_SURFACE=add npm test -- surface\n';
    expect(added, advice).toEqual([]);
  });
});

it('every command has a sample, from which its fields and exit code are taken', () => {
  const commands = current.commands.filter((name) => !name.includes(' '));
  const sampled = SAMPLES.flat().map((sample) => sample.split(' ')[0]);
  expect(
    missing(commands, sampled),
    'Add a use of each to SAMPLES in test/promises/surface-commands.ts',
  ).toEqual([]);
});
