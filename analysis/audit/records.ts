import { STATE_VERSION } from '../../machine/state.ts';
import { messageOf } from '../../model/errors.ts';
import { counted } from '../../model/numbers.ts';
import type { BlobTable } from '../../store/blobs.ts';
import type { EventLog } from '../../store/event-log.ts';
import { sha256 } from '../../store/hash.ts';
import type { RunRow } from '../../store/runs.ts';
import { type SnapshotRow, SnapshotTable } from '../../store/snapshots.ts';
import { ancestorFault } from './ancestors.ts';
import {
  type Auditor,
  type Conclusion,
  type Difference,
  failed,
  mismatchAt,
  type Passage,
  passed,
} from './auditor.ts';
import { firstDifference, firstFieldDifference } from './difference.ts';
import { Listing } from './listing.ts';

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
    if (this.listing.isComplete) fault ??= ancestorFault(this.log, this.run, this.blobs, notes);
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
}
