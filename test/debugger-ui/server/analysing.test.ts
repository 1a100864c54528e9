import { afterAll, expect, it, onTestFinished } from 'vitest';
import { run, show } from '../../../index.ts';
import { debuggerWith, eventually } from './client.ts';

const api = await debuggerWith();
await run(api.log, 'example:blend', { name: 'blend' });
await run(api.log, 'example:cobweb', { name: 'cobweb' });
afterAll(() => api.close());

it("finds the cobweb's cycle, and mends it by one remedy or by trying them in turn", async () => {
  const { findings } = await api.get('findings', { run: 'cobweb' });
  expect(findings[0]).toMatchObject({ kind: 'cycle', evidence: { series: ['iterative:price'] } });
  const tried = await api.halted(await api.post('remedy', { run: 'cobweb', finding: 0 }));
  expect(tried).toMatchObject({ parent: 'cobweb', status: 'converged' });
  expect((await api.get('findings', { run: tried.run })).findings).toEqual([]);
  await expect(api.post('remedy', { run: 'cobweb', finding: 99 })).rejects.toMatchObject({ status: 400 });
  const { fixed } = await api.post('fix', { run: 'cobweb' });
  expect(show(api.log, fixed).values.price).toBeCloseTo(33);
});

it('branches under several rules, and compares', async () => {
  const rules = [{ name: 'fixed-step', parameters: { step: [300, 600] } }];
  const swept = await api.post('sweep', { run: 'blend', at: 1, rules });
  expect(swept.runs.map(({ iterations }) => iterations)).toEqual([5, 4, 3]);
  expect(swept.runs[2].parting).toMatchObject({ iteration: 2, message: 'cracked is 1000 against 600' });
  expect(await api.get('compare', { run: swept.runs.map(({ run }) => run) })).toEqual(swept);
});

it('traces a value back', async () => {
  const { reads } = await api.get('why', { run: 'blend', name: 'postLp.octane', at: 1 });
  expect(reads).toContainEqual({ name: 'iterative.cracked', at: 1, value: 400 });
  const { lp } = await api.get('why', { run: 'blend', name: 'lp.naphtha2', at: 1 });
  expect(lp[0].binding.map(({ name }) => name).sort()).toEqual(['LIMITGAS', 'LIMITN1']);
});

it('audits a run, and writes the report', async () => {
  expect(await api.post('audit', { run: 'blend', crossCheck: true })).toMatchObject({ verdict: 'passed' });
  expect(await api.post('audit', { run: 'blend', expect: '0'.repeat(64) })).toMatchObject({
    verdict: 'failed',
  });
  const report = await api.download('report', { run: 'blend' });
  expect(report.headers.get('content-disposition')).toBe('attachment; filename="blend-audit.html"');
  expect(await report.text()).toContain(show(api.log, 'blend').head);
});

it('checks convergence, and keeps the counterexample', async () => {
  const request = { run: 'blend', vary: { cracked: [0, 1000] }, cases: 20 };
  expect(await api.post('check', { ...request, within: 6 })).toMatchObject({ ok: true, run: null });
  const failed = await api.post('check', { ...request, within: 3 });
  expect(failed.counterexample.property).toBe('converges');
  expect((await api.find(failed.run)).iterations).toBeGreaterThan(3);
});

it('maps outcomes cell by cell, and starts a cell as a run', async () => {
  const heard = await api.listen();
  onTestFinished(heard.close);
  const { rows } = await api.get('quantities', { run: 'blend', search: 'crack' });
  expect(rows[0]).toMatchObject({ name: 'cracked', range: [0, 1000], declared: true });
  const axes = { x: { name: 'cracked' }, y: { name: 'rule.step', range: [100, 300] } };
  const { cells } = await api.post('map', { run: 'blend', ...axes, size: 3, task: 'mine' });
  expect(cells.map(({ iterations }) => iterations)).toEqual([11, 6, 1, 6, 4, 1, 5, 3, 1]);
  const told = () => heard.events.filter(({ task }) => task === 'mine').flatMap((event) => event.cells);
  await eventually(() => expect(told()).toEqual(cells));
  const made = await api.halted(await api.post('case', { run: 'blend', values: cells[7].values }));
  expect(made).toMatchObject({ status: 'converged', iterations: 3, rule: 'fixed-step:step=300' });
});

it('lists a damaged run, refuses to show it as sound, and audits it', async () => {
  for (const name of ['altered', 'cut', 'misfiled'])
    await run(api.log, 'example:blend', { name, seed: name.length });
  const { db, runs } = api.log;
  for (const { name } of db.all("SELECT name FROM sqlite_schema WHERE type = 'trigger'"))
    db.run(`DROP TRIGGER ${name}`);
  db.run(
    "UPDATE events SET body = replace(body, '400', '401') WHERE run = ? AND idx = 9",
    runs.named('altered').id,
  );
  db.run('DELETE FROM events WHERE run = ? AND idx = 37', runs.named('cut').id);
  db.run('UPDATE events SET iteration = 3 WHERE run = ? AND idx = 10', runs.named('misfiled').id);
  for (const [run, event] of Object.entries({ altered: 9, cut: 37, misfiled: 10 })) {
    expect(await api.find(run)).toMatchObject({ lastIteration: 4 });
    await expect(api.get('moment', { run, event })).rejects.toMatchObject({ status: 409, code: 'log' });
    expect(await api.post('audit', { run })).toMatchObject({ verdict: 'failed', mismatch: { event } });
  }
});
