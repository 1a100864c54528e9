import type { Controls } from '../machine/session.ts';

/** Lets Ctrl-C, or a request to terminate, stop the work cleanly. A second one kills the process. */
export async function interruptibly<Result>(
  work: (controls: Required<Pick<Controls, 'signal' | 'onInterrupt'>>) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const signals = ['SIGINT', 'SIGTERM'] as const;
  for (const signal of signals) process.once(signal, stop);
  try {
    return await work({ signal: controller.signal, onInterrupt: stop });
  } finally {
    for (const signal of signals) process.off(signal, stop);
  }
}
