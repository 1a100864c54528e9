import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '../../../debugger-ui/server/limits.ts';
import { History } from '../../../machine/history.ts';
import { commandLine, isAlive, scratchFolder } from '../../command-line.ts';
import { clientOf, debuggerWith, eventually } from './client.ts';
import { MODE, troublesome } from './troublesome.ts';

const marker = join(scratchFolder(), 'pid');
const files = { 'model.ts': troublesome(marker) };
const terminal = commandLine(files);

const api = await debuggerWith(files, {}, terminal.folder);
afterAll(() => api.close());
beforeEach(() => rmSync(marker, { force: true }));

const start = (mode, more) => api.post('start', { model: api.path('model.ts'), set: { mode }, ...more });
const control = ({ run }, action) => api.post('control', { run, action });
const inTrouble = () => eventually(() => Number(/\d+/.exec(readFileSync(marker, 'utf8'))[0]));
const replayed = (name) => [...History.of(api.log, name).replay()].length;

it('a running run takes a breakpoint, pauses, and goes on', async () => {
  const made = await start(MODE.creeps);
  await expect(control(made, 'step')).rejects.toThrow(/Pause it first/);
  await expect(api.post('delete', { run: made.run })).rejects.toThrow(/running/);
  const breakpoints = [{ kind: 'condition', condition: 'x >= 3' }];
  await api.post('breakpoints', { run: made.run, breakpoints });
  expect((await api.halted(made)).live.hit).toEqual(breakpoints[0]);
  await api.post('breakpoints', { run: made.run, breakpoints: [] });
  expect(await control(made, 'continue')).toMatchObject({ status: 'running', live: { driving: true } });
  expect(await api.halted(await control(made, 'pause'))).toMatchObject({
    status: 'paused',
    live: { hit: null },
  });
});

it.each(['loops', 'neverSettles', 'blocks'])(
  'a model that %s is stopped, with every step before it kept',
  async (mode) => {
    const made = await start(MODE[mode]);
    await inTrouble();
    expect(await api.find(made.run)).toMatchObject({ status: 'running' });
    const stopped = await control(made, 'stop');
    expect(stopped).toMatchObject({
      status: 'interrupted',
      lastEvent: 16,
      live: { driving: false, notice: null },
    });
  },
);

it('a model that cannot be asked to stop is killed', async () => {
  const made = await start(MODE.deaf);
  const pid = await inTrouble();
  expect(await control(made, 'stop')).toMatchObject({ status: 'interrupted', live: { driving: false } });
  expect(isAlive(pid)).toBe(false);
});

it('a throw is an event like any other', async () => {
  const { run, status } = await api.halted(await start(MODE.throws));
  expect(status).toBe('failed');
  expect((await api.get('moment', { run })).ending.message).toMatch(/iteration 2: <b>no price<\/b>/);
});

it('a model that tries to end its process fails its run', async () => {
  const { run, status } = await api.halted(await start(MODE.exits));
  expect(status).toBe('failed');
  expect((await api.get('moment', { run })).ending.message).toMatch(
    /iteration 2: it called process.exit\(7\)/,
  );
});

it('a worker that is killed leaves a run that goes on as if it had not been', async () => {
  const made = await start(MODE.creeps, { breakpoints: [{ kind: 'iteration', iteration: 1e6 }] });
  await eventually(async () => expect((await api.find(made.run)).lastIteration).toBeGreaterThan(2));
  process.kill(await inTrouble(), 'SIGKILL');
  const { status, live, lastIteration } = await api.halted(made);
  expect([status, live.notice]).toEqual(['interrupted', expect.stringMatching(/SIGKILL/)]);
  const breakpoints = [{ kind: 'iteration', iteration: lastIteration + 2 }];
  await api.post('breakpoints', { run: made.run, breakpoints });
  const resumed = await api.halted(await control(made, 'continue'));
  expect(resumed.live.notice).toBeNull();
  expect(resumed.head).toBe((await api.halted(await start(MODE.creeps, { breakpoints }))).head);
});

it('one run too many is refused, while the log can still be analysed', async () => {
  const { workers } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { workers }));
  LIMITS.workers = 1;
  const made = await start(MODE.creeps);
  await expect(start(MODE.creeps)).rejects.toMatchObject({ status: 429, code: 'busy' });
  expect((await api.get('compare', { run: made.run })).runs).toHaveLength(1);
  await api.halted(await control(made, 'pause'));
  expect(await start(MODE.creeps, { paused: true })).toMatchObject({ status: 'paused' });
});

it('a check that the page stops waiting for is stopped', async () => {
  const { run } = await start(MODE.loops, { paused: true });
  const leave = new AbortController();
  const checking = api.post('check', { run, vary: { x: [0, 1] } }, leave.signal);
  const pid = await inTrouble();
  leave.abort();
  await expect(checking).rejects.toThrow(/aborted/);
  await eventually(() => expect(isAlive(pid)).toBe(false));
});

it('runs from three terminals and the debugger grow side by side in one log', async () => {
  const heard = await api.listen();
  onTestFinished(heard.close);
  const elsewhere = ['a', 'b', 'c'].map((name) => terminal.start('run', 'model.ts', '--name', name));
  onTestFinished(() => elsewhere.forEach(({ child }) => void child.kill('SIGKILL')));
  const names = ['a', 'b', 'c', (await start(MODE.creeps)).run];
  const seen = (name) => heard.events.flatMap(({ changed }) => changed.filter(({ run }) => run === name));
  await eventually(() => expect(Math.min(...names.map((name) => seen(name).length))).toBeGreaterThan(4));
  await expect(control({ run: 'a' }, 'pause')).rejects.toThrow(/elsewhere/);
  const child = await api.halted(await api.post('branch', { run: 'a', at: 0, maxIterations: 3 }));
  expect(child).toMatchObject({ parent: 'a', status: 'iteration-limit' });

  await api.halted(await control({ run: names[3] }, 'pause'));
  for (const { child, ended } of elsewhere.slice(1)) await (child.kill('SIGTERM') && ended);
  // Last, so that nothing else writes: a killed process leaves no word in the log.
  elsewhere[0].child.kill('SIGKILL');
  await eventually(() =>
    expect(names.map((name) => heard.runs.get(name).status)).toEqual([
      ...Array(3).fill('interrupted'),
      'paused',
    ]),
  );
  for (const name of names) expect(replayed(name)).toBe(heard.runs.get(name).lastEvent + 1);
  await api.post('delete', { run: 'a' });
  await eventually(() =>
    expect([heard.runs.has('a'), heard.runs.get(child.run).parent]).toEqual([false, null]),
  );
  expect([...heard.runs.values()]).toEqual(expect.arrayContaining((await api.get('runs')).runs));
});

it.each(['SIGTERM', 'SIGKILL'])('no worker outlives a debugger that gets %s', async (signal) => {
  const { child, printed, ended } = terminal.start('debug', 'model.ts', '--no-open', '--port', '0', '--json');
  onTestFinished(() => void child.kill('SIGKILL'));
  const other = clientOf(await eventually(() => JSON.parse(printed.stdout).url));
  const { run } = await other.post('start', { model: 'model.ts', set: { mode: MODE.blocks } });
  const pid = await inTrouble();
  child.kill(signal);
  await eventually(() => expect(isAlive(pid)).toBe(false));
  expect((await ended).status).toBe(signal === 'SIGTERM' ? 0 : null);
  expect(await api.find(run)).toMatchObject({ status: 'interrupted' });
});
