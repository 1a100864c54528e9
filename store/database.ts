import type Sqlite from 'better-sqlite3';
import { open, openImage, pause, withJournal } from './connection.ts';
import { explained, LogError, sqliteCode, tooNew } from './errors.ts';
import { FORMAT_VERSION, migrationSql } from './migrations.ts';

export { IN_MEMORY } from './in-memory.ts';

/** Relinear's own readers hold the log for one statement. */
const CHECKPOINT_PATIENCE_MS = 250;

/** Counts of pages, as SQLite reports them. */
type Checkpoint = Record<'busy' | 'log' | 'checkpointed', number>;

/** A connection to a log, with its statements cached and its errors put in the user's terms. */
export class Database {
  private connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  /** `image` is what a log in memory starts with. */
  constructor(
    readonly path: string,
    image?: Buffer,
  ) {
    this.connection = this.explaining(() => (image ? openImage(image) : open(path)));
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.explaining(() => this.statement(sql).get(values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.explaining(() => this.statement(sql).all(values) as Row[]);
  }

  run(sql: string, ...values: unknown[]): { readonly lastInsertRowid: number | bigint } {
    return this.explaining(() => this.statement(sql).run(values));
  }

  pragma(text: string): void {
    this.explaining(() => this.connection.pragma(text));
  }

  /** All or nothing. It takes the write lock first, since a reader that upgrades cannot wait for it. */
  transaction<Result>(work: () => Result): Result {
    if (this.connection.inTransaction) return work();
    this.run('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this.connection.inTransaction) this.run('ROLLBACK');
    }
  }

  /**
   * Moves every commit from the write-ahead file into the log's own, so that a copy of that one is whole.
   * Returns whether it could: a long reader or a full disk prevents it, and the commits are safe all the same.
   */
  checkpoint(): boolean {
    for (const deadline = Date.now() + CHECKPOINT_PATIENCE_MS; ; pause()) {
      try {
        const [{ busy, log, checkpointed }] = this.connection.pragma(
          'wal_checkpoint(PASSIVE)',
        ) as Checkpoint[];
        if (!busy && log === checkpointed) return true;
      } catch (error) {
        if (sqliteCode(error)) return false;
        throw error;
      }
      if (Date.now() > deadline) return false;
    }
  }

  /** A transaction that adds events, and so first brings the log to today's format. Reading never does. */
  appending<Result>(work: () => Result): Result {
    return this.transaction(() => {
      const { format } = this.get('SELECT user_version AS format FROM pragma_user_version') as {
        format: number;
      };
      // A later release may have migrated it since it was opened.
      if (format > FORMAT_VERSION) throw tooNew(this.path, format);
      if (format < FORMAT_VERSION) this.explaining(() => this.connection.exec(migrationSql(format)));
      return work();
    });
  }

  /** The log's file as it would be with every commit in it. */
  image(): Buffer {
    return withJournal(
      this.explaining(() => this.connection.serialize()),
      'write-ahead',
    );
  }

  /** With the settings and locks of a new connection. */
  reopen(): void {
    this.close();
    this.connection = this.explaining(() => open(this.path));
  }

  close(): void {
    this.connection.close();
    this.statements.clear();
  }

  private statement(sql: string): Sqlite.Statement {
    if (!this.connection.open) throw new LogError(`The log ${this.path} has been closed.`);
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.connection.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private explaining<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explained(error, this.path);
    }
  }
}
