import type { EventLog } from '../store/event-log.ts';
import type { Activity, RunRow } from '../store/runs.ts';
import { type Origin, RunWriter } from '../store/writer.ts';
import type { RunEvent } from './events.ts';
import { type RunState, STATE_VERSION } from './state.ts';
import { beginningOf, type Summary, summarise, summaryOf } from './summary.ts';

// Whichever comes first. Together they bound the work of a seek, in a small model and in a large one.
const EVENTS_PER_SNAPSHOT = 56;
const BYTES_PER_SNAPSHOT = 1 << 20;

/** Writes one run's events to the log, with the snapshots and the summary that follow from them. */
export class Recorder {
  private lastSnapshot: { index: number; volume: number };
  private spentMs: number;

  private constructor(
    readonly writer: RunWriter,
    private latest: RunState,
    private readonly first: Summary,
  ) {
    this.lastSnapshot = { index: latest.index - (latest.index % EVENTS_PER_SNAPSHOT), volume: writer.volume };
    this.spentMs = first.ms;
  }

  /** `state` is the one that follows `first`. */
  static create(log: EventLog, origin: Origin, first: RunEvent, state: RunState): Recorder {
    const summary = summarise(state, beginningOf(first), 0);
    return new Recorder(RunWriter.create(log, origin, first, summary), state, summary);
  }

  static claim(log: EventLog, run: RunRow, state: RunState): Recorder {
    return new Recorder(RunWriter.claim(log, run), state, summaryOf(run));
  }

  get state(): RunState {
    return this.latest;
  }

  /** Time spent in this run's own steps. */
  get ms(): number {
    return this.spentMs;
  }

  record(event: RunEvent, state: RunState, ms: number, at?: number): void {
    const { writer, lastSnapshot } = this;
    const rounded = Math.round(ms * 1000) / 1000;
    writer.append(event, rounded, at);
    this.latest = state;
    this.spentMs += rounded;
    const due =
      state.index - lastSnapshot.index >= EVENTS_PER_SNAPSHOT ||
      writer.volume - lastSnapshot.volume >= BYTES_PER_SNAPSHOT;
    // At the start of an iteration the state is at its smallest.
    if (due && event.type === 'variables.adjusted') {
      writer.snapshot(state, STATE_VERSION);
      this.lastSnapshot = { index: state.index, volume: writer.volume };
    }
  }

  commit(activity: Activity = 'running'): void {
    this.writer.commit(summarise(this.latest, this.first, this.spentMs), activity);
  }
}
