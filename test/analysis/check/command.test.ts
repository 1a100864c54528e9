import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { commandLine } from '../../command-line.ts';

const BLEND = ['check', 'example:blend', '--vary', 'cracked=0..1000'];

it('passes the blend within 6 iterations, and fails it within 3 on a case that needs more', () => {
  const { relinear, json, path } = commandLine();
  const passed = relinear(...BLEND, '--within', '6');
  expect([passed.status, existsSync(path('relinear.db'))]).toEqual([0, false]);
  expect(passed.stdout).toMatch(/^Passed 100 cases, with seed 0/);

  const failed = relinear(...BLEND, '--within', '3', '--json');
  const { ok, run } = JSON.parse(failed.stdout);
  expect([failed.status, ok]).toEqual([1, false]);
  expect(json('runs')).toMatchObject([{ run, status: 'converged', iterations: 5 }]);
  expect(json('check', run, '--invariant', 'cracked < 1100').counterexample.property).toBe('invariant');
});

it('prints a map', () => {
  const { stdout, status } = commandLine().relinear(
    ...BLEND,
    '--vary',
    'market=-1..9999',
    '--map',
    '--size',
    '2',
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/9999 +6 +1\n +-1 +INF +INF\n +0 +1000\n/);
});

it('gives a case that hangs the time limit, and stores it', () => {
  const model = `import { atLeast, defineModel } from 'relinear';
    export default defineModel({
      solver: 'jslp',
      data: { wait: 0 },
      generate: ({ data }, lp) => { while (data.wait > 0); lp.column('a', { cost: 1 }); },
      read: () => ({}),
      test: () => ({ done: atLeast(1, 0) }),
    });`;
  const { json } = commandLine({ 'hangs.ts': model });
  const { counterexample } = json('check', 'hangs.ts', '--vary', 'wait=0..1:1', '--time-limit', '0.5');
  expect(counterexample.message).toMatch(/time-limit/);
});

it.each(['cracked=5', 'cracked=0...5', 'cracked=0..a', 'cracked=0..1:'])('refuses --vary %s', (range) => {
  const { status, stderr } = commandLine().relinear('check', 'example:blend', '--vary', range);
  expect([status, stderr]).toEqual([2, expect.stringContaining('NAME=LOW..HIGH')]);
});
