import { references } from './codec.ts';
import { LogError } from './errors.ts';
import { EventLog } from './event-log.ts';
import { shrinking } from './full-disk.ts';
import type { RunRow } from './runs.ts';

/** Drops the events of deleted runs, except those that a living branch shares. */
function purgeEvents(log: EventLog): void {
  const lastShared = new Map<number, number>();
  // Newest first, so that every branch is settled before its parent.
  for (const run of log.runs.all().reverse()) {
    const needed = run.deleted ? lastShared.get(run.id) : run.head;
    if (run.deleted) {
      for (const table of ['events', 'snapshots']) {
        log.db.run(`DELETE FROM ${table} WHERE run = ? AND idx > ?`, run.id, needed ?? -1);
      }
      log.outputs.removeAfter(run.id, needed ?? -1);
      const head = Math.max(needed ?? -1, run.branchIndex);
      if (needed === undefined) log.db.run('DELETE FROM runs WHERE id = ?', run.id);
      else if (head > run.branchIndex) log.runs.update(run.id, { head, headHash: log.hashAt(run, head) });
      else log.runs.update(run.id, { head: needed, branchIndex: needed, headHash: log.hashAt(run, needed) });
    }
    if (run.parent !== null && needed !== undefined) {
      lastShared.set(
        run.parent,
        Math.max(lastShared.get(run.parent) ?? -1, Math.min(needed, run.branchIndex)),
      );
    }
  }
}

function* bodies(log: EventLog, table: string): Generator<{ body: string }> {
  const sql = `SELECT rowid, body FROM ${table} WHERE rowid > ? AND instr(body, '"$') ORDER BY rowid LIMIT 512`;
  for (let after = -1; ; ) {
    const page = log.db.all<{ rowid: number; body: string }>(sql, after);
    if (page.length === 0) return;
    yield* page;
    after = page[page.length - 1].rowid;
  }
}

function purgeBlobs(log: EventLog): void {
  const rows = log.db.all<{ hash: string; base: string | null }>('SELECT hash, base FROM blobs');
  const unused = new Map(rows.map(({ hash, base }) => [hash, base]));
  const keep = (used: string): void => {
    for (let hash: string | null | undefined = used; hash && unused.has(hash); ) {
      const base = unused.get(hash);
      unused.delete(hash);
      hash = base;
    }
  };
  for (const { body } of bodies(log, 'events')) for (const { hash } of references(body)) keep(hash);
  for (const snapshot of bodies(log, 'snapshots')) log.snapshots.references(snapshot).forEach(keep);
  for (const hash of unused.keys()) log.db.run('DELETE FROM blobs WHERE hash = ?', hash);
}

function remove(log: EventLog, runs: readonly RunRow[]): void {
  for (const { id, name } of runs) {
    if (log.runs.byId(id).activity === 'running')
      throw new LogError(`The run "${name}" is running. Stop it first.`);
    log.runs.update(id, { deleted: 1 });
  }
  purgeEvents(log);
  purgeBlobs(log);
  log.db.pragma('incremental_vacuum');
}

/** Deletes runs and frees their space. Their branches keep their whole histories. */
export function removeRuns(log: EventLog, runs: readonly RunRow[]): void {
  shrinking(log.db, (db) => db.transaction(() => remove(new EventLog(log.path, db), runs)));
}
