import { IN_MEMORY } from '../store/database.ts';
import { DEFAULT_STORE, type Log } from './log.ts';

/** One word of a shell command, whatever it holds. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A command on this log that is safe to paste, such as `relinear resume 'my run'`. */
export function commandText(log: Pick<Log, 'path'>, ...words: readonly (string | number)[]): string {
  const store = log.path === DEFAULT_STORE || log.path === IN_MEMORY ? [] : ['--store', log.path];
  return ['relinear', ...words, ...store].map((word) => quoted(String(word))).join(' ');
}
