import { noteCtrlC, onCtrlC } from '../machine/process/ctrl-c.ts';
import type { Controls } from '../machine/session.ts';

/** Lets Ctrl-C, or a request to terminate, stop the work cleanly. A second one kills the process. */
export async function interruptibly<Result>(
  work: (controls: Required<Pick<Controls, 'signal' | 'onInterrupt'>>) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const standDown = (): void => {
    stopListening();
    process.off('SIGTERM', stop);
  };
  const stop = (): void => {
    noteCtrlC();
    standDown();
    controller.abort();
  };
  const stopListening = onCtrlC(stop);
  process.on('SIGTERM', stop);
  try {
    return await work({ signal: controller.signal, onInterrupt: stop });
  } finally {
    standDown();
  }
}
