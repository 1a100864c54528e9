// The side of a supervised process. `supervise.ts` is the other.
import { isatty, WriteStream } from 'node:tty';
import { blackBox, keepBlackBox } from '../../machine/process/black-box.ts';
import { ExitAttempt, endProcess } from '../../machine/process/exit-guard.ts';
import { postSentry } from '../../machine/process/sentry.ts';
import { placeInModel } from '../../machine/user-stack.ts';
import { messageOf } from '../../model/errors.ts';
import { DESCRIPTOR, SUPERVISOR_VARIABLE } from './channels.ts';

const LONGEST_CAUSE = 4000;
let terminal: WriteStream | undefined;

/** From here on this process keeps a black box, and does not outlive its supervisor. Nothing, if it has none. */
export function acceptSupervision(): void {
  const supervisor = process.env[SUPERVISOR_VARIABLE];
  if (supervisor === undefined) return;
  delete process.env[SUPERVISOR_VARIABLE];
  keepBlackBox(DESCRIPTOR.blackBox);
  postSentry({ pid: Number(supervisor), blackBox: DESCRIPTOR.blackBox });
  if (isatty(DESCRIPTOR.standardError)) terminal = new WriteStream(DESCRIPTOR.standardError);
}

/** A terminal is written to directly, so that what it shows keeps its order. */
export const standardError = (): NodeJS.WriteStream => terminal ?? process.stderr;

/** What to say of an error that nothing caught. */
export function uncaughtCause(error: unknown): string {
  const what = error instanceof ExitAttempt ? '' : 'it threw: ';
  return `from a timer or a callback, ${what}${messageOf(error).slice(0, LONGEST_CAUSE)}${placeInModel(error)}`;
}

/** Ends the process, and leaves its supervisor to fail the run. */
export function crashWith(error: unknown): never {
  blackBox?.note({ cause: uncaughtCause(error) });
  return endProcess(1);
}
