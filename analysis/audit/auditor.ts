import type { RunBranched, RunEvent, RunResumed, RunStarted } from '../../machine/events.ts';
import type { Eventually } from '../../machine/eventually.ts';
import type { Moment } from '../../machine/history.ts';
import type { RunState } from '../../machine/state.ts';
import type { RunRow } from '../../store/runs.ts';
import type { AuditCheck, Mismatch } from './result.ts';

/** One event of the history, between states that were worked out from the first event and no snapshot. */
export interface Passage extends Moment {
  /** The run that holds the event. */
  readonly owner: RunRow;
  /** Absent only for the first event. */
  readonly before?: RunState;
}

export type Conclusion = Omit<AuditCheck, 'name' | 'title'>;
export type Difference = Pick<Mismatch, 'field' | 'expected' | 'found'>;

/** One check. It is shown each event in order, and then asked what it found. */
export interface Auditor {
  see(passage: Passage): Eventually<void>;
  conclude(): Eventually<Conclusion>;
}

const concluding =
  (outcome: Conclusion['outcome']) =>
  (message: string, notes: readonly string[] = []): Conclusion => ({
    outcome,
    message,
    notes,
    mismatch: null,
  });

export const passed = concluding('passed');
export const notMade = concluding('not-made');
export const notApplicable = concluding('not-applicable');

export function failed(message: string, mismatch: Mismatch, notes: readonly string[] = []): Conclusion {
  return { outcome: 'failed', message, notes, mismatch };
}

export function mismatchAt(
  { owner, row, event }: Pick<Passage, 'owner' | 'row' | 'event'>,
  difference: Difference,
): Mismatch {
  return { run: owner.name, event: row.idx, iteration: event.iteration, type: event.type, ...difference };
}

/** The events that record what a user chose. No step makes them. */
export function isBeginning(event: RunEvent): event is RunStarted | RunBranched {
  return event.type === 'run.started' || event.type === 'run.branched';
}

/** The events that say what software takes the steps after them. */
export function opensStretch(event: RunEvent): event is RunStarted | RunBranched | RunResumed {
  return isBeginning(event) || event.type === 'run.resumed';
}
