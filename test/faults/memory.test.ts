import { expect, it, onTestFinished, vi } from 'vitest';
import { audit, diagnose, openLog } from '../../index.ts';
import { commandLine } from '../command-line.ts';
import { debuggerWith } from '../debugger-ui/server/client.ts';
import { marketModel } from './market-model.ts';

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=48' };
const LEAK = 'kept.push(new Array(1e6).fill(0.5));';
const RUNAWAY = 'if (iteration === 3) for (;;) kept.push(new Array(1e5).fill(0.5));';
const IN_ITERATION_3 = /^The postLp step failed in iteration 3: it ran out of memory/;

const withModel = (deed) => commandLine({ 'model.ts': marketModel(deed) }, SMALL_HEAP);

it('a leak over many iterations is a failed run, and no dump', () => {
  const { status, stdout, stderr } = withModel(LEAK).relinear('run', 'model.ts', '--json');
  expect([status, stderr]).toEqual([1, '']);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: 'failed', message: expect.stringContaining('ran out of memory') });
  expect(result.iterations).toBeGreaterThan(2);
});

it('a step that allocates without end keeps the events before it, and passes an audit', async () => {
  const { json, path } = withModel(RUNAWAY);
  const result = json('run', 'model.ts');
  expect(result).toMatchObject({
    status: 'failed',
    lpSolves: 4,
    message: expect.stringMatching(IN_ITERATION_3),
  });
  const log = openLog(path('relinear.db'));
  onTestFinished(() => log.close());
  expect((await audit(log, result.run)).ok).toBe(true);
  expect((await diagnose(log, result.run)).findings).toMatchObject([{ kind: 'evaluation', branches: [] }]);
});

it('a leak outside the heap, which the system ends, is a failed run', () => {
  const killed = `if (iteration === 3) {
    kept.push(new Float64Array(4e7).fill(1));
    execSync('sleep 0.3; kill -KILL ' + process.pid);
  }`;
  expect(withModel(killed).json('run', 'model.ts').message).toMatch(IN_ITERATION_3);
});

it('a check that runs out of memory says where', () => {
  const { status, stderr } = withModel(RUNAWAY).relinear('check', 'model.ts');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^relinear: .* postLp step of iteration 3: it ran out of memory[^\n]*\n$/m);
});

it('a worker that runs out of memory fails only its own start', () => {
  const { relinear, json } = withModel(`if (iterative.price > 93.1 && iterative.price < 93.2) ${RUNAWAY}`);
  const { stdout, stderr } = relinear('run', 'model.ts', '--starts', '2', '--workers', '1', '--name', 'two');
  expect([stdout, stderr]).toEqual([expect.stringContaining('1 of the 2 starts failed.'), '']);
  expect(json('runs')).toMatchObject([{ status: 'failed', lpSolves: 4 }, { status: 'converged' }]);
});

it('the debugger shows a failed run, and goes on', async () => {
  vi.stubEnv('NODE_OPTIONS', SMALL_HEAP.NODE_OPTIONS);
  onTestFinished(() => void vi.unstubAllEnvs());
  const api = await debuggerWith({ 'model.ts': marketModel(RUNAWAY) });
  onTestFinished(() => api.close());
  const { run, status, live } = await api.halted(await api.post('start', { model: api.path('model.ts') }));
  expect([status, live.notice]).toEqual(['failed', null]);
  expect((await api.get('moment', { run })).ending.message).toMatch(IN_ITERATION_3);
  expect(
    await api.halted(
      await api.post('branch', { run, at: 0, rule: { name: 'damped', parameters: { factor: 1 } } }),
    ),
  ).toMatchObject({
    status: 'converged',
  });
});
