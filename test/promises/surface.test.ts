import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { surface } from './surface.ts';

const released = JSON.parse(readFileSync('test/fixtures/surface.json', 'utf8'));
const current = await surface();

const missing = (names, from) => names.filter((name) => !from.includes(name));

// No snapshot, since updating one would drop a name as easily as add it.
describe.each(Object.keys(released))('the public %s', (kind) => {
  it('have lost no name', () => {
    expect(missing(released[kind], current[kind])).toEqual([]);
  });

  it('are all listed in test/fixtures/surface.json, where a name stays for good', () => {
    expect(missing(current[kind], released[kind])).toEqual([]);
  });
});
