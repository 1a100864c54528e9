import { History } from '../../../machine/history.ts';
import { isRunnable, kindOf } from '../../../machine/kinds.ts';
import { infoOf } from '../../../operations/result.ts';
import { LogError } from '../../../store/errors.ts';
import type { EventLog } from '../../../store/event-log.ts';
import type { RunRow } from '../../../store/runs.ts';
import type { Live, Run } from '../../protocol/index.ts';

function lastIterationOf(history: History): number {
  try {
    return history.lastIteration;
  } catch (error) {
    // A run that has lost an event must still be listed, so that it can be audited.
    if (error instanceof LogError) return Math.max(0, history.summary.iterations - 1);
    throw error;
  }
}

/** Describes runs, and gives the same object again for a run that has not changed. */
export class RunList {
  private known = new Map<number, { stamp: string; run: Run }>();

  constructor(
    private readonly log: EventLog,
    private readonly liveOf: (row: RunRow) => Live | null,
  ) {}

  one(row: RunRow): Run {
    const history = new History(this.log, row);
    return {
      ...infoOf(this.log, row),
      kind: history.summary.kind,
      isLinearised: kindOf(history.summary).linearisation !== undefined,
      isRunnable: isRunnable(history.summary.kind),
      firstEvent: row.branchIndex + 1,
      lastEvent: row.head,
      lastIteration: lastIterationOf(history),
      created: row.created,
      live: this.liveOf(row),
    };
  }

  all(): Run[] {
    const rows = this.log.runs.all();
    // Deleting a run that has branches gives them another parent.
    const hidden = rows.filter(({ deleted }) => deleted).reduce((sum, { id }) => sum + id, 0);
    const entries = rows
      .filter(({ deleted }) => !deleted)
      .map((row) => {
        const stamp = [
          hidden,
          row.created,
          row.name,
          row.headHash,
          row.activity,
          JSON.stringify(this.liveOf(row)),
        ].join();
        const known = this.known.get(row.id);
        return [row.id, known?.stamp === stamp ? known : { stamp, run: this.one(row) }] as const;
      });
    this.known = new Map(entries);
    return entries.map(([, { run }]) => run);
  }
}
