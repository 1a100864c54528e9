import { expect, it, onTestFinished } from 'vitest';
import { show } from '../../../index.ts';
import { MARKET } from '../../machine/external/loops.ts';
import { hasPython } from '../../python.ts';
import { debuggerWith } from './client.ts';

it.skipIf(!hasPython())('a Python loop pauses at a breakpoint, shows its output, and goes on', async () => {
  const api = await debuggerWith({ 'loop.py': MARKET });
  onTestFinished(api.close);
  const breakpoints = [{ kind: 'condition', condition: 'supply > 0.8' }];
  const paused = await api.post('start', { model: api.path('loop.py'), breakpoints }).then(api.halted);
  const { run, lastEvent } = paused;
  expect(paused).toMatchObject({ status: 'paused', lastIteration: 1, live: { hit: breakpoints[0] } });
  expect((await api.get('moment', { run, event: lastEvent })).output).toBe('supply is 0.875\n');
  // The event that opens the iteration comes before its pass.
  expect((await api.get('moment', { run, event: lastEvent - 2 })).output).toBe('');
  await api.post('breakpoints', { run, breakpoints: [] });
  await api.post('control', { run, action: 'continue' }).then(api.halted);
  expect(show(api.log, run).values.price).toBeCloseTo(2, 5);
});
