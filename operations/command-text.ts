import { IN_MEMORY } from '../store/database.ts';
import { DEFAULT_STORE, type Log } from './log.ts';

/**
 * One word of a shell command, whatever it holds. Windows has two shells, and only double quotes mean the
 * same in both. What PowerShell would still read inside them is escaped its way, which is harmless in cmd.
 */
export function shellWord(word: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== 'win32')
    return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return /^[\w+=:./-]+$/.test(word) ? word : `"${word.replace(/[$`“”„]/g, '`$&').replaceAll('"', '""')}"`;
}

/** A command on this log that is safe to paste, such as `relinear resume 'my run'`. */
export function commandText(log: Pick<Log, 'path'>, ...words: readonly (string | number)[]): string {
  const store = log.path === DEFAULT_STORE || log.path === IN_MEMORY ? [] : ['--store', log.path];
  return ['relinear', ...words, ...store].map((word) => shellWord(String(word))).join(' ');
}
