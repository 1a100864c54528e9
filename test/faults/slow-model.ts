import { setTimeout as sleep } from 'node:timers/promises';
import { History } from '../../machine/history.ts';
import { EventLog } from '../../store/event-log.ts';

/**
 * A model that takes 400 iterations, with long vectors. `pause` is code for its re-estimate step. The
 * variable HOLD_AT makes it crawl from that iteration on, so that a test can catch it running on any machine.
 */
export const slowModel = (pause = '') => `
  import { atLeast, defineModel } from 'relinear';
  const goods = Array.from({ length: 40 }, (_, j) => 'g' + j);
  export default defineModel({
    initial: () => ({ level: 0 }),
    reestimate: ({ iterative, iteration }) => {
      if (iteration >= process.env.HOLD_AT) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
      ${pause}
      return { worth: goods.map((_, j) => 2 + Math.sin(j + iterative.level / 9)) };
    },
    generate: ({ reestimated }, lp) => {
      lp.maximise();
      lp.row('room', {}, { atMost: 100 });
      goods.forEach((name, j) => lp.column(name, { cost: reestimated.worth[j], upper: 7, rows: { room: 1 } }));
    },
    read: (solution) => ({ held: goods.map((name) => solution.column(name).value) }),
    test: ({ iterative }) => ({ level: atLeast(iterative.level, 399) }),
    rule: 'fixed-step:step=1',
    maxIterations: 1000,
  });`;

/** Waits until another process has stored this many of a run's events. */
export async function storedUpTo(path, name, index) {
  const log = new EventLog(path);
  while ((log.runs.named(name)?.head ?? -1) < index) await sleep(5);
  const { status } = History.of(log, name);
  log.close();
  return status;
}
