import { statSync } from 'node:fs';
import { exportLp } from '../operations/inspect.ts';
import { EventLog } from '../store/event-log.ts';
import { type Command, type Figure, inTurn, relinear, scratchFile, timeRatio } from './measure.ts';
import { type IpoptResult, ipopt, refinery } from './problems.ts';

/** The first iteration is left out, since it brings the model's file and a whole LP with it. */
function logGrowth(file: string, store: string, { run, iterations }: Command['result']): Figure {
  const first = scratchFile();
  relinear(first, 'run', file, '--max-iterations', '1');
  const bytes = (statSync(store).size - statSync(first).size) / (iterations - 1);
  const log = new EventLog(store);
  const mps = Buffer.byteLength(exportLp(log, run));
  log.close();
  const kilobytes = (size: number): string => `${Math.round(size / 1000)} kB`;
  const detail = `${kilobytes(bytes)} against ${kilobytes(mps)}; ${kilobytes(statSync(store).size)} in all`;
  return {
    work: 'log for each iteration, against the LP as MPS',
    measured: bytes / mps,
    detail,
  };
}

export default async function* refineries(): AsyncGenerator<Figure> {
  // The first call compiles the tool.
  ipopt(refinery(1));
  for (const [periods, rounds] of [
    [6, 5],
    [16, 3],
    [64, 1],
  ]) {
    const file = refinery(periods);
    let store!: string;
    let ours!: Command;
    let theirs!: IpoptResult;
    const times = await inTurn(
      rounds,
      () => {
        store = scratchFile();
        ours = relinear(store, 'run', file);
        return ours.ms;
      },
      () => {
        theirs = ipopt(file);
        return theirs.processMs;
      },
    );
    const { status, objective, iterations } = ours.result;
    yield timeRatio(`${periods} periods, against Ipopt`, times);
    yield {
      work: `${periods} periods, share of Ipopt's profit`,
      measured: status === 'converged' ? Number(objective) / theirs.objective : Number.NaN,
      detail: `${status} in ${iterations} iterations at ${objective}, against ${theirs.objective}`,
    };
    if (periods < 64) continue;
    yield { work: 'peak memory in MB', measured: ours.peakMegabytes, detail: '64 periods' };
    yield logGrowth(file, store, ours.result);
  }
}
