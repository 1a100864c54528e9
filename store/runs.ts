import type { Database } from './database.ts';
import { damaged, LogError } from './errors.ts';
import { isAlive } from './holder.ts';

/** Whether anyone is writing to a run. How it ended is in its events. */
export type Activity = 'running' | 'paused' | 'interrupted';

export interface RunRow {
  readonly id: number;
  readonly name: string;
  readonly parent: number | null;
  /** The index of the last event shared with the parent, or -1. */
  readonly branchIndex: number;
  /** The index of the latest event. */
  readonly head: number;
  readonly headHash: string;
  /** Names the group of runs that were started together. */
  readonly group: string | null;
  /** A cache for listings, encoded. It follows from the events. */
  readonly summary: string;
  readonly activity: Activity;
  readonly holder: string | null;
  readonly created: number;
  readonly touched: number;
  /** 1 for a run that is kept only because branches share its events. */
  readonly deleted: number;
  /** Where its model and rule were on disk, encoded. Like a clock time, it reaches no hash. */
  readonly paths: string | null;
}

export type NewRun = Omit<RunRow, 'id' | 'touched'>;

/** The part of a history that one run holds itself. */
export interface Segment {
  readonly run: RunRow;
  readonly from: number;
  readonly to: number;
}

/** Two columns keep the names that format 1 gave them. */
const COLUMN_OF: { readonly [field: string]: string } = { branchIndex: 'fork', group: 'family' };

/** As SQLite gives it. Format 1 has no `paths`. */
type Columns = Omit<RunRow, 'branchIndex' | 'group' | 'paths'> & {
  readonly fork: number;
  readonly family: string | null;
  readonly paths?: string | null;
};

function toRun({ fork, family, paths = null, ...row }: Columns): RunRow {
  const isDead = row.activity === 'running' && !isAlive(row.holder ?? '', row.touched);
  return { ...row, branchIndex: fork, group: family, paths, activity: isDead ? 'interrupted' : row.activity };
}

export class RunTable {
  constructor(private readonly db: Database) {}

  /** Oldest first, with those that are deleted but still shared. */
  all(): RunRow[] {
    return this.db.all<Columns>('SELECT * FROM runs ORDER BY id').map(toRun);
  }

  named(name: string): RunRow | undefined {
    const row = this.db.get<Columns>('SELECT * FROM runs WHERE name = ? AND NOT deleted', name);
    return row && toRun(row);
  }

  byId(id: number): RunRow {
    const row = this.db.get<Columns>('SELECT * FROM runs WHERE id = ?', id);
    if (!row) throw new LogError(`A run that was in use has gone from ${this.db.path}.`);
    return toRun(row);
  }

  /** `stem-1`, `stem-2` and so on: one past the highest in use. */
  nextName(stem: string): string {
    const highest = this.db.get<{ n: number | null }>(
      `SELECT max(CAST(substr(name, length(?) + 2) AS INTEGER)) AS n FROM runs
       WHERE name > ? || '-' AND name < ? || '.' AND NOT deleted AND length(name) < length(?) + 12`,
      ...Array(4).fill(stem),
    );
    let number = Math.max(0, highest?.n ?? 0) + 1;
    while (this.named(`${stem}-${number}`)) number++;
    return `${stem}-${number}`;
  }

  insert(run: NewRun): RunRow {
    if (!run.deleted && this.named(run.name)) {
      throw new LogError(
        `There is already a run named "${run.name}". Choose another name, or delete that run.`,
      );
    }
    const { lastInsertRowid } = this.db.run(
      'INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      ...[run.name, run.parent, run.branchIndex, run.head, run.headHash, run.group, run.summary],
      ...[run.activity, run.holder, run.created, Date.now(), run.deleted, run.paths],
    );
    return this.byId(Number(lastInsertRowid));
  }

  update(id: number, changes: Partial<NewRun>): void {
    const columns = Object.keys(changes).map((field) => `${COLUMN_OF[field] ?? field} = ?, `);
    this.db.run(
      `UPDATE runs SET ${columns.join('')}touched = ? WHERE id = ?`,
      ...Object.values(changes),
      Date.now(),
      id,
    );
  }

  /** The run and those it branched from, newest first. Each is read only when it is reached. */
  *lineage(run: RunRow): Generator<RunRow> {
    for (let child = run; ; child = this.byId(child.parent)) {
      yield child;
      if (child.parent === null) return;
      if (child.parent >= child.id)
        throw damaged(this.db.path, `the run "${child.name}" is its own ancestor`);
    }
  }

  /** The same, oldest first. */
  ancestry(run: RunRow): RunRow[] {
    return [...this.lineage(run)].reverse();
  }

  /** Where the events from `from` to `to` of a run's history are kept, oldest first. */
  segments(run: RunRow, from = 0, to = run.head): Segment[] {
    const segments: Segment[] = [];
    let last = Math.min(to, run.head);
    for (const owner of this.lineage(run)) {
      const first = Math.max(from, owner.branchIndex + 1);
      if (first <= last) segments.push({ run: owner, from: first, to: last });
      last = Math.min(last, owner.branchIndex);
      if (last < from) break;
    }
    return segments.reverse();
  }
}
