import { BlobTable } from './blobs.ts';
import { decode } from './codec.ts';
import { Database } from './database.ts';
import { damaged, LogError } from './errors.ts';
import { GENESIS } from './hash.ts';
import { OutputTable } from './outputs.ts';
import { type RunRow, RunTable } from './runs.ts';
import { SnapshotTable } from './snapshots.ts';

/** All that the log needs to know of an event. */
export interface Loggable {
  readonly type: string;
  readonly iteration: number;
}

/** An event as it is stored. Only `body` is hashed: `type` and `iteration` repeat it, for queries. */
export interface EventRow extends Loggable {
  /** Its position in the history, from 0, counting the events shared with ancestors. */
  readonly idx: number;
  readonly body: string;
  /** The SHA-256 of the previous event's hash followed by `body`. */
  readonly hash: string;
  /** When it happened, in milliseconds since 1970. */
  readonly at: number;
  /** How long its step took. */
  readonly ms: number;
}

export interface EventRange {
  readonly from?: number;
  /** Inclusive. */
  readonly to?: number;
  readonly types?: readonly string[];
}

const PAGE = 512;
const COLUMNS = 'idx, iteration, type, body, hash, at, ms';

/** One SQLite file of runs, each a chain of immutable events that may share its start with another. */
export class EventLog {
  readonly runs: RunTable;
  readonly blobs: BlobTable;
  readonly snapshots: SnapshotTable;
  readonly outputs: OutputTable;

  constructor(
    readonly path: string,
    readonly db = new Database(path),
  ) {
    this.runs = new RunTable(this.db);
    this.blobs = new BlobTable(this.db);
    this.snapshots = new SnapshotTable(this.db, this.blobs);
    this.outputs = new OutputTable(this.db);
  }

  /** A run's history in order, a page at a time, so that memory does not grow with its length. */
  *rows(run: RunRow, { from, to, types }: EventRange = {}): Generator<EventRow> {
    const filter = types ? `AND type IN (${types.map(() => '?')})` : '';
    const sql = `SELECT ${COLUMNS} FROM events WHERE run = ? AND idx BETWEEN ? AND ? ${filter} ORDER BY idx LIMIT ${PAGE}`;
    for (const segment of this.runs.segments(run, from, to)) {
      for (let next = segment.from; next <= segment.to; ) {
        const page = this.db.all<EventRow>(sql, segment.run.id, next, segment.to, ...(types ?? []));
        yield* page;
        next = page.length === PAGE ? page[PAGE - 1].idx + 1 : Infinity;
      }
    }
  }

  row(run: RunRow, idx: number): EventRow {
    for (const row of this.rows(run, { from: idx, to: idx })) return row;
    throw damaged(this.path, `event ${idx} of the run "${run.name}" is missing`);
  }

  hashAt(run: RunRow, idx: number): string {
    return idx < 0 ? GENESIS : this.row(run, idx).hash;
  }

  /** The index of the first event of this iteration or a later one, or one past the head. */
  firstOfIteration(run: RunRow, iteration: number): number {
    const segments = this.runs.segments(run);
    let [low, high] = [0, run.head + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      const owner = segments.find(({ to }) => middle <= to)?.run.id;
      const row = this.db.get<Loggable>(
        'SELECT iteration FROM events WHERE run = ? AND idx = ?',
        owner,
        middle,
      );
      if (!row) throw damaged(this.path, `event ${middle} of the run "${run.name}" is missing`);
      if (row.iteration < iteration) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  content<Event>({ idx, body }: EventRow): Event {
    try {
      return decode<Event>(body, this.blobs.value);
    } catch (error) {
      if (error instanceof LogError) throw error;
      throw damaged(this.path, `event ${idx} cannot be read (${(error as Error).message})`);
    }
  }

  insert(run: number, { idx, iteration, type, body, hash, at, ms }: EventRow): void {
    this.db.run(
      'INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      run,
      idx,
      iteration,
      type,
      body,
      hash,
      at,
      ms,
    );
  }

  /** Changes whenever any run does, in this process or another. It is cheap enough to poll. */
  revision(): string {
    const sql = "SELECT data_version || '.' || total_changes() AS revision FROM pragma_data_version";
    return this.db.get<{ revision: string }>(sql)?.revision ?? '';
  }

  close(): void {
    this.db.close();
  }
}
