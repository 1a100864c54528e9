import { Script } from 'node:vm';
import { isCtrlCWaiting, noteCtrlC } from './process/ctrl-c.ts';
import { asRelinear } from './process/exit-guard.ts';

export type Cut = 'timeout' | 'interrupt';

export interface Limits {
  readonly seconds: number;
  /** Whether Ctrl-C cuts the work short. */
  readonly interruptible?: boolean;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;
// A script can reach only globals, and a context of its own would add to the start-up time.
const WORK = 'relinear.watched';
const callWork = new Script(`globalThis[Symbol.for('${WORK}')]()`);

export function timerMs(seconds: number): number | undefined {
  return seconds * 1000 < LONGEST_TIMER_MS ? Math.max(1, Math.ceil(seconds * 1000)) : undefined;
}

/**
 * Runs synchronous work that may never return, and says why it was cut short, if it was. No timer or
 * signal handler can fire during such work; only `vm` can stop it. It may be stopped between any two statements.
 */
export function watched(work: () => void, { seconds, interruptible = false }: Limits): Cut | undefined {
  const timeout = timerMs(seconds);
  if (timeout === undefined && !interruptible) return void work();
  Reflect.set(globalThis, Symbol.for(WORK), work);
  try {
    if (interruptible && isCtrlCWaiting()) return 'interrupt';
    asRelinear(() => callWork.runInThisContext({ timeout, breakOnSigint: interruptible }));
    return undefined;
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return 'timeout';
    if (code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    noteCtrlC();
    return 'interrupt';
  } finally {
    Reflect.set(globalThis, Symbol.for(WORK), undefined);
  }
}

/** Waits for asynchronous work that may never settle. */
export function awaited<Result>(
  work: Promise<Result>,
  seconds: number,
  signal?: AbortSignal,
): Promise<Result | Cut> {
  let release: () => void;
  return new Promise<Result | Cut>((resolve, reject) => {
    const interrupt = (): void => resolve('interrupt');
    const limit = timerMs(seconds);
    const deadline = limit === undefined ? undefined : setTimeout(resolve, limit, 'timeout');
    signal?.addEventListener('abort', interrupt);
    release = () => {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', interrupt);
    };
    if (signal?.aborted) interrupt();
    work.then(resolve, reject);
  }).finally(() => release());
}
