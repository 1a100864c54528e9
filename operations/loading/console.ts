import { Console } from 'node:console';
import { standardError } from '../supervision/supervised.ts';

/** Sends what a model logs to standard error, where it cannot spoil a result that a program is reading. */
export function divertConsole(): void {
  Object.assign(console, new Console(standardError()));
}
