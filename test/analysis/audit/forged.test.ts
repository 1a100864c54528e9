import fc from 'fast-check';
import { atMost, audit, auditReport, defineModel, openLog, run } from 'relinear';
import { describe, expect, it } from 'vitest';
import { certifyLoosely } from '../../../analysis/audit/lp-standard.ts';
import { certify } from '../../../model/lp/certificate.ts';
import { objectiveAt } from '../../../model/lp/lp.ts';
import { checkOf, eventsOf, forged, mills, outcomesOf } from './forgery.ts';

const log = openLog();
const { head } = await run(log, mills, { name: 'mills' });
await run(log, 'example:blend', { name: 'blend' });
await run(log, 'example:pooling', { name: 'pooling' });
const [millEvents, blend, pooling] = ['mills', 'blend', 'pooling'].map((name) => eventsOf(log, name));

const indexOf = (events, type, iteration) =>
  events.findIndex((event) => event.type === type && event.iteration === iteration);
const edited = (events, at, changes) => events.with(at, { ...events[at], ...changes });
const auditOf = (events, options) => audit(forged(events), 'forged', options);

describe('with every hash recomputed', () => {
  it('an unchanged history passes', async () => {
    expect(await auditOf(millEvents, { model: mills })).toMatchObject({ ok: true, head });
  });

  it('a wrong LP answer is caught at its event by arithmetic, with no model', async () => {
    const lie = fc.record({
      iteration: fc.nat(millEvents.at(-1).iteration),
      part: fc.constantFrom('value', 'dual', 'objective', 'dearer'),
      column: fc.nat(29),
      by: fc.constantFrom(-5, -0.01, 0.01, 0.5, 1000, Number.NaN, Infinity),
    });
    await fc.assert(
      fc.asyncProperty(lie, async ({ iteration, part, column, by }) => {
        const at = indexOf(millEvents, 'lp.solved', iteration);
        let { values, duals, objective, basis } = millEvents[at].optimum;
        if (part === 'value') values = values.with(column, values[column] + by);
        // Feasible, with its objective rightly stated, and not the best.
        if (part === 'dearer') values = values.with(0, values[0] - 1).with(29, 1);
        if (part === 'dual') duals = duals.with(0, duals[0] + by);
        objective = objectiveAt(millEvents[at - 1].matrix, values) + (part === 'objective' ? by : 0);
        const result = await auditOf(
          edited(millEvents, at, { optimum: { values, duals, objective, basis } }),
        );
        expect(outcomesOf(result)).toMatchObject({
          chain: 'passed',
          records: 'passed',
          lps: 'failed',
          rerun: 'not-made',
        });
        expect(result).toMatchObject({
          verdict: 'failed',
          mismatch: { event: at, iteration, type: 'lp.solved' },
        });
      }),
      { seed: 1, numRuns: 36 },
    );
  });

  it("a wrong answer to an algebraic model's LP is caught, by the rerun if it is slight", async () => {
    const at = indexOf(pooling, 'lp.solved', 1);
    const { optimum } = pooling[at];
    const off = (by) =>
      edited(pooling, at, { optimum: { ...optimum, values: optimum.values.map((value) => value + by) } });
    expect(checkOf(await auditOf(off(0.01)), 'lps').mismatch.event).toBe(at);
    const slight = await auditOf(off(1e-11));
    expect(outcomesOf(slight)).toMatchObject({ lps: 'passed', rerun: 'failed' });
    expect(slight.mismatch).toMatchObject({
      event: at,
      field: `optimum.values[${pooling[at - 1].matrix.columnNames[0]}]`,
    });
  });

  it('any event changed, dropped or swapped is caught there', async () => {
    const position = fc.noBias(fc.integer({ min: 1, max: blend.length - 2 }));
    await fc.assert(
      fc.asyncProperty(position, fc.constantFrom('change', 'drop', 'swap'), async (at, how) => {
        const events = {
          change: edited(blend, at, { reads: ['data.nothing'] }),
          drop: blend.toSpliced(at, 1),
          swap: blend.toSpliced(at, 2, blend[at + 1], blend[at]),
        }[how];
        const result = await auditOf(events);
        expect(outcomesOf(result)).toMatchObject({
          chain: 'passed',
          [how === 'change' ? 'rerun' : 'chart']: 'failed',
        });
        expect(result.mismatch.event).toBe(at);
      }),
      { seed: 2, numRuns: 36 },
    );
  });

  it('nonsense anywhere in a step is caught there, and can still be reported', async () => {
    const replaced = (value, [choice, ...rest], junk) => {
      const keys = typeof value === 'object' && !ArrayBuffer.isView(value) ? Object.keys(value) : [];
      if (choice === undefined || keys.length === 0) return junk;
      const key = keys[choice % keys.length];
      const member = replaced(value[key], rest, junk);
      return Array.isArray(value) ? value.with(key, member) : { ...value, [key]: member };
    };
    const junk = fc.constantFrom(null, -7, Number.NaN, 'text', [[]], { odd: {} }, Float64Array.of(-7));
    const path = fc.array(fc.nat(50), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(blend, pooling),
        fc.noBias(fc.nat(11)),
        path,
        junk,
        async (events, position, keys, value) => {
          const at = position < 10 ? position + 1 : events.length + position - 12;
          const { type, iteration, ...payload } = events[at];
          const own = forged(events.with(at, { type, iteration, ...replaced(payload, keys, value) }));
          const result = await audit(own, 'forged');
          expect(result.mismatch.event).toBe(at);
          expect(auditReport(own, result)).toContain('<strong>Failed</strong>');
        },
      ),
      { seed: 3, numRuns: 30 },
    );
  });

  it('a changed coefficient is named by its row and column', async () => {
    const at = indexOf(blend, 'lp.generated', 2);
    const matrix = { ...blend[at].matrix, entryValues: blend[at].matrix.entryValues.with(2, 2) };
    expect((await auditOf(edited(blend, at, { matrix }))).mismatch).toMatchObject({
      field: 'matrix.entryValues[LIMITGAS, VN2R]',
      expected: '1',
      found: '2',
    });
  });

  it('a false "converged" is caught, even without the model if its criteria were left failing', async () => {
    const at = indexOf(blend, 'solution.tested', 1);
    const claim = (changes) => [
      ...edited(blend, at, changes).slice(0, at + 1),
      { ...blend.at(-1), iteration: 1 },
    ];
    expect(checkOf(await auditOf(claim({ passed: true })), 'chart').mismatch).toMatchObject({
      event: at,
      field: 'passed',
    });
    const result = await auditOf(claim({ passed: true, criteria: blend.at(-2).criteria }));
    expect(outcomesOf(result)).toMatchObject({
      chart: 'passed',
      lps: 'passed',
      rerun: 'failed',
      final: 'failed',
    });
    expect(checkOf(result, 'final').mismatch).toMatchObject({ field: 'distance of octane', found: '0.3' });
  });

  it('a final value that the model does not give is caught', async () => {
    const { values } = pooling.at(-1);
    const moved = edited(pooling, pooling.length - 1, {
      values: { ...values, solution: values.solution.map((x) => x + 1) },
    });
    expect(outcomesOf(await auditOf(moved)).final).toBe('failed');
    const richer = await auditOf(edited(blend, blend.length - 1, { values: { profit: 2000 } }));
    expect(checkOf(richer, 'final').mismatch).toMatchObject({
      field: 'final.profit',
      expected: '1500',
      found: '2000',
    });
  });

  it('an override slipped into a run, a malformed event and an invented time limit are caught', async () => {
    const at = indexOf(blend, 'solution.tested', 0);
    const branched = {
      type: 'run.branched',
      iteration: 0,
      settings: { seed: 1 },
      set: blend[0].set,
      versions: {},
    };
    const stop = { type: 'run.stopped', iteration: 0, status: 'time-limit', message: 'Out of time.' };
    for (const [events, check] of [
      [blend.toSpliced(at, 0, branched), 'chart'],
      [edited(blend, at, { criteria: 7 }), 'chart'],
      [[...blend.slice(0, at), stop], 'rerun'],
    ])
      expect(checkOf(await auditOf(events), check).mismatch.event).toBe(at);
  });

  it('a history cut short passes, and only the expected hash shows it', async () => {
    const short = millEvents.slice(0, 20);
    const { ok, head: earlier } = await auditOf(short, { model: mills });
    expect(ok).toBe(true);
    expect((await auditOf(short, { model: mills, expect: head })).mismatch).toMatchObject({
      expected: head,
      found: earlier,
    });
    expect(checkOf(await audit(log, 'mills', { expect: earlier }), 'expect').message).toMatch(
      /that of event 19/,
    );
  });
});

