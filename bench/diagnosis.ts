import { readdirSync } from 'node:fs';
import { diagnose } from '../analysis/diagnose/diagnose.ts';
import { fix } from '../analysis/diagnose/fix.ts';
import { run } from '../operations/drive.ts';
import { type Log, openLog } from '../operations/log.ts';
import type { RunOptions } from '../operations/options.ts';
import { type Figure, scratchFile, sharedFile, timed, timeRatio } from './measure.ts';
import { creeping, refinery } from './problems.ts';

/** For each run and each branch. A run that it cuts short has not converged. */
const SECONDS = 10;

/** Each public problem's run, in a log of its own so that memory stays small. */
async function* runsOf(options: RunOptions): AsyncGenerator<{ log: Log; name: string; converged: boolean }> {
  for (const file of readdirSync(sharedFile('data', 'nl')).filter((name) => name.endsWith('.nl'))) {
    const log = openLog();
    const name = file.slice(0, -'.nl'.length);
    const { status } = await run(log, sharedFile('data', 'nl', file), {
      ...options,
      name,
      timeLimit: SECONDS,
    });
    yield { log, name, converged: status === 'converged' };
    log.close();
  }
}

async function faultsWhenConverged(): Promise<Figure> {
  const faulted: string[] = [];
  let count = 0;
  for await (const { log, name, converged } of runsOf({})) {
    if (!converged) continue;
    count++;
    const [leading] = (await diagnose(log, name)).findings;
    if (leading) faulted.push(`${name} (${leading.kind})`);
  }
  const detail = `${faulted.length} of ${count}: ${faulted.join(', ')}`;
  return {
    work: 'share of converged runs that raise a fault',
    measured: faulted.length / count,
    detail,
  };
}

async function moveLimitFixed(): Promise<Figure> {
  const unfixed: string[] = [];
  let [count, atOnce] = [0, 0];
  for await (const { log, name, converged } of runsOf({ rule: 'move-limit' })) {
    if (converged) continue;
    count++;
    const { fixed, attempts } = await fix(log, name);
    if (fixed === null) unfixed.push(name);
    else if (fixed === attempts[0].run) atOnce++;
  }
  const fixed = count - unfixed.length;
  const detail = `${fixed} of ${count}, ${atOnce} by the first remedy. Not fixed: ${unfixed.join(', ')}`;
  return {
    work: 'share of the failures of move-limit that --fix converges',
    measured: fixed / count,
    detail,
  };
}

/** A diagnosis must cost little beside the run, since one follows every run that ends badly. */
async function costOf(work: string, model: string, options: RunOptions): Promise<Figure> {
  const path = scratchFile();
  const written = openLog(path);
  const running = await timed(() => run(written, model, { ...options, name: 'timed' }));
  written.close();
  const log = openLog(path);
  const diagnosing = await timed(() => diagnose(log, 'timed'));
  log.close();
  return timeRatio(`diagnosing ${work}, against running it`, [diagnosing, running]);
}

export default async function* diagnosis(): AsyncGenerator<Figure> {
  yield await costOf('100,000 events', 'example:blend', { ...creeping(30_000), maxIterations: 14_300 });
  yield await costOf('the 64-period refinery', refinery(64), { rule: 'move-limit', maxIterations: 30 });
  yield await faultsWhenConverged();
  yield await moveLimitFixed();
}
