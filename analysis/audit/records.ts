import { STATE_VERSION } from '../../machine/state.ts';
import { type Beginning, beginningOf, summarise, summaryOf } from '../../machine/summary.ts';
import { messageOf } from '../../model/errors.ts';
import { counted } from '../../model/numbers.ts';
import type { BlobTable } from '../../store/blobs.ts';
import type { EventLog } from '../../store/event-log.ts';
import { sha256 } from '../../store/hash.ts';
import type { RunRow } from '../../store/runs.ts';
import { type SnapshotRow, SnapshotTable } from '../../store/snapshots.ts';
import {
  type Auditor,
  type Conclusion,
  type Difference,
  failed,
  mismatchAt,
  type Passage,
  passed,
} from './auditor.ts';
import { firstDifference, firstFieldDifference, valueText } from './difference.ts';
import { Walk } from './walk.ts';

const ACTIVITIES = ['running', 'paused', 'interrupted'];

/** Works out what the list of runs should say of one run. */
class Listing {
  private beginning: Beginning = { changes: [] };
  private ms = 0;
  private last?: Passage;

  constructor(private readonly run: RunRow) {}

  see(passage: Passage): void {
    if (passage.owner.id !== this.run.id) return;
    if (!this.last) this.beginning = beginningOf(passage.event);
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
      const ms = Math.abs(found.ms - this.ms) <= 1e-9 * this.ms ? found.ms : this.ms;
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

/** Checks all that the log keeps beside the events, which no hash covers and every other command believes. */
export class RecordsAuditor implements Auditor {
  private readonly listing: Listing;
  private readonly snapshots: SnapshotTable;
  private ownSnapshots = new Map<number, SnapshotRow>();
  private snapshotsChecked = 0;
  private fault?: Conclusion;

  constructor(
    private readonly log: EventLog,
    private readonly run: RunRow,
    private readonly blobs: BlobTable,
  ) {
    this.listing = new Listing(run);
    this.snapshots = new SnapshotTable(log.db, blobs);
  }

  see(passage: Passage): void {
    this.listing.see(passage);
    this.fault ??= this.columnFault(passage) ?? this.snapshotFault(passage);
  }

  conclude(): Conclusion {
    const notes: string[] = [];
    let fault = this.fault ?? this.listing.fault(this.log);
    if (!fault && this.listing.isComplete) {
      for (const ancestor of this.log.runs.ancestry(this.run).slice(0, -1))
        fault ??= this.ancestorFault(ancestor, notes);
    }
    const snapshots = this.snapshotsChecked > 0 ? `, ${counted(this.snapshotsChecked, 'snapshot')}` : '';
    return fault ?? passed(`The list of runs${snapshots} and the index agree with the events.`, notes);
  }

  private columnFault(passage: Passage): Conclusion | undefined {
    const { row, event } = passage;
    const columns = ({ type, iteration }: typeof row | typeof event) => ({ type, iteration });
    const difference = firstDifference(columns(event), columns(row));
    return (
      difference && failed(`The index of events misstates event ${row.idx}.`, mismatchAt(passage, difference))
    );
  }

  private snapshotFault(passage: Passage): Conclusion | undefined {
    const { owner, row } = passage;
    if (row.idx === owner.branchIndex + 1) {
      const rows = this.snapshots.rows({ run: owner, from: row.idx, to: this.run.head });
      this.ownSnapshots = new Map(rows.map((snapshot) => [snapshot.idx, snapshot]));
    }
    const snapshot = this.ownSnapshots.get(row.idx);
    // One of another version is never read.
    if (snapshot?.version !== STATE_VERSION) return undefined;
    this.snapshotsChecked++;
    const difference = this.snapshotDifference(snapshot, passage);
    const message = `The snapshot after event ${row.idx} is not the state that the events give.`;
    return difference && failed(message, mismatchAt(passage, difference));
  }

  private snapshotDifference(snapshot: SnapshotRow, { state }: Passage): Difference | undefined {
    try {
      const difference = firstFieldDifference(state, this.snapshots.state(snapshot), state);
      const hash = sha256(snapshot.body);
      return difference ?? firstDifference({ hash: snapshot.hash }, { hash });
    } catch (error) {
      return { field: 'snapshot', expected: 'a state', found: messageOf(error) };
    }
  }

  /** An ancestor's summary is of its whole history, which goes on past what this run shares. */
  private ancestorFault(ancestor: RunRow, notes: string[]): Conclusion | undefined {
    if (ancestor.deleted) return undefined;
    const [walk, listing] = [new Walk(this.log, ancestor, this.blobs), new Listing(ancestor)];
    for (const passage of walk.passages()) listing.see(passage);
    if (walk.brokenAt === undefined || walk.brokenAt > ancestor.head) return listing.fault(this.log);
    notes.push(
      `The ancestor "${ancestor.name}" is damaged at its event ${walk.brokenAt}, which this run does not ` +
        'share, so its own summary was not checked. Audit it too.',
    );
    return undefined;
  }
}
