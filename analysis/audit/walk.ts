import type { RunEvent } from '../../machine/events.ts';
import { messageOf } from '../../model/errors.ts';
import { counted } from '../../model/numbers.ts';
import type { BlobTable } from '../../store/blobs.ts';
import { decode, references } from '../../store/codec.ts';
import { LogError } from '../../store/errors.ts';
import type { EventLog, EventRow } from '../../store/event-log.ts';
import { chainHash, GENESIS } from '../../store/hash.ts';
import type { RunRow } from '../../store/runs.ts';
import {
  type Conclusion,
  type Difference,
  failed,
  isBeginning,
  mismatchAt,
  type Passage,
  passed,
} from './auditor.ts';
import { transition } from './transition.ts';

interface WalkOptions {
  /** Where to go on from: an event of this history that another walk has reached. */
  readonly after?: Passage;
  readonly malformation?: (event: RunEvent) => string | undefined;
}

/**
 * A run's history from its first event, believing nothing that the log has worked out. It checks the hash
 * chain and the chart as it goes, and gives the other checks each event for as long as those two hold.
 */
export class Walk {
  private chainFault?: Conclusion;
  private chartFault?: Conclusion;
  /** The next event of the chain, and the hash of the one before. */
  private due = 0;
  private hash = GENESIS;
  /** The latest event that was given out. */
  last?: Passage;

  constructor(
    private readonly log: EventLog,
    private readonly run: RunRow,
    private readonly blobs: BlobTable,
    private readonly options: WalkOptions = {},
  ) {
    this.last = options.after;
    if (this.last) [this.due, this.hash] = [this.last.row.idx + 1, this.last.row.hash];
  }

  /** The first event that the other checks cannot rely on, if there is one. */
  get brokenAt(): number | undefined {
    return (this.chartFault ?? this.chainFault)?.mismatch?.event;
  }

  get chain(): Conclusion {
    return (
      this.chainFault ?? passed(`All ${counted(this.due, 'event')} and their vectors match their hashes.`)
    );
  }

  get chart(): Conclusion {
    return this.chartFault ?? passed('Every event is well formed, and the chart allows every transition.');
  }

  *passages(): Generator<Passage> {
    let owner = this.run;
    try {
      for (const segment of this.log.runs.segments(this.run, this.due)) {
        owner = segment.run;
        for (const row of this.log.rows(owner, segment)) {
          if (row.idx !== this.due) break;
          const event = this.link(owner, row);
          // A changed event is still shown to the other checks, which can say what it should have held.
          // A changed beginning is not, since it holds code.
          const isShown = event && !this.chartFault && !(this.chainFault && isBeginning(event));
          if (isShown && this.follow(owner, row, event)) yield this.last as Passage;
          if (this.chainFault) return;
        }
        if (this.due <= segment.to) break;
      }
      this.end(owner);
    } catch (error) {
      if (!(error instanceof LogError)) throw error;
      this.lose(owner, 'cannot be reached', { field: 'event', expected: 'an event', found: error.message });
    }
  }

  private link(owner: RunRow, row: EventRow): RunEvent | undefined {
    const hash = chainHash(this.hash, row.body);
    const changed = hash === row.hash ? undefined : { field: 'hash', expected: row.hash, found: hash };
    const content = this.content(row);
    const problem = 'does not match its hash: it has been changed or moved, or the one before it has';
    if ('fault' in content)
      return this.lose(owner, changed ? problem : content.problem, changed ?? content.fault);
    const { event } = content;
    if (changed) {
      const mismatch = mismatchAt({ owner, row, event }, changed);
      this.chainFault = failed(`Event ${row.idx} ${problem}.`, mismatch);
    }
    [this.due, this.hash] = [this.due + 1, hash];
    return event;
  }

  private content({ body }: EventRow): { event: RunEvent } | { problem: string; fault: Difference } {
    let vector: string | undefined;
    try {
      for (const { type, hash } of references(body)) {
        vector = hash;
        this.blobs.value(type, hash);
      }
      vector = undefined;
      const event = decode<RunEvent>(body, this.blobs.value);
      if (typeof event?.type === 'string' && Number.isInteger(event.iteration)) return { event };
      throw new Error('a value with no type or no iteration');
    } catch (error) {
      if (vector === undefined) {
        return {
          problem: 'cannot be read',
          fault: { field: 'event', expected: 'an event', found: messageOf(error) },
        };
      }
      const found = this.log.db.get('SELECT 1 FROM blobs WHERE hash = ?', vector)
        ? 'other contents'
        : 'nothing';
      const fault = { field: 'vector', expected: `contents with the hash ${vector}`, found };
      return { problem: 'holds a vector that has been changed or lost', fault };
    }
  }

  private follow(owner: RunRow, row: EventRow, event: RunEvent): boolean {
    const before = this.last?.state;
    const next = transition(
      before,
      event,
      row.idx === owner.branchIndex + 1,
      this.options.malformation?.(event),
    );
    if ('state' in next) this.last = { owner, row, event, before, state: next.state };
    else {
      const mismatch = mismatchAt({ owner, row, event }, next.fault);
      this.chartFault = failed(`Event ${row.idx} ${next.problem}.`, mismatch);
    }
    return 'state' in next;
  }

  private end(owner: RunRow): void {
    const { head, headHash, branchIndex } = this.run;
    if (this.due <= head || this.due <= branchIndex + 1) {
      this.lose(owner, 'is missing', { field: 'event', expected: `event ${this.due}`, found: 'nothing' });
    } else if (this.hash !== headHash) {
      const difference = { field: 'head hash', expected: headHash, found: this.hash };
      this.lose(owner, `is missing, or else event ${head} has been replaced`, difference);
    }
  }

  private lose(owner: RunRow, problem: string, difference: Difference): undefined {
    const mismatch = { run: owner.name, event: this.due, iteration: null, type: null, ...difference };
    this.chainFault = failed(`Event ${this.due} ${problem}.`, mismatch);
  }
}
