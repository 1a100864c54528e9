import fc from 'fast-check';
import { branch, exportRun, importRun, openLog, resume, run, runs } from 'relinear';
import { describe, expect, it } from 'vitest';
import { History } from '../../machine/history.ts';
import { startRun } from '../../operations/start.ts';
import { encode } from '../../store/codec.ts';
import { generatedRun } from './generated-runs.ts';

const holds = (seed, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed, numRuns: 30 });

/** Every step's event as it is stored, which names each vector by the hash of its bits. */
function stepsOf(log, name) {
  const rows = [...log.rows(History.of(log, name).run)];
  return rows.filter(({ type }) => type !== 'run.branched').map(({ body }) => body);
}

/** Exact, but blind to the order of the state's own fields. */
const exactly = (state) =>
  encode(Object.fromEntries(Object.entries(state).sort(([a], [b]) => (a < b ? -1 : 1))));

describe('over generated models', () => {
  it('replay equals the live state at every event, from the start and from a snapshot', async () => {
    const endings = new Set();
    await holds(1, generatedRun, async ({ model, options }) => {
      const log = openLog();
      const live = new Map();
      const onEvent = (_, state) => live.set(state.index, exactly(state));
      const result = await run(log, model, { ...options, onEvent });
      endings.add(result.status);
      const history = History.of(log, result.run);
      expect(live.size).toBe(history.run.head);
      for (const { state } of history.replay(1)) expect(exactly(state)).toBe(live.get(state.index));
      for (let index = history.run.head; index > 0; index -= 11) {
        expect(exactly(history.stateAt(index))).toBe(live.get(index));
      }
    });
    expect([...endings]).toEqual(expect.arrayContaining(['converged', 'iteration-limit']));
    expect(endings).not.toContain('failed');
  });

  it('a branch that changes nothing equals its parent bit for bit, and leaves it untouched', async () => {
    await holds(2, generatedRun, fc.nat(), async ({ model, options }, where) => {
      const log = openLog();
      const parent = await run(log, model, options);
      const before = [...exportRun(log, parent.run)];
      const child = await branch(log, parent.run, { at: where % parent.iterations });
      expect(stepsOf(log, child.run)).toEqual(stepsOf(log, parent.run));
      expect([...exportRun(log, parent.run)]).toEqual(before);
    });
  });

  it('stopping at any event and resuming equals not stopping', async () => {
    await holds(3, generatedRun, fc.nat(), async ({ model, options }, where) => {
      const log = openLog();
      const whole = await run(log, model, options);
      const stop = where % History.of(log, whole.run).run.head;
      const session = await startRun(log, model, options);
      if (stop > 0) await session.advance((state) => state.index === stop);
      session.close();
      expect(History.of(log, session.run).status).toBe('paused');
      expect((await resume(log, session.run)).head).toBe(whole.head);
    });
  });

  it('export then import loses nothing', async () => {
    await holds(4, generatedRun, fc.nat(), async ({ model, options }, where) => {
      const [log, other] = [openLog(), openLog()];
      const parent = await run(log, model, options);
      const at = where % parent.iterations;
      const child = await branch(log, parent.run, { at, rule: 'damped:factor=0.3', set: { hours: 77 } });
      await importRun(other, exportRun(log, child.run));
      expect([...exportRun(other, child.run)]).toEqual([...exportRun(log, child.run)]);
      expect(runs(other)).toEqual(runs(log));
      const again = await branch(other, parent.run, { at, model });
      expect(stepsOf(other, again.run)).toEqual(stepsOf(log, parent.run));
    });
  });
});
