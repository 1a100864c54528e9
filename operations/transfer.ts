import { findRun } from '../machine/history.ts';
import { exportLines } from '../store/export-format.ts';
import type { ImportedTrace, TraceOptions } from './import/trace.ts';
import { type Log, storeOf } from './log.ts';

export interface ImportedRun {
  /** Its name in this log. */
  readonly run: string;
  /** Its name in the export. The two differ when another run here had that name. */
  readonly was: string;
  /** `extended` means that this log had only the start of it. */
  readonly outcome: 'added' | 'extended' | 'present';
}

/** A run and its ancestors as JSON Lines, each with its line end. */
export function* exportRun(log: Log, run: string): Generator<string> {
  const store = storeOf(log);
  for (const line of exportLines(store, findRun(store, run))) yield `${line}\n`;
}

/**
 * Adds the runs of an export, given its path or its text in pieces. Every event is checked against its hash
 * and the chart first, and if any fails nothing is added. No code in it is run.
 */
export async function importRun(
  log: Log,
  from: string | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<ImportedRun[]> {
  const store = storeOf(log);
  const { importExport } = await import('./import/import.ts');
  const arrivals = await importExport(store, from);
  return arrivals.map(({ run, was, outcome }) => ({ run: run.name, was, outcome }));
}

/**
 * Makes a run of the iteration table that another program printed, given its path or its bytes. The run can be
 * looked at, diagnosed and compared, and not run. `reading` says what was read as what.
 */
export async function importTrace(
  log: Log,
  from: string | Uint8Array,
  options: TraceOptions = {},
): Promise<ImportedTrace> {
  const store = storeOf(log);
  return (await import('./import/trace.ts')).recordTrace(store, from, options);
}
