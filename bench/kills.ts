import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { audit } from '../analysis/audit/audit.ts';
import { History } from '../machine/history.ts';
import { resume } from '../operations/drive.ts';
import { EventLog } from '../store/event-log.ts';
import { BIN, type Figure, relinear, scratchFile } from './measure.ts';
import { creeping, economyTable, refinery } from './problems.ts';

const KILLS = 100;

/** Whether all was as it should be after the kill. Undefined when it came before the run or after its end. */
async function survives(args: readonly string[], delay: number, head: string): Promise<boolean | undefined> {
  const store = scratchFile();
  const words = [BIN, 'run', ...args, '--name', 'victim', '--store', store];
  const child = spawn(process.execPath, words, { stdio: 'ignore' });
  await Promise.all([once(child, 'close'), sleep(delay).then(() => child.kill('SIGKILL'))]);
  const log = new EventLog(store);
  try {
    const status = log.runs.named('victim') && History.of(log, 'victim').status;
    if (status === undefined || status === 'converged') return undefined;
    return (
      status === 'interrupted' &&
      (await audit(log, 'victim')).ok &&
      (await resume(log, 'victim')).head === head
    );
  } finally {
    log.close();
  }
}

export default async function* kills(): AsyncGenerator<Figure> {
  const { rule, maxIterations } = creeping(1000);
  const victims = [
    ['example:blend', '--solver', 'highs', '--rule', rule, '--max-iterations', String(maxIterations)],
    ['example:economy', '--data', economyTable(), '--set', 'labourGrowth=0.1'],
    [refinery(6)],
  ].map((args) => ({ args, undisturbed: relinear(scratchFile(), 'run', ...args) }));

  let [tries, hits, survivals] = [0, 0, 0];
  while (hits < KILLS) {
    const { args, undisturbed } = victims[hits % victims.length];
    const outcome = await survives(args, Math.random() * undisturbed.ms, undisturbed.result.head);
    tries++;
    if (outcome !== undefined) hits++;
    if (outcome) survivals++;
  }
  yield {
    work: 'runs killed that show as interrupted, pass the audit and resume bit for bit',
    measured: survivals,
    detail: `of ${KILLS}; another ${tries - KILLS} kills came before the run began or after it ended`,
  };
}
