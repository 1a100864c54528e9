import { statSync } from 'node:fs';
import { History } from '../machine/history.ts';
import { startBranch } from '../operations/branch.ts';
import { EventLog } from '../store/event-log.ts';
import { type Command, type Figure, inTurn, relinear, scratchFile, timed, timeRatio } from './measure.ts';
import { creeping } from './problems.ts';

const EVENTS_PER_ITERATION = 7;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function longRun(iterations: number): Command & { store: string } {
  const [store, { rule, maxIterations }] = [scratchFile(), creeping(iterations)];
  const flags = ['--name', 'long', '--rule', rule, '--max-iterations', String(maxIterations)];
  return { store, ...relinear(store, 'run', 'example:blend', ...flags) };
}

/** Times work at places spread evenly over a run, as a share of its length, and never twice the same. */
function spreadOver(store: string, work: (log: EventLog, share: number) => unknown): () => Promise<number> {
  const log = new EventLog(store);
  let share = 0;
  return () => {
    share = (share + GOLDEN) % 1;
    return timed(() => work(log, share));
  };
}

function seek(log: EventLog, share: number): void {
  const history = History.of(log, 'long');
  history.stateAt(Math.floor(share * history.run.head));
}

async function branchOff(log: EventLog, share: number): Promise<void> {
  const at = Math.floor(share * History.of(log, 'long').lastIteration);
  (await startBranch(log, 'long', { at })).close();
}

export default async function* longRuns(): AsyncGenerator<Figure> {
  const [long, short] = [100_000, 1000].map((events) => longRun(Math.ceil(events / EVENTS_PER_ITERATION)));
  for (const [name, work] of [
    ['seek', seek],
    ['start a branch', branchOff],
  ] as const) {
    const times = await inTurn(401, spreadOver(long.store, work), spreadOver(short.store, work));
    yield timeRatio(`${name} in 100,000 events, against 1,000`, times);
  }

  const [many, few] = [40_000, 4000].map(longRun);
  const work = '40,000 iterations against 4,000';
  yield timeRatio(`${work}, time`, [many.ms, few.ms]);
  const sizes = (what: string, [large, small]: number[]): Figure => ({
    work: `${work}, ${what}`,
    measured: large / small,
    detail: `${large.toFixed(1)} MB against ${small.toFixed(1)} MB`,
  });
  yield sizes(
    'log size',
    [many, few].map(({ store }) => statSync(store).size / 2 ** 20),
  );
  yield sizes('peak memory', [many.peakMegabytes, few.peakMegabytes]);
}
