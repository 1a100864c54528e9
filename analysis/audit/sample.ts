import { isRunnable, ruleTakesEveryStep } from '../../machine/kinds.ts';
import type { RunState } from '../../machine/state.ts';
import { summaryOf } from '../../machine/summary.ts';
import { listed } from '../../model/wording.ts';
import type { EventLog } from '../../store/event-log.ts';
import type { RunRow } from '../../store/runs.ts';
import { type Budget, secondsPerPass } from '../budget.ts';

const MOST_LISTED = 12;

/**
 * The last pass gives the answer. The first, and the first after each branch, show that the model, the data and
 * the settings are those that were used. The rest are spread evenly, and ever closer.
 */
function* byWorth(last: number, branchedAt: readonly number[]): Generator<number> {
  yield* [last, 0, ...branchedAt.toReversed().map((iteration) => Math.min(iteration + 1, last))];
  for (let parts = 2; parts <= 2 * last; parts *= 2)
    for (let part = 1; part < parts; part += 2) yield Math.round((last * part) / parts);
}

/** Each pass is taken again once. One that failed at its start is not among the run's iterations. */
export function mostAuditPasses(run: RunRow): number {
  const { kind, iterations, ending } = summaryOf(run);
  return isRunnable(kind) ? iterations + Number(ending === 'failed') : 0;
}

/** The passes that an audit takes again: all of them, or those that its budget allows. */
export class Sample {
  /** The iteration of the last pass that was made. */
  readonly last: number = 0;
  private readonly chosen?: Set<number>;
  private readonly taken = new Set<number>();
  private readonly spared = new Set<number>();

  constructor(log: EventLog, run: RunRow, budget: Budget) {
    let [passes, branchedAt, pace] = [0, [] as number[], null as number | null];
    try {
      this.last = Math.max(0, summaryOf(run).iterations - 1);
      branchedAt = log.runs.ancestry(run).flatMap((owner) => summaryOf(owner).branchedAt ?? []);
      [passes, pace] = [mostAuditPasses(run), secondsPerPass(log, run)];
    } catch {
      // The check of the records reports the damage.
    }
    budget.announce(passes, pace);
    if (budget.limit === Infinity) return;
    this.chosen = new Set();
    for (const iteration of byWorth(Math.min(this.last, run.head), branchedAt))
      this.choose(iteration, budget);
    // For a pass that failed at its start.
    this.choose(this.last + 1, budget);
  }

  get notes(): string[] {
    const { taken, spared } = this;
    if (spared.size === 0 || taken.size === 0) return [];
    const iterations = listed([...taken].map(String), MOST_LISTED);
    return [
      `Of ${taken.size + spared.size} passes, the budget allowed ${taken.size}: iteration ${iterations}.`,
    ];
  }

  includes(iteration: number): boolean {
    return this.chosen?.has(iteration) ?? true;
  }

  /** Why the step from this state is not taken. A rule that only adjusts makes no pass, so all its moves are. */
  obstacleTo({ phase, iteration, model }: RunState): string | undefined {
    if (phase === 'load' || phase === 'initialise' || (phase === 'adjust' && !ruleTakesEveryStep(model)))
      return undefined;
    const isTaken = this.includes(iteration);
    (isTaken ? this.taken : this.spared).add(iteration);
    return isTaken ? undefined : 'Their passes were beyond the budget.';
  }

  private choose(iteration: number, { limit }: Budget): void {
    if (this.chosen && this.chosen.size < limit) this.chosen.add(iteration);
  }
}
