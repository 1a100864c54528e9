import { dismissChildren } from '../../machine/external/child.ts';
import { onCtrlC } from '../../machine/process/ctrl-c.ts';
import { endProcess } from '../../machine/process/exit-guard.ts';
import type { Controls } from '../../machine/session.ts';
import { divertConsole } from '../loading/console.ts';
import { acceptSupervision, crashWith } from './supervised.ts';
import type { Order } from './worker.ts';

/** Sends a message to the `Worker` that stands for this process. It settles once the message has left. */
export function reply(message: object): Promise<void> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, () => resolve()));
}

/** Makes this process the far end of a `Worker`. The controls returned are for all the work that it does. */
export function serveAsWorker<Message extends object>(
  onMessage: (message: Message) => void,
  onDismissal?: () => void,
): Required<Pick<Controls, 'signal' | 'onInterrupt'>> {
  const stopper = new AbortController();
  const onInterrupt = (): void => stopper.abort();
  const leave = (): void => {
    onDismissal?.();
    void dismissChildren().then(() => endProcess(0));
  };
  acceptSupervision();
  divertConsole();
  onCtrlC(onInterrupt);
  // A terminal sends Ctrl-C to every process, so the other end may not know.
  stopper.signal.addEventListener('abort', () => void reply({ spent: true }));
  process.on('uncaughtException', crashWith);
  process.on('message', (message: Message | Order) => {
    if (!('order' in message)) onMessage(message);
    else if (message.order === 'stop') onInterrupt();
    else leave();
  });
  process.on('disconnect', leave);
  return { signal: stopper.signal, onInterrupt };
}