describe('a cross-check catches what arithmetic cannot:', () => {
  it('an integer answer that is not the best', async () => {
    const knapsack = defineModel({
      generate: (_, lp) => {
        lp.maximise();
        lp.column('crates', { cost: 5, integer: true });
        lp.row('room', { crates: 2 }, { atMost: 7 });
      },
      read: () => ({}),
      test: () => ({ none: atMost(0, 0) }),
    });
    await run(log, knapsack, { name: 'knapsack' });
    const events = eventsOf(log, 'knapsack');
    const at = indexOf(events, 'lp.solved', 0);
    const optimum = { objective: 10, values: Float64Array.of(2), duals: Float64Array.of(0) };
    const result = await auditOf(edited(events, at, { optimum }), { crossCheck: 'jslp' });
    expect(checkOf(result, 'lps')).toMatchObject({
      outcome: 'passed',
      notes: [expect.stringMatching(/integer columns/)],
    });
    expect(checkOf(result, 'cross-check').mismatch).toMatchObject({ event: at, expected: '15', found: '10' });
  });

  it.each(['infeasible', 'unbounded'])('an LP falsely called %s', async (status) => {
    const at = indexOf(millEvents, 'lp.solved', 0);
    const unsolved = {
      type: 'lp.unsolved',
      iteration: 0,
      start: 'cold',
      pivots: 1,
      status,
      message: '',
      recoverable: false,
    };
    const result = await auditOf([...millEvents.slice(0, at), unsolved], { crossCheck: 'jslp' });
    expect(checkOf(result, 'cross-check').mismatch).toMatchObject({
      event: at,
      expected: 'optimal',
      found: status,
    });
  });
});

it('forgives rounding beside a huge dual, but not a row that is really slack', () => {
  const { matrix } = millEvents[indexOf(millEvents, 'lp.generated', 0)];
  const lp = { ...matrix, cost: matrix.cost.map((cost) => cost * 1e10), rowLower: Float64Array.of(0) };
  const answer = (level) => ({
    values: new Float64Array(30).with(0, level),
    duals: Float64Array.of(1e10),
    objective: level * 1e10,
  });
  expect(certify(lp, answer(1e-12)).ok).toBe(false);
  expect(certifyLoosely(lp, answer(1e-12), 1e-6).ok).toBe(true);
  expect(certifyLoosely(lp, answer(1e-3), 1e-6).ok).toBe(false);
});
