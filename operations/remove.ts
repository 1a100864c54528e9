import { findRuns } from '../machine/history.ts';
import { removeRuns } from '../store/remove.ts';
import { type Log, storeOf } from './log.ts';

/** Deletes runs, all or none. A group's name stands for all its runs. Branches keep their whole histories. */
export function deleteRun(log: Log, ...names: string[]): string[] {
  const store = storeOf(log);
  const doomed = findRuns(store, names);
  removeRuns(store, doomed);
  return [...new Set(doomed.map(({ name }) => name))];
}
