import { audit, branch, deleteRun, openLog, run } from 'relinear';
import { expect, it, vi } from 'vitest';
import { tampered } from './forgery.ts';

async function chain(iterations) {
  const log = openLog();
  await run(log, 'example:blend', { name: 'r0' });
  for (const [k, at] of iterations.entries()) await branch(log, `r${k}`, { name: `r${k + 1}`, at });
  return log;
}

it('an audit reads the log in proportion to the depth of branching', async () => {
  const log = await chain(Array(40).fill(3));
  const reads = ['get', 'all'].map((method) => vi.spyOn(log.db, method));
  const cost = async (name) => {
    for (const spy of reads) spy.mockClear();
    expect((await audit(log, name)).verdict).toBe('passed');
    return reads[0].mock.calls.length + reads[1].mock.calls.length;
  };
  const [at20, at30, at40] = [await cost('r20'), await cost('r30'), await cost('r40')];
  expect(at40 - at30).toBe(at30 - at20);
});

it("every ancestor's summary is checked, wherever each branch left the one before", async () => {
  const log = await chain([3, 1, 2, 0, 4, 2]);
  deleteRun(log, 'r2');
  expect((await audit(log, 'r6')).verdict).toBe('passed');
  for (const name of ['r0', 'r1', 'r3', 'r4', 'r5']) {
    const lie = [`UPDATE runs SET summary = replace(summary, 'converged', 'stalled') WHERE name = ?`, name];
    const { mismatch } = await tampered(log, [lie], () => audit(log, 'r6'));
    expect(mismatch).toMatchObject({ run: name, field: 'summary.ending' });
  }
});
