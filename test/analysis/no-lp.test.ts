import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  audit,
  auditReport,
  branch,
  check,
  compare,
  diagnose,
  exportLp,
  fix,
  openLog,
  run,
  why,
} from 'relinear';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../command-line.ts';
import { market } from '../no-lp-model.ts';

const log = openLog();
await run(log, market(), { name: 'good', rule: 'secant' });
await run(log, market({ slope: 1 }), { name: 'cycling', rule: 'damped:factor=1', maxIterations: 20 });

describe('a run with no LP and no objective', () => {
  it('is diagnosed and mended', async () => {
    expect((await diagnose(log, 'good')).findings).toEqual([]);
    const { findings, fixed } = await fix(log, 'cycling');
    expect(findings.map(({ kind }) => kind)).toEqual(['cycle']);
    expect(compare(log, ['good', fixed]).answers[1].difference).toMatchObject({ value: 15, other: 20 });
  });

  it('branches to the same steps', async () => {
    const { run: again } = await branch(log, 'good', { at: 1 });
    expect(compare(log, ['good', again])).toMatchObject({ sameAnswer: true, runs: [{}, { parting: null }] });
  });

  it('passes its audit, whose report has no objective', async () => {
    const result = await audit(log, 'good', { crossCheck: true });
    expect(Object.fromEntries(result.checks.map(({ name, outcome }) => [name, outcome]))).toMatchObject({
      lps: 'not-applicable',
      rerun: 'passed',
      final: 'passed',
    });
    expect(result.verdict).toBe('passed');
    expect(auditReport(log, result)).not.toMatch(/Objective|NaN/);
  });

  it('fails its audit under another model', async () => {
    const model = market({ postLp: ({ reestimated }) => ({ bid: 31 - reestimated.supply }) });
    const { checks } = await audit(log, 'good', { model });
    expect(checks.filter(({ outcome }) => outcome === 'failed').map(({ name }) => name)).toEqual([
      'rerun',
      'final',
    ]);
  });

  it('groups its starts by the point that they reach', async () => {
    const postLp = ({ iterative }) => ({ bid: iterative.price < 10 ? 5 : 15 });
    const { optima } = await run(log, market({ postLp, vary: { price: [11, 20] } }), {
      starts: 3,
      name: 's',
    });
    expect(optima.map(({ runs }) => runs)).toEqual([['s.0'], ['s.1', 's.2']]);
  });

  it('says what it lacks', async () => {
    expect(() => exportLp(log, 'good')).toThrow('The run "good" has no LP in any iteration.');
    expect(() => why(log, 'good', 'objective')).toThrow(/no LP, and the model names no objective/);
    expect(() => why(log, 'good', 'column.x')).toThrow(/no LP, so there is no column.x/);
    expect(why(log, 'good', 'bid').reads).toEqual([{ name: 'reestimated.supply', at: 2, value: 10 }]);
    const options = { vary: { price: [1, 9] }, cases: 3 };
    await expect(check(log, market(), { ...options, sameAnswer: 'objective' })).rejects.toThrow(
      /no objective/,
    );
    expect((await check(log, market(), { ...options, sameAnswer: true })).ok).toBe(true);
  });
});

describe('a deck', () => {
  const whole = readFileSync('examples/trace.deck', 'utf8');
  const folder = scratchFolder({ whole, short: whole.replace(/^.*(GENERATE|SOLVE|READ) LP.*\n/gm, '') });

  it.each(['whole', 'short'])('drives a model with no LP when it is %s', async (name) => {
    const lines = [];
    const result = await run(log, market(), { deck: join(folder, name), print: (line) => lines.push(line) });
    expect(result.values.price).toBeCloseTo(20, 5);
    expect(result.status).toBe('converged');
    expect(lines.join('\n')).not.toMatch(/SOLVE LP|objective/);
  });

  it("needs the LP's steps for a model that has one", async () => {
    await expect(run(log, 'example:blend', { deck: join(folder, 'short'), print() {} })).rejects.toThrow(
      /next step is GENERATE LP MATRIX/,
    );
  });
});

it("an algebraic run's passes with no LP are not taken for steps out of its domain", async () => {
  const { run: name, lpSolves } = await run(log, 'example:pooling', {
    rule: 'curvature:barrier=true',
    maxIterations: 5,
  });
  expect(lpSolves).toBe(0);
  expect((await diagnose(log, name)).findings.map(({ kind }) => kind)).not.toContain('evaluation');
  expect(() => exportLp(log, name, { at: 1 })).toThrow(/Iteration 1 .* has no LP/);
});
