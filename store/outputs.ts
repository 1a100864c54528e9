import type { Database } from './database.ts';
import type { Segment } from './runs.ts';

export interface OutputRow {
  /** The event whose step printed it. */
  readonly idx: number;
  readonly text: string;
}

/** What models printed. Solvers print clock times, so like those it lies beside the events and is not hashed. */
export class OutputTable {
  constructor(private readonly db: Database) {}

  /** Format 1 has no such table. */
  private get exists(): boolean {
    return this.db.get("SELECT 1 FROM sqlite_schema WHERE name = 'outputs'") !== undefined;
  }

  insert(run: number, { idx, text }: OutputRow): void {
    this.db.run('INSERT OR REPLACE INTO outputs VALUES (?, ?, ?)', run, idx, text);
  }

  rows({ run, from, to }: Segment): OutputRow[] {
    const sql = 'SELECT idx, text FROM outputs WHERE run = ? AND idx BETWEEN ? AND ? ORDER BY idx';
    return this.exists ? this.db.all<OutputRow>(sql, run.id, from, to) : [];
  }

  removeAfter(run: number, idx: number): void {
    if (this.exists) this.db.run('DELETE FROM outputs WHERE run = ? AND idx > ?', run, idx);
  }
}
