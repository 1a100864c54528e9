import { availableParallelism } from 'node:os';
import { History } from '../../machine/history.ts';
import { RULES } from '../../machine/rule-catalogue.ts';
import type { EventLog } from '../../store/event-log.ts';
import { storedEquipment } from '../equip.ts';
import { checkWhole, type StoredOptions } from '../options.ts';
import { resumeRun } from '../resume.ts';
import { delegate, recordCrash } from './delegate.ts';
import { type JobRunner, LocalRunner } from './runner.ts';

export const MOST_WORKERS = 256;

export interface JobReport {
  readonly run: string;
  /** Why the run did not reach its end. It is left `interrupted`, and can be resumed. */
  readonly failure?: string;
}

export interface PoolOptions extends StoredOptions {
  readonly workers?: number;
  readonly signal?: AbortSignal;
  /** Called as each run comes back. */
  readonly onJob?: (report: JobReport, done: number, total: number) => void;
}

async function finishHere(
  log: EventLog,
  name: string,
  { trust, model, signal }: PoolOptions,
): Promise<JobReport> {
  const session = await resumeRun(log, name, { trust, model, signal });
  try {
    await session.advance();
  } finally {
    session.close();
  }
  return { run: name };
}

async function finish(
  log: EventLog,
  name: string,
  runner: JobRunner,
  options: PoolOptions,
): Promise<JobReport> {
  const history = History.of(log, name);
  const state = history.stateAt();
  if (state.ending) return { run: name };
  const { rule, setting } = await storedEquipment(log, history.run, state, options);
  // An object cannot be sent to a worker.
  if (!state.model.source || !(setting.source || RULES.includes(rule))) return finishHere(log, name, options);

  const death = await delegate(log, name, runner, { signal: options.signal });
  if (!death || options.signal?.aborted) return { run: name };
  if (!death.isCrash)
    return { run: name, failure: `The worker for "${name}" died: ${death.cause}. The run can be resumed.` };
  await recordCrash(log, name, death);
  return { run: name };
}

/** Takes paused runs to their ends, several at once. Each ends as it would alone, however many workers there are. */
export async function finishRuns(
  log: EventLog,
  names: readonly string[],
  options: PoolOptions = {},
): Promise<JobReport[]> {
  checkWhole('The number of workers', options.workers, 1, MOST_WORKERS);
  const workers = Math.min(options.workers ?? availableParallelism(), MOST_WORKERS, names.length);
  const runners = Array.from({ length: workers }, () => new LocalRunner());
  const reports: JobReport[] = names.map((run) => ({ run }));
  let [next, done] = [0, 0];
  const lane = async (runner: JobRunner): Promise<void> => {
    while (next < names.length && !options.signal?.aborted) {
      const position = next++;
      reports[position] = await finish(log, names[position], runner, options).catch((error) => {
        next = names.length;
        throw error;
      });
      options.onJob?.(reports[position], ++done, names.length);
    }
  };
  const lanes = await Promise.allSettled(runners.map(lane));
  await Promise.all(runners.map((runner) => runner.close()));
  for (const outcome of lanes) if (outcome.status === 'rejected') throw outcome.reason;
  return reports;
}
