import fc from 'fast-check';
import { atMost, audit, branch, defineModel, deleteRun, exportRun, importRun, openLog, run } from 'relinear';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startRun } from '../../../operations/start.ts';
import { generatedRun } from '../../machine/generated-runs.ts';
import { hasSharedData, sharedPath } from '../../shared-data.ts';
import { checkOf, mills, outcomesOf } from './forgery.ts';

const ALL_PASSED = {
  chain: 'passed',
  chart: 'passed',
  records: 'passed',
  lps: 'passed',
  rerun: 'passed',
  final: 'passed',
};
const faults = ({ checks }) => checks.filter(({ outcome }) => outcome === 'failed' || outcome === 'not-made');

describe('an honest run', () => {
  it.each(['example:blend', 'example:pooling'])(
    'of %s passes every check, and is not written to',
    async (model) => {
      const log = openLog();
      const { run: name, head } = await run(log, model);
      const revision = log.revision();
      const result = await audit(log, name, { crossCheck: true, expect: head });
      expect(outcomesOf(result)).toEqual({ ...ALL_PASSED, 'cross-check': 'passed', expect: 'passed' });
      expect(result).toMatchObject({
        ok: true,
        verdict: 'passed',
        status: 'converged',
        head,
        mismatch: null,
      });
      expect(log.revision()).toBe(revision);
    },
  );

  it('passes, as do its branches, whatever the model, rule and solver', async () => {
    const change = fc.constantFrom(
      {},
      { rule: 'aitken' },
      { solver: 'jslp' },
      { set: { hours: 50, 'price[0]': 3 } },
    );
    await fc.assert(
      fc.asyncProperty(generatedRun, change, fc.nat(), async ({ model, options }, changes, at) => {
        const log = openLog();
        const { iterations } = await run(log, model, { ...options, name: 'parent' });
        await branch(log, 'parent', { ...changes, at: at % iterations, name: 'child', maxIterations: 12 });
        for (const name of ['parent', 'child']) expect(faults(await audit(log, name))).toEqual([]);
      }),
      { seed: 6, numRuns: 8 },
    );
  });

  it('passes when paused or interrupted after any step, and claims no answer', async () => {
    const log = openLog();
    for (let steps = 0; steps < 12; steps++) {
      const session = await startRun(log, 'example:blend');
      for (let k = 0; k < steps; k++) await session.step();
      const status = steps % 2 ? 'paused' : 'interrupted';
      session.close(status);
      const result = await audit(log, session.run);
      expect(result).toMatchObject({ ok: true, status, events: steps + 1 });
      expect(outcomesOf(result).final).toBe('not-applicable');
    }
  });

  it('passes with its ancestors deleted, and after an export', async () => {
    const [log, other] = [openLog(), openLog()];
    await run(log, 'example:pooling', { name: 'a', rule: 'move-limit', maxIterations: 12 });
    await branch(log, 'a', { at: 9, name: 'b', rule: 'trust-region' });
    await branch(log, 'b', { at: 3, name: 'c', rule: 'curvature' });
    await branch(log, 'c', { name: 'd', tolerance: 1e-7 });
    await importRun(other, exportRun(log, 'd'));
    deleteRun(log, 'a', 'b');
    for (const each of [log, other]) expect(outcomesOf(await audit(each, 'd'))).toEqual(ALL_PASSED);
  });

  it('passes though it failed, was infeasible or ran out of time, and says what was not checked', async () => {
    const log = openLog();
    const throwing = defineModel({ ...mills.steps, postLp: () => ({ wanted: Number.NaN }) });
    await run(log, throwing, { name: 'failed' });
    await run(log, mills, { name: 'infeasible', set: { load: 1000 } });
    await run(log, mills, { name: 'time-limit', timeLimit: 1e-6 });
    for (const name of ['failed', 'infeasible', 'time-limit'])
      expect(await audit(log, name, { crossCheck: 'jslp' })).toMatchObject({ ok: true, status: name });
    expect(checkOf(await audit(log, 'infeasible'), 'lps')).toMatchObject({
      outcome: 'not-applicable',
      notes: [expect.stringMatching(/1 LP had no optimum/)],
    });
    expect(checkOf(await audit(log, 'time-limit'), 'rerun').notes).toEqual([
      expect.stringMatching(/time limit/),
    ]);
  });

  it("says when it passes only by a tolerance looser than the model's", async () => {
    const log = openLog();
    await run(log, 'example:blend', { name: 'loose', tolerance: 1 });
    expect(checkOf(await audit(log, 'loose'), 'final')).toMatchObject({
      outcome: 'passed',
      notes: [expect.stringMatching(/fails: the distance of octane is 0.4, and must be at most 1e-9/)],
    });
  });
});

