import { type Beginning, beginningOf, summarise, summaryOf } from '../../machine/summary.ts';
import { messageOf } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import type { RunRow } from '../../store/runs.ts';
import { type Conclusion, type Difference, failed, mismatchAt, type Passage } from './auditor.ts';
import { firstDifference, valueText } from './difference.ts';

const ACTIVITIES = ['running', 'paused', 'interrupted'];

/** Works out what the list of runs should say of one run. */
export class Listing {
  private beginning: Beginning = { changes: [] };
  private ms = 0;
  private last?: Passage;
  /** An import by the first release, which recorded no revisions, could list the time that another log had taken. */
  private mayMisstateTime = false;

  constructor(private readonly run: RunRow) {}

  see(passage: Passage): void {
    if (passage.owner.id !== this.run.id) return;
    if (!this.last) {
      this.beginning = beginningOf(passage.event);
      this.mayMisstateTime = !passage.state.revisions;
    }
    this.ms += passage.row.ms;
    this.last = passage;
  }

  get isComplete(): boolean {
    return this.last?.row.idx === this.run.head;
  }

  fault(log: EventLog): Conclusion | undefined {
    const { run, last } = this;
    if (!last || !this.isComplete) return undefined;
    const difference = this.difference(last);
    if (!difference) return strayEvent(log, run);
    return failed(`The list of runs misstates "${run.name}".`, mismatchAt(last, difference));
  }

  private difference({ state, row }: Passage): Difference | undefined {
    const { headHash, activity } = this.run;
    if (headHash !== row.hash) return { field: 'head hash', expected: row.hash, found: headHash };
    // The activity is shown as the status of a run that has not ended.
    if (!ACTIVITIES.includes(activity))
      return { field: 'activity', expected: ACTIVITIES.join(' or '), found: valueText(activity) };
    try {
      const found = summaryOf(this.run);
      const fits = this.mayMisstateTime ? found.ms >= 0 : Math.abs(found.ms - this.ms) <= 1e-9 * this.ms;
      const ms = fits ? found.ms : this.ms;
      return firstDifference({ summary: summarise(state, this.beginning, ms) }, { summary: found });
    } catch (error) {
      return { field: 'summary', expected: 'a summary', found: messageOf(error) };
    }
  }
}

/** In one statement, since a run that is still going adds events and moves its head together. */
function strayEvent(log: EventLog, run: RunRow): Conclusion | undefined {
  const sql = `SELECT idx FROM events JOIN runs ON id = run
    WHERE run = ? AND (idx <= fork OR idx > head) ORDER BY idx LIMIT 1`;
  const stray = log.db.get<{ idx: number }>(sql, run.id);
  if (!stray) return undefined;
  const difference = { field: 'event', expected: 'nothing', found: `event ${stray.idx}` };
  const mismatch = { run: run.name, event: stray.idx, iteration: null, type: null, ...difference };
  return failed(`The log holds events of "${run.name}" that its history leaves out.`, mismatch);
}
