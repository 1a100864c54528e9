import { expect, it } from 'vitest';
import { audit, branch, check, compareRules, InputError, openLog, run, runs } from '../../index.ts';
import { storeOf } from '../../operations/log.ts';
import { startRun } from '../../operations/start.ts';

const tolerances = { prise: 1 };

it.each([
  ['run', (log) => run(log, 'example:cobweb', { tolerances })],
  ['several starts', (log) => run(log, 'example:pooling', { tolerances, starts: 2 })],
  ['an algebraic run', (log) => run(log, 'example:pooling', { tolerances })],
  ['compare', (log) => compareRules(log, 'example:cobweb', { tolerances, rules: ['damped'] })],
  ['check', (log) => check(log, 'example:cobweb', { tolerances })],
  ['check of a run with no test yet', (log) => check(log, { run: 'untested' }, { tolerances })],
  ['a branch of that run', (log) => branch(log, 'untested', { tolerances })],
])('a misspelt criterion is refused by %s, and nothing is stored', async (_, attempt) => {
  const log = openLog();
  const session = await startRun(storeOf(log), 'example:cobweb', { name: 'untested' });
  await session.advance(({ phase }) => phase === 'solve');
  session.close();
  const refusal = await attempt(log).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain('There is no criterion "prise"');
  expect(runs(log)).toHaveLength(1);
});

it.each([
  ['example:cobweb', 'price'],
  ['example:pooling', 'feasibility'],
])('a run of %s whose criterion was checked passes its audit', async (model, criterion) => {
  const log = openLog();
  const { run: name, status } = await run(log, model, { tolerances: { [criterion]: 1e-3 } });
  expect(status).not.toBe('failed');
  expect((await audit(log, name)).ok).toBe(true);
});