describe('a check that cannot be made', () => {
  it('is not a pass when the log does not hold the model', async () => {
    const [log, other] = [openLog(), openLog()];
    await run(log, mills, { name: 'object' });
    await importRun(other, exportRun(log, 'object'));
    const result = await audit(other, 'object');
    expect(result).toMatchObject({ ok: false, verdict: 'incomplete', needsTrust: false });
    expect(outcomesOf(result)).toEqual({ ...ALL_PASSED, rerun: 'not-made', final: 'not-made' });
    expect((await audit(other, 'object', { model: mills })).ok).toBe(true);
  });

  it('is not a pass when a step never returns', async () => {
    const log = openLog();
    await run(log, mills, { name: 'once', maxIterations: 1 });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const postLp = () => new Promise(() => setImmediate(() => vi.runAllTimers()));
    const result = await audit(log, 'once', { model: defineModel({ ...mills.steps, postLp }) });
    expect(checkOf(result, 'rerun')).toMatchObject({
      outcome: 'not-made',
      message: expect.stringContaining('The postLp step of iteration 0 had not returned'),
    });
  });

  it("is not a pass when the second solver is the run's own", async () => {
    const log = openLog();
    await run(log, mills, { name: 'own' });
    expect(outcomesOf(await audit(log, 'own', { crossCheck: 'highs' }))['cross-check']).toBe('not-made');
  });
});

it('finds a model that does not repeat itself', async () => {
  let calls = 0;
  const log = openLog();
  const drifting = defineModel({
    ...mills.steps,
    final: () => ({ bill: ++calls }),
    test: () => ({ any: atMost(0, 1) }),
  });
  await run(log, drifting, { name: 'drifting' });
  expect((await audit(log, 'drifting')).mismatch).toMatchObject({
    field: 'values.bill',
    expected: '2',
    found: '1',
  });
});

it('refuses bad options, and stops when told to', async () => {
  const log = openLog();
  await run(log, 'example:blend', { name: 'paper' });
  await expect(audit(log, 'paper', { crosscheck: true })).rejects.toThrow(/Did you mean "crossCheck"/);
  await expect(audit(log, 'paper', { crossCheck: 'cplex' })).rejects.toThrow(/no solver "cplex"/);
  await expect(audit(log, 'paper', { expect: '' })).rejects.toThrow(/is not a hash/);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(audit(log, 'paper', options)).rejects.toThrow(/aborted/);
});

describe.skipIf(!hasSharedData())('a run of a public problem', () => {
  // The first two clear a key of the rule's memory, and the next two have LPs that HiGHS solves inexactly.
  it.each([
    ['nl', 'haverly.nl'],
    ['nl', 'hs019.nl'],
    ['nl', 'eigminc.nl'],
    ['nl', 'wastewater04m1.nl'],
    ['mps', 'afiro.mps'],
    ['mps', 'infeas_galenet.mps'],
  ])('passes: %s/%s', async (folder, file) => {
    const log = openLog();
    await run(log, sharedPath('data', folder, file), { name: 'public' });
    expect(faults(await audit(log, 'public', { crossCheck: folder === 'mps' }))).toEqual([]);
  });
});
