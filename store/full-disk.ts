import { closeSync, openSync, statSync } from 'node:fs';
import { Database, IN_MEMORY } from './database.ts';
import { causeCode, LogError } from './errors.ts';
import { canOverwrite, overwrite } from './overwrite.ts';

/** A larger log is not rewritten, since that holds three copies of it in memory. */
const LARGEST_REWRITTEN = 500_000_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** With no journal on disk to roll back from, the work must not be cut short. A signal that comes is dropped. */
function uninterrupted(work: () => void): void {
  const ignore = (): void => {};
  for (const signal of STOP_SIGNALS) process.on(signal, ignore);
  try {
    work();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, ignore);
  }
}

function takeSoleUse(db: Database): void {
  db.pragma('busy_timeout = 1000');
  db.pragma('locking_mode = EXCLUSIVE');
  try {
    db.transaction(() => {});
  } catch (error) {
    if (!causeCode(error)?.startsWith('SQLITE_BUSY')) throw error;
    throw new LogError(
      `The disk that holds ${db.path} is full, and deleting then needs the log to itself. ` +
        'Close the debugger and whatever else has it open, and use "relinear delete".',
    );
  }
}

function withJournalInMemory(db: Database, shrink: (db: Database) => void): void {
  db.pragma('journal_mode = MEMORY');
  try {
    // No page reaches the file until all are ready.
    db.pragma('cache_spill = OFF');
    shrink(db);
  } finally {
    db.pragma('journal_mode = WAL');
  }
}

/** For commits that are stuck in the write-ahead file, since the log's own has no room to take them. */
function byRewriting(db: Database, file: number, shrink: (db: Database) => void): void {
  const { path } = db;
  const needed = Math.ceil(statSync(`${path}-wal`).size / 1e6) + 1;
  const refusal = new LogError(
    `The disk that holds ${path} is too full to delete from it. Free ${needed} MB, and try again.`,
  );
  if (statSync(path).size > LARGEST_REWRITTEN) throw refusal;
  const copy = new Database(IN_MEMORY, db.image());
  try {
    shrink(copy);
    db.close();
    if (!overwrite(path, file, copy.image())) throw refusal;
  } finally {
    copy.close();
  }
}

function inPlace(db: Database, shrink: (db: Database) => void): void {
  const file = openSync(db.path, 'r+');
  try {
    if (db.checkpoint() && canOverwrite(file, statSync(db.path).size)) withJournalInMemory(db, shrink);
    else byRewriting(db, file, shrink);
  } finally {
    // Closing any handle on a file drops every lock that this process has on it.
    db.close();
    closeSync(file);
  }
}

/** Makes a change that frees space. An ordinary one first needs more, which a full disk does not have. */
export function shrinking(db: Database, shrink: (db: Database) => void): void {
  try {
    shrink(db);
    db.checkpoint();
    return;
  } catch (error) {
    if (!/^SQLITE_(FULL|IOERR)/.test(causeCode(error) ?? '')) throw error;
  }
  try {
    takeSoleUse(db);
    uninterrupted(() => inPlace(db, shrink));
  } finally {
    db.reopen();
  }
}
