import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { commandLine, isAlive } from '../command-line.ts';
import { eventually } from '../debugger-ui/server/client.ts';
import { marketModel } from './market-model.ts';
import { slowModel, storedUpTo } from './slow-model.ts';

const files = { 'slow.ts': slowModel() };
/** Both share one folder. Runs that `held` starts slow to a crawl at this iteration. */
function desk(holdAt, model = files) {
  const free = commandLine(model);
  const held = commandLine(model, { HOLD_AT: holdAt });
  const store = free.path('relinear.db');
  return { ...free, store, startHeld: (...args) => held.start(...args, '--store', store) };
}

const undisturbed = commandLine(files).json('run', 'slow.ts').head;

describe('a run that is killed', () => {
  const moments = fc.sample(fc.noBias(fc.tuple(fc.nat(1500), fc.nat(60))), { seed: 9, numRuns: 3 });

  it.each(moments)('after event %i and %i ms is interrupted, and resumes bit for bit', async (index, ms) => {
    const { json, startHeld, store } = desk(350);
    const { child, ended } = startHeld('run', 'slow.ts', '--name', 'victim');
    expect(await storedUpTo(store, 'victim', index)).toBe('running');
    await sleep(ms);
    child.kill('SIGKILL');
    await ended;
    expect(json('runs')).toMatchObject([{ run: 'victim', status: 'interrupted' }]);
    expect(json('audit', 'victim').ok).toBe(true);
    expect(json('resume', 'victim')).toMatchObject({ status: 'converged', head: undisturbed });
  });
});

it('a command that is killed takes its workers with it, though their step never returns', async () => {
  const { start } = commandLine({ 'spins.ts': marketModel("console.log('' + process.pid); for (;;);") });
  const { child, printed } = start('run', 'spins.ts', '--starts', '2', '--workers', '1');
  const worker = await eventually(() => Number(/^(\d+)\n/.exec(printed.stderr)[1]));
  expect(isAlive(worker)).toBe(true);
  child.kill('SIGKILL');
  await eventually(() => expect(isAlive(worker)).toBe(false));
});

describe('Ctrl-C', () => {
  it('stops cleanly, and prints a command that finishes the run', async () => {
    const { json, startHeld, store } = desk(5);
    const { child, ended } = startHeld('run', 'slow.ts', '--name', 'stopped');
    await storedUpTo(store, 'stopped', 30);
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    expect(status).toBe(1);
    expect(stdout).toContain('stopped: interrupted');
    expect(json(.../To go on: relinear (.*)/.exec(stdout)[1].split(' ')).head).toBe(undisturbed);
  });

  it('is heard while a step waits, long after the start', () => {
    const { json } = commandLine({
      'waits.ts': slowModel(`if (iteration === 3) return new Promise(() => {
        setTimeout(() => process.kill(process.pid, 'SIGINT'), 1500);
        setInterval(() => {}, 1000);
      });`),
    });
    expect(json('run', 'waits.ts')).toMatchObject({ status: 'interrupted', iterations: 3 });
  });

  it('stops a step that never returns, and keeps the events before it', async () => {
    const spin = "if (iteration === 3) { process.kill(process.pid, 'SIGINT'); for (;;); }";
    const { json } = commandLine({ 'spins.ts': slowModel(spin) });
    expect(json('run', 'spins.ts')).toMatchObject({ status: 'interrupted', iterations: 3 });
  });

  it('is one request when it comes twice at once between steps, as it does under npm', () => {
    const { json } = commandLine({
      'twice.ts': slowModel(`if (iteration === 3) return new Promise(() => setImmediate(() => {
        for (const _ of [1, 2]) process.kill(process.pid, 'SIGINT');
        setInterval(() => {}, 1000);
      }));`),
    });
    expect(json('run', 'twice.ts')).toMatchObject({ status: 'interrupted', iterations: 3 });
  });

  it('kills a model that cannot be stopped, when it is pressed again', async () => {
    const { child, printed, ended } = commandLine({ 'deaf.ts': "console.log('loading'); for (;;);" }).start(
      'run',
      'deaf.ts',
    );
    while (!printed.stderr.includes('loading')) await sleep(5);
    const pressing = setInterval(() => child.kill('SIGINT'), 300);
    expect((await ended.finally(() => clearInterval(pressing))).signal).toBe('SIGINT');
  });
});

describe('one log with many writers', () => {
  it('loses no event, though they make the log at the same moment', async () => {
    const { start, json } = commandLine(files);
    const endings = await Promise.all([1, 2, 3, 4].map(() => start('run', 'slow.ts').ended));
    expect(endings.map(({ status, stderr }) => [status, stderr])).toEqual(Array(4).fill([0, '']));
    expect(json('runs').map(({ head }) => head)).toEqual(Array(4).fill(undisturbed));
    expect(json('audit', 'slow-4').ok).toBe(true);
  });

  it('lets only one of two resumes append', async () => {
    const { json, startHeld, store } = desk(5);
    const first = startHeld('run', 'slow.ts', '--name', 'shared');
    await storedUpTo(store, 'shared', 30);
    first.child.kill('SIGKILL');
    await first.ended;

    const rivals = [1, 2].map(() => startHeld('resume', 'shared'));
    const loser = await Promise.race(rivals.map(({ ended }) => ended));
    expect(loser).toMatchObject({ status: 2, stderr: expect.stringContaining('already running') });
    for (const { child } of rivals) child.kill('SIGINT');
    await Promise.all(rivals.map(({ ended }) => ended));
    expect(json('resume', 'shared').head).toBe(undisturbed);
  });
});

describe('a worker that is killed', () => {
  it('costs only its own start, which can be resumed', () => {
    const kill = "execSync('kill -KILL ' + process.pid);";
    const dying = marketModel(`if (process.send && iterative.price === 80) ${kill}`);
    const { json } = commandLine({ 'dying.ts': dying });
    const best = json('run', 'dying.ts', '--starts', '3', '--name', 'trio');
    expect(best).toMatchObject({
      status: 'interrupted',
      message: expect.stringMatching(/worker for "trio.0" died/),
    });
    expect(json('runs').map(({ status }) => status)).toEqual(['interrupted', 'converged', 'converged']);
    expect(json('resume', 'trio.0').status).toBe('converged');
  });
});
