import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { answerOf } from '../../cli/ampl/answer.ts';
import { openLog, resume, run, runs } from '../../index.ts';
import { History } from '../../machine/history.ts';
import { commandLine } from '../command-line.ts';
import { marketModel } from './market-model.ts';

/** With HANG set, any start but the model's own stops for good in iteration 2. */
const HANGS = marketModel(`
  if (iteration === 0) kept[0] = iterative.price;
  if (process.env.HANG && iteration === 2 && kept[0] !== 80) { console.log('hanging'); for (;;); }`);

it('a search that is stopped is interrupted, with its best so far, and can be finished', async () => {
  const log = openLog();
  const stopper = new AbortController();
  const options = { starts: 4, workers: 1 };
  const cut = await run(log, 'example:pooling', {
    ...{ ...options, name: 'cut', signal: stopper.signal },
    onJob: () => stopper.abort(),
  });
  expect(cut).toMatchObject({
    status: 'interrupted',
    run: 'cut.0',
    group: 'cut',
    optima: [{ runs: ['cut.0'] }],
  });
  expect(cut.message).toContain('3 of the 4 starts did not finish. The best so far is cut.0.');
  expect(answerOf(log, cut, History.of(log, cut.run).stateAt()).code).toBe(400);

  const whole = await run(log, 'example:pooling', { ...options, name: 'whole' });
  expect(await resume(log, 'cut')).toMatchObject({ status: 'converged', head: whole.head });
  const heads = (name) => runs(log).flatMap(({ group, head }) => (group === name ? head : []));
  expect(heads('cut')).toEqual(heads('whole'));
});

it('Ctrl-C keeps what a worker has done, even in a step that never returns, and says how to go on', async () => {
  const { start, path } = commandLine({ 'model.ts': HANGS }, { HANG: '1' });
  const { child, printed, ended } = start(
    'run',
    'model.ts',
    '--starts',
    '3',
    '--workers',
    '1',
    '--name',
    'trio',
  );
  while (!printed.stderr.includes('hanging')) await sleep(5);
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /trio: interrupted\n2 of the 3 starts did not finish.*To go on: relinear resume trio\n$/s,
  );
  const { json } = commandLine();
  const store = ['--store', path('relinear.db')];
  expect(json('runs', ...store)).toMatchObject([
    { status: 'converged' },
    { status: 'interrupted', lpSolves: 3 },
    { status: 'paused' },
  ]);
  const { status: atLast, optima } = json('resume', 'trio', ...store);
  expect([atLast, optima.flatMap(({ runs }) => runs).length]).toEqual(['converged', 3]);
});

it('starts that ran out of time are not passed over in silence', () => {
  const { json } = commandLine({ 'model.ts': HANGS }, { HANG: '1' });
  expect(json('run', 'model.ts', '--starts', '2', '--time-limit', '2').message).toContain(
    '1 of the 2 starts ran out of time',
  );
});
