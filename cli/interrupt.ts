import type { Controls } from '../machine/session.ts';

/** A command that is over sooner than this is spared the start of a thread. */
const SENTRY_AFTER_MS = 100;

/** Lets Ctrl-C, or a request to terminate, stop the work cleanly. A second one kills the process. */
export async function interruptibly<Result>(
  work: (controls: Required<Pick<Controls, 'signal' | 'onInterrupt'>>) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'] as const;
  let dismissSentry: (() => void) | undefined;
  const standDown = (): void => {
    clearTimeout(timer);
    dismissSentry?.();
    for (const signal of signals) process.off(signal, stop);
  };
  const stop = (): void => {
    standDown();
    controller.abort();
  };
  const timer = setTimeout(async () => {
    dismissSentry = (await import('./sentry.ts')).postSentry(stop);
  }, SENTRY_AFTER_MS).unref();
  for (const signal of signals) process.on(signal, stop);
  try {
    return await work({ signal: controller.signal, onInterrupt: stop });
  } finally {
    standDown();
  }
}
