import { InputError } from '../model/errors.ts';
import { IN_MEMORY } from '../store/database.ts';
import { EventLog } from '../store/event-log.ts';

export const DEFAULT_STORE = 'relinear.db';

/** Where runs are recorded. */
export interface Log {
  readonly path: string;
  close(): void;
}

/** Opens a log, and makes it if there is none. With no path the log is in memory, and goes when it is closed. */
export function openLog(path: string = IN_MEMORY): Log {
  return new EventLog(path);
}

export function storeOf(log: Log): EventLog {
  if (log instanceof EventLog) return log;
  throw new InputError('The first argument must be a log from openLog().');
}
