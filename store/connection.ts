import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { requireAddon } from './addon.ts';
import { LogError, notALog, sqliteCode, tooNew } from './errors.ts';
import { IN_MEMORY } from './in-memory.ts';
import { FORMAT_VERSION, migrationSql } from './migrations.ts';
import { APPLICATION_ID, SCHEMA } from './schema.ts';

const PATIENCE_MS = 60_000;
const LARGEST_IDLE_WRITE_AHEAD_FILE = 16 << 20;

function connect(file: string | Buffer): Sqlite.Database {
  requireAddon();
  return new Sqlite(file, { timeout: PATIENCE_MS });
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

export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}

// SQLite does not wait for a lock when it changes the journal, and two new runs may try at once.
function useWriteAheadLog(connection: Sqlite.Database): void {
  for (const deadline = Date.now() + PATIENCE_MS; ; ) {
    try {
      connection.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!sqliteCode(error)?.startsWith('SQLITE_BUSY') || Date.now() > deadline) throw error;
      pause();
    }
  }
}

function openForWriting(path: string, locking: 'NORMAL' | 'EXCLUSIVE' = 'NORMAL'): Sqlite.Database {
  const connection = connect(path);
  try {
    connection.pragma(`locking_mode = ${locking}`);
    const exists = isLog(connection, path);
    connection.pragma('synchronous = NORMAL');
    connection.pragma(`journal_size_limit = ${LARGEST_IDLE_WRITE_AHEAD_FILE}`);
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

/** Two bytes of the header name the journal, and a database in memory cannot have a write-ahead log. */
export function withJournal(image: Buffer, journal: 'rollback' | 'write-ahead'): Buffer {
  return image.fill(journal === 'rollback' ? 1 : 2, 18, 20);
}

export const openImage = (image: Buffer): Sqlite.Database => connect(withJournal(image, 'rollback'));

/** A write-ahead log needs a file beside the database even to read, so a read-only folder's log is copied. */
function openCopy(path: string): Sqlite.Database {
  const connection = openImage(readFileSync(path));
  if (!isLog(connection, path)) throw notALog(path);
  connection.pragma('query_only = ON');
  return connection;
}

export function open(path: string): Sqlite.Database {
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
    // A full disk has no room for the index that connections share. One that shares nothing keeps it in memory.
    if (file?.size && sqliteCode(error)?.startsWith('SQLITE_IOERR_SHM'))
      return openForWriting(path, 'EXCLUSIVE');
    const readOnly = /READONLY|CANTOPEN/.test(sqliteCode(error) ?? '');
    if (!readOnly || !file?.size || existsSync(`${path}-wal`)) throw error;
    try {
      return openCopy(path);
    } catch (copyError) {
      throw copyError instanceof LogError ? copyError : error;
    }
  }
}
