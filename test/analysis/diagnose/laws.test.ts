import fc from 'fast-check';
import { branch, deleteRun, diagnose, openLog, run } from 'relinear';
import { expect, it } from 'vitest';
import { startBranch } from '../../../operations/branch.ts';
import { startRun } from '../../../operations/start.ts';
import { generatedRun } from '../../machine/generated-runs.ts';

async function expectSound(log, { run: name, status, iterations }) {
  const revision = log.revision();
  const { findings } = await diagnose(log, name);
  expect(log.revision()).toBe(revision);
  for (const { iteration, message, remedy, branches, evidence } of findings) {
    expect(`${message} ${remedy}`).not.toMatch(/undefined|NaN|Infinity|iteration -/);
    expect(Object.values(evidence.numbers).every(Number.isFinite)).toBe(true);
    expect([0, evidence.from, iteration, evidence.to, iterations - 1]).toSatisfy((order) =>
      order.every((value, k) => k === 0 || value >= order[k - 1]),
    );
    for (const { options } of branches) (await startBranch(log, name, options)).close();
  }
  return { findings, status };
}

it('any run or branch has findings that are whole, with remedies that can be started', async () => {
  const change = fc.constantFrom(
    { rule: 'damped:factor=1' },
    { set: { hours: 5 } },
    { set: { 'wage[day]': 50 } },
    {},
  );
  const property = fc.asyncProperty(
    generatedRun,
    change,
    fc.nat(),
    async ({ model, options }, changed, at) => {
      const log = openLog();
      const parent = await run(log, model, options);
      const { findings, status } = await expectSound(log, parent);
      if (status !== 'converged' && parent.iterations >= 3) expect(findings).not.toEqual([]);
      const child = await branch(log, parent.run, { ...changed, at: at % parent.iterations });
      deleteRun(log, parent.run);
      await expectSound(log, child);
    },
  );
  await fc.assert(property, { seed: 1985, numRuns: Number(process.env.CASES ?? 15), endOnFailure: true });
});

it.each(['example:blend', 'example:pooling'])(
  'a run of %s has no fault at any event on its way',
  async (model) => {
    const log = openLog();
    const session = await startRun(log, model, { name: 'stepped' });
    do {
      session.commit();
      expect((await diagnose(log, 'stepped')).findings, `event ${session.state.index}`).toEqual([]);
    } while (await session.step());
    session.close();
  },
);
