import { History, type Moment } from '../../../machine/history.ts';
import type { RunState } from '../../../machine/state.ts';
import { InputError } from '../../../model/errors.ts';
import { damaged, type LogError } from '../../../store/errors.ts';
import type { EventLog } from '../../../store/event-log.ts';
import { Recent } from '../../../store/recent.ts';
import type { At } from '../../protocol/index.ts';

const CACHE_BYTES = 96 << 20;

/** An event, with all that is shown beside it. */
export interface EventInContext extends Moment {
  readonly history: History;
  /** Every event of its iteration so far. */
  readonly iteration: readonly Moment[];
  /** The state at the end of the iteration before. */
  readonly before: RunState | undefined;
}

function bytesIn(moments: readonly Moment[]): number {
  const { matrix } = moments[moments.length - 1].state;
  const lines = matrix ? matrix.columnNames.length + matrix.rowNames.length : 0;
  const text = moments.reduce((sum, { row }) => sum + 4 * row.body.length + 1000, 0);
  return text + 100 * lines + 12 * (matrix?.entryValues.length ?? 0);
}

/** Finds states by whole iterations and keeps the recent ones, so that most steps replay nothing. */
export class StateCache {
  private readonly iterations = new Recent<readonly Moment[]>(CACHE_BYTES);

  constructor(readonly log: EventLog) {}

  at({ run, event, iteration }: At): EventInContext {
    const history = History.of(this.log, run);
    const { head } = history.run;
    if (event !== undefined && iteration !== undefined)
      throw new InputError('Give an event or an iteration, and not both.');
    if (event !== undefined && event > head)
      throw new InputError(`The run "${run}" has events 0 to ${head}, so there is no event ${event}.`);
    const number = iteration ?? this.log.row(history.run, event ?? head).iteration;
    const moments = this.iteration(history, number);
    const moment = event === undefined ? moments.at(-1) : moments.find(({ row }) => row.idx === event);
    if (moment?.state.iteration !== number) throw this.misfiled(history, number);
    return {
      ...moment,
      history,
      iteration: moments,
      before: number > 0 ? this.after(history, number - 1) : undefined,
    };
  }

  after(history: History, iteration: number): RunState {
    const moments = this.iteration(history, iteration);
    return moments[moments.length - 1].state;
  }

  private misfiled({ run }: History, iteration: number): LogError {
    return damaged(
      this.log.path,
      `the events of iteration ${iteration} of the run "${run.name}" are out of order`,
    );
  }

  private iteration(history: History, iteration: number): readonly Moment[] {
    const { from, to } = history.span(iteration);
    // A hash stands for all the history before it, so a branch shares its parent's entries.
    const key = this.log.hashAt(history.run, to);
    const cached = this.iterations.get(key);
    if (cached) return cached;
    const moments = [...history.replay(from, to)];
    if (moments.length === 0) throw this.misfiled(history, iteration);
    return this.iterations.set(key, moments, Math.min(bytesIn(moments), CACHE_BYTES / 4));
  }
}
