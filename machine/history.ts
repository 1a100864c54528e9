import { InputError, unknownName } from '../model/errors.ts';
import { damaged, LogError } from '../store/errors.ts';
import type { EventLog, EventRange, EventRow } from '../store/event-log.ts';
import { chainHash } from '../store/hash.ts';
import type { RunRow } from '../store/runs.ts';
import type { RunEvent } from './events.ts';
import { evolve } from './evolve.ts';
import { type RunState, STATE_VERSION } from './state.ts';
import { type Status, type Summary, statusOf, summaryOf } from './summary.ts';

export interface Moment {
  readonly row: EventRow;
  readonly event: RunEvent;
  /** The state after the event. */
  readonly state: RunState;
}

export function findRun(log: EventLog, name: string): RunRow {
  const run = log.runs.named(name);
  if (run) return run;
  const names = log.runs.all().flatMap((row) => (row.deleted ? [] : row.name));
  if (names.length === 0)
    throw new InputError(`There is no run "${name}": the log holds none. Name the right one with --store.`);
  throw new InputError(unknownName('run', name, names));
}

/** A group's name stands for all its runs. */
export function findRuns(log: EventLog, names: readonly string[]): RunRow[] {
  const living = log.runs.all().filter(({ deleted }) => !deleted);
  return names.flatMap((name) => {
    const members = log.runs.named(name) ? [] : living.filter(({ group }) => group === name);
    return members.length > 0 ? members : findRun(log, name);
  });
}

/** A run's past as it stood when this was made. It reads the log alone, and never runs a model or a solver. */
export class History {
  constructor(
    readonly log: EventLog,
    readonly run: RunRow,
  ) {}

  static of(log: EventLog, name: string): History {
    return new History(log, findRun(log, name));
  }

  get summary(): Summary {
    return summaryOf(this.run);
  }

  get status(): Status {
    return statusOf(this.run);
  }

  /** The iteration of the latest event. */
  get lastIteration(): number {
    return this.log.row(this.run, this.run.head).iteration;
  }

  /** The first and last event of an iteration. From iteration 1 on, the first is `variables.adjusted`. */
  span(iteration: number): { from: number; to: number } {
    const last = this.lastIteration;
    if (!Number.isInteger(iteration) || iteration < 0 || iteration > last) {
      throw new InputError(
        `The run "${this.run.name}" has iterations 0 to ${last}, so there is no iteration ${iteration}.`,
      );
    }
    const { log, run } = this;
    return { from: log.firstOfIteration(run, iteration), to: log.firstOfIteration(run, iteration + 1) - 1 };
  }

  event(index: number): RunEvent {
    return this.log.content(this.log.row(this.run, index));
  }

  /** Events without states. Asking for a few types is much cheaper than a replay. */
  *events<Type extends RunEvent['type']>(
    range: EventRange & { readonly types?: readonly Type[] } = {},
  ): Generator<{ row: EventRow; event: Extract<RunEvent, { type: Type }> }> {
    for (const row of this.log.rows(this.run, range)) yield { row, event: this.log.content(row) };
  }

  /** Each event from `from` to `to` with the state after it. It starts at the nearest snapshot. */
  *replay(from = 0, to = this.run.head): Generator<Moment> {
    const { log, run } = this;
    const snapshot = log.snapshots.latest(log.runs.segments(run, 0, from - 1), STATE_VERSION);
    let state = snapshot && log.snapshots.state<RunState>(snapshot);
    let index = snapshot?.idx ?? -1;
    let hash = log.hashAt(run, index);
    const fault = (detail: string) => damaged(log.path, `event ${index} of the run "${run.name}" ${detail}`);
    for (const row of log.rows(run, { from: index + 1, to })) {
      if (row.idx !== ++index) throw fault('is missing');
      hash = chainHash(hash, row.body);
      if (hash !== row.hash) throw fault('does not match its hash');
      const event = log.content<RunEvent>(row);
      try {
        state = evolve(state, event);
      } catch (error) {
        throw error instanceof LogError ? error : fault(`cannot be replayed (${(error as Error).message})`);
      }
      if (index >= from) yield { row, event, state };
    }
    if (index++ < Math.min(to, run.head)) throw fault('is missing');
  }

  /** The state after the event at this index. */
  stateAt(index = this.run.head): RunState {
    for (const { state } of index >= 0 ? this.replay(index, index) : []) return state;
    throw new InputError(
      `The run "${this.run.name}" has events 0 to ${this.run.head}, so there is no event ${index}.`,
    );
  }

  /** What the model printed in an iteration, up to the event at `index`. A terminal's codes are left out. */
  outputOf(iteration: number, index = this.run.head): string {
    const { from, to: last } = this.span(iteration);
    const to = Math.min(last, index);
    const rows = this.log.runs
      .segments(this.run, from, to)
      .flatMap((segment) => this.log.outputs.rows(segment));
    return rows
      .map(({ text }) => text.replace(/\p{Cc}\[[\d;]*[A-Za-z]/gu, '').replace(/\r\n?/g, '\n'))
      .join('');
  }

  /** The state at the end of an iteration, just before the adjustment that opens the next. */
  stateAfter(iteration: number): RunState {
    return this.stateAt(this.span(iteration).to);
  }
}

/** One iteration's events, less those of a pass that another revision took again. */
export function withoutRetaken<Item>(
  items: readonly Item[],
  rowOf: (item: Item) => EventRow,
): readonly Item[] {
  const rows = items.map(rowOf);
  const retake = rows.findLastIndex(
    ({ type, body }) => (type === 'run.resumed' || type === 'run.branched') && JSON.parse(body).retake,
  );
  if (retake < 0) return items;
  const pass = rows.findIndex(({ type }) => type === 'variables.reestimated');
  return items.filter((_, k) => k < pass || k >= retake || rows[k].type === 'run.branched');
}
