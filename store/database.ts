import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { requireAddon } from './addon.ts';
import { explained, LogError, notALog, sqliteCode } from './errors.ts';
import { FORMAT_VERSION, migrationSql } from './migrations.ts';
import { APPLICATION_ID, SCHEMA } from './schema.ts';

export const IN_MEMORY = ':memory:';
const PATIENCE_MS = 60_000;

function connect(file: string | Buffer): Sqlite.Database {
  requireAddon();
  return new Sqlite(file, { timeout: PATIENCE_MS });
}

function tooNew(path: string, format: number): LogError {
  return new LogError(
    `${path} is in format ${format}, and this Relinear reads up to format ${FORMAT_VERSION}. Upgrade Relinear.`,
  );
}

/** Whether the file is already a log. It refuses any other file before anything is written to it. */
function isLog(connection: Sqlite.Database, path: string): boolean {
  const [id, version, tables] = connection
    .prepare('SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version')
    .raw()
    .get() as number[];
  if (id === 0 && tables === 0) return false;
  if (id !== APPLICATION_ID) throw notALog(path);
  if (version > FORMAT_VERSION) throw tooNew(path, version);
  return true;
}

// SQLite does not wait for a lock when it changes the journal, and two new runs may try at once.
function useWriteAheadLog(connection: Sqlite.Database): void {
  for (const deadline = Date.now() + PATIENCE_MS; ; ) {
    try {
      connection.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!sqliteCode(error)?.startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function openForWriting(path: string): Sqlite.Database {
  const connection = connect(path);
  try {
    const exists = isLog(connection, path);
    connection.pragma('synchronous = NORMAL');
    if (exists) return connection;
    connection.pragma('auto_vacuum = INCREMENTAL');
    useWriteAheadLog(connection);
    const create = connection.transaction(() => {
      if (isLog(connection, path)) return;
      connection.exec(`${SCHEMA} PRAGMA application_id = ${APPLICATION_ID}; ${migrationSql(1)}`);
    });
    create.immediate();
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

/** A write-ahead log needs a file beside the database even to read, so a read-only folder's log is copied. */
function openCopy(path: string): Sqlite.Database {
  const image = readFileSync(path);
  const JOURNAL_MODE_BYTES = [18, 20] as const;
  const connection = connect(image.fill(1, ...JOURNAL_MODE_BYTES));
  if (!isLog(connection, path)) throw notALog(path);
  connection.pragma('query_only = ON');
  return connection;
}

function open(path: string): Sqlite.Database {
  if (path === IN_MEMORY) return openForWriting(path);
  if (path.trim() === '') throw new LogError('The log needs a file name, such as relinear.db.');
  const file = existsSync(path) ? statSync(path) : undefined;
  if (file?.isDirectory())
    throw new LogError(`${path} is a folder. Name a file, such as ${path}/relinear.db.`);
  // SQLite takes a file of one byte for an empty database, and would write over it.
  if (file?.size === 1) throw notALog(path);
  if (!existsSync(dirname(path))) throw new LogError(`There is no folder ${dirname(path)} to hold the log.`);
  try {
    return openForWriting(path);
  } catch (error) {
    const readOnly = /READONLY|CANTOPEN/.test(sqliteCode(error) ?? '');
    if (!readOnly || !file?.size || existsSync(`${path}-wal`)) throw error;
    try {
      return openCopy(path);
    } catch (copyError) {
      throw copyError instanceof LogError ? copyError : error;
    }
  }
}

/** A connection to a log, with its statements cached and its errors put in the user's terms. */
export class Database {
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  constructor(readonly path: string) {
    this.connection = this.explaining(() => open(path));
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
