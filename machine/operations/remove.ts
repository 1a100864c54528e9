import { removeRuns } from '../../store/remove.ts';
import { findRun } from '../history.ts';
import { type Log, storeOf } from './log.ts';

/** Deletes runs, all or none. A group's name stands for all its runs. Branches keep their whole histories. */
export function deleteRun(log: Log, ...names: string[]): string[] {
  const store = storeOf(log);
  const living = store.runs.all().filter(({ deleted }) => !deleted);
  const doomed = names.flatMap((name) => {
    const group = store.runs.named(name) ? [] : living.filter(({ family }) => family === name);
    return group.length > 0 ? group : findRun(store, name);
  });
  removeRuns(store, doomed);
  return [...new Set(doomed.map(({ name }) => name))];
}
