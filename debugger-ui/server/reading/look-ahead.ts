import type { At } from '../../protocol/index.ts';
import type { EventInContext, StateCache } from './state-cache.ts';

/** Long enough for the rest of one step's requests to arrive, and to be answered first. */
const IDLE_MS = 15;
/** Below this many columns a step is as quick without. */
const LARGE = 1000;
const MOST_WAITING = 24;

/** Between key presses, works out the views one step away in a large model, so that their caches are warm. */
export class LookAhead {
  private waiting: (() => unknown)[] = [];
  private around = '';
  private timer?: NodeJS.Timeout;

  constructor(private readonly states: StateCache) {}

  /** A handler that shows `view` at the place asked for. */
  showing<Query extends At, Answer>(
    view: (current: EventInContext, query: Query) => Answer,
  ): (query: Query) => Answer {
    return (query) => {
      const current = this.states.at(query);
      const answer = view(current, query);
      const columns = (current.state.matrix ?? current.before?.matrix)?.columnNames.length ?? 0;
      if (columns >= LARGE) this.plan(current, (near) => view(this.states.at(near), query));
      return answer;
    };
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private plan({ history, row }: EventInContext, show: (near: At) => unknown): void {
    const { name: run, head } = history.run;
    const neighbours: At[] = [
      ...[row.iteration - 1, row.iteration + 1].map((iteration) => ({ run, iteration })),
      ...[row.idx - 1, row.idx + 1].map((event) => ({ run, event })),
    ].filter(
      ({ iteration = 0, event = 0 }: At) =>
        Math.min(iteration, event) >= 0 && event <= head && iteration <= history.lastIteration,
    );
    const around = `${row.idx} ${run}`;
    if (around !== this.around) [this.around, this.waiting] = [around, []];
    this.waiting = [...this.waiting, ...neighbours.map((near) => () => show(near))].slice(-MOST_WAITING);
    this.resumeIn(IDLE_MS);
  }

  private resumeIn(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      try {
        this.waiting.shift()?.();
      } catch {
        // Whoever goes there is told what is wrong.
      }
      if (this.waiting.length > 0) this.resumeIn(0);
    }, ms);
  }
}
