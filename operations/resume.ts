import type { RunResumed } from '../machine/events.ts';
import { evolve } from '../machine/evolve.ts';
import { History } from '../machine/history.ts';
import { Recorder } from '../machine/recorder.ts';
import { Session } from '../machine/session.ts';
import { InputError } from '../model/errors.ts';
import type { EventLog } from '../store/event-log.ts';
import { storedEngine } from './equip.ts';
import { handoverOf } from './handover.ts';
import type { ResumeOptions } from './options.ts';

/** Takes over a run that has not ended, and returns the session that can take its steps. */
export async function resumeRun(log: EventLog, name: string, options: ResumeOptions = {}): Promise<Session> {
  const history = History.of(log, name);
  const state = history.stateAt();
  if (state.ending)
    throw new InputError(`The run "${name}" has ended as ${state.ending.status}. Branch from it instead.`);
  const engine = await storedEngine(log, history.run, state, options);
  const resumed: RunResumed = {
    type: 'run.resumed',
    iteration: state.iteration,
    ...handoverOf(state, engine),
  };
  const recorder = Recorder.claim(log, history.run, state);
  if (resumed.changes) recorder.record(resumed, evolve(state, resumed), 0);
  return new Session(recorder, engine, options);
}
