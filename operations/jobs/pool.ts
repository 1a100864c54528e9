import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { findRun, History } from '../../machine/history.ts';
import { RULES } from '../../machine/rule-catalogue.ts';
import { messageOf } from '../../model/errors.ts';
import { LogError } from '../../store/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import { extend, type Parcel, pack } from '../../store/parcel.ts';
import { RunWriter } from '../../store/writer.ts';
import { storedEquipment } from '../equip.ts';
import { checkWhole, type StoredOptions } from '../options.ts';
import { builtFile } from '../package-files.ts';
import { resumeRun } from '../resume.ts';
import type { Job } from './job.ts';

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

/** Where jobs are done. A queue across machines would be another of these. */
export interface JobRunner {
  perform(job: Job, signal?: AbortSignal): Promise<Parcel>;
  close(): Promise<void>;
}

export function workerPool(size: number): JobRunner {
  let pool: Promise<Piscina> | undefined;
  return {
    async perform(job, signal) {
      pool ??= import('piscina').then(
        ({ Piscina }) =>
          new Piscina({
            filename: builtFile('job.js'),
            minThreads: size,
            maxThreads: size,
            atomics: 'disabled',
          }),
      );
      return (await pool).run(job, { signal });
    },
    close: async () => (await pool)?.destroy(),
  };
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

  const writer = RunWriter.claim(log, history.run);
  try {
    const gained = await runner.perform(
      { history: pack(log, history.run, { sharedOnly: true }) },
      options.signal,
    );
    log.db.transaction(() => {
      for (const blob of gained.blobs) log.blobs.insert(blob);
      extend(log, findRun(log, name), gained.runs[gained.runs.length - 1]);
    });
    log.db.checkpoint();
    return { run: name };
  } catch (error) {
    writer.abandon();
    if (error instanceof LogError) throw error;
    if (options.signal?.aborted) return { run: name };
    return {
      run: name,
      failure: `The worker for "${name}" died (${messageOf(error)}). The run can be resumed.`,
    };
  }
}

/** Takes paused runs to their ends, several at once. Each ends as it would alone, however many workers there are. */
export async function finishRuns(
  log: EventLog,
  names: readonly string[],
  options: PoolOptions = {},
  given?: JobRunner,
): Promise<JobReport[]> {
  checkWhole('The number of workers', options.workers, 1, MOST_WORKERS);
  const workers = Math.min(options.workers ?? availableParallelism(), MOST_WORKERS, names.length);
  const runner = given ?? workerPool(workers);
  const reports: JobReport[] = names.map((run) => ({ run }));
  let [next, done] = [0, 0];
  const lane = async (): Promise<void> => {
    while (next < names.length && !options.signal?.aborted) {
      const position = next++;
      reports[position] = await finish(log, names[position], runner, options).catch((error) => {
        next = names.length;
        throw error;
      });
      options.onJob?.(reports[position], ++done, names.length);
    }
  };
  // One job more than there are workers, so that none waits while this thread stores a result.
  const lanes = await Promise.allSettled(Array.from({ length: workers + 1 }, lane));
  if (!given) await runner.close();
  for (const outcome of lanes) if (outcome.status === 'rejected') throw outcome.reason;
  return reports;
}
