import { failed } from '../../machine/decide.ts';
import { evolve } from '../../machine/evolve.ts';
import { findRun, History } from '../../machine/history.ts';
import { Recorder } from '../../machine/recorder.ts';
import type { EventLog } from '../../store/event-log.ts';
import { extend, type Parcel, pack } from '../../store/parcel.ts';
import { RunWriter } from '../../store/writer.ts';
import type { Death } from '../supervision/death.ts';
import { type JobRunner, LocalRunner } from './runner.ts';

/** Has a runner take a run's steps, and stores their events as they come. If its worker dies, it says how. */
export async function delegate(
  log: EventLog,
  name: string,
  runner: JobRunner,
  { until, signal }: { readonly until?: number; readonly signal?: AbortSignal },
): Promise<Death | undefined> {
  const run = findRun(log, name);
  const history = pack(log, run, { sharedOnly: true });
  let writer = RunWriter.claim(log, run);
  const store = ({ blobs, runs }: Parcel): void => {
    const gained = runs[runs.length - 1];
    writer = log.db.transaction(() => {
      for (const blob of blobs) log.blobs.insert(blob);
      // Extending a run gives it up.
      const extended = extend(log, findRun(log, name), gained);
      return gained.row.activity === 'running' ? RunWriter.claim(log, extended) : writer;
    });
  };
  try {
    return await runner.perform({ history, until }, store, signal);
  } finally {
    writer.abandon();
  }
}

/**
 * Fails a run whose process crashed. The last events before the crash died with it, so another process takes
 * those steps again. They repeat bit for bit, and stop short of the one that was fatal.
 */
export async function recordCrash(log: EventLog, name: string, { cause, step }: Death): Promise<void> {
  if (step && findRun(log, name).head < step.index) {
    const runner = new LocalRunner();
    await delegate(log, name, runner, { until: step.index }).finally(() => runner.close());
  }
  const history = History.of(log, name);
  const state = history.stateAt();
  if (state.ending) return;
  const event = { ...failed(state, cause), crashed: true as const };
  const recorder = Recorder.claim(log, history.run, state);
  recorder.record(event, evolve(state, event), 0);
  recorder.commit('paused');
}
