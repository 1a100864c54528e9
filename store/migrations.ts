type Json = { readonly [key: string]: unknown };

/**
 * One step from a format to the next. Events are hashed, so none is ever rewritten. A log is migrated only
 * when events are added to it, so every reader must also take a table as the earlier formats had it.
 */
interface Migration {
  readonly sql: string;
  readonly exportLine: (line: Json) => Json;
}

/** The first leads from format 1. Add one when an earlier release would misread what this one writes. */
const MIGRATIONS: readonly Migration[] = [
  // 2: revisions, packages and `run.resumed` in events, and a run's paths and output beside them.
  {
    sql: `ALTER TABLE runs ADD COLUMN paths TEXT;
CREATE TABLE outputs (run INTEGER NOT NULL, idx INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (run, idx))`,
    exportLine: (line) => (line.kind === 'run' ? { ...line, paths: null } : line),
  },
];

export const FORMAT_VERSION = 1 + MIGRATIONS.length;

/** What brings a log up to date from this format. */
export function migrationSql(format: number): string {
  const steps = MIGRATIONS.slice(format - 1).map(({ sql }) => sql);
  return [...steps, `PRAGMA user_version = ${FORMAT_VERSION}`].join(';\n');
}

export function migratedExportLine(line: Json, format: number): Json {
  return MIGRATIONS.slice(format - 1).reduce((sofar, { exportLine }) => exportLine(sofar), line);
}
