import type { ChildProcess, Serializable } from 'node:child_process';
import { builtFile } from '../package-files.ts';
import type { Death } from './death.ts';
import { supervise } from './supervise.ts';

/** How long a worker has to store its events after it is told to stop. */
const GRACE_MS = 1500;

export interface Order {
  readonly order: 'stop' | 'leave';
}

/** Others, such as --eval and --inspect, are about this process alone. */
const isAboutMemory = (flag: string): boolean => /^--max[-_].*[-_]size\b.*=/.test(flag);

/** A process, and not a thread: whatever a model does there, be it a loop, a blocked call or a crash, ends with it. */
export class Worker<Sent extends Serializable, Received extends object> {
  readonly ended: Promise<Death>;
  /** A step that was cut short may have left a solver in any state, so a stopped worker is not used again. */
  usable = true;
  listener?: (message: Received) => void;
  private readonly child: ChildProcess;

  /** `script` is a built file that calls `serveAsWorker`. */
  constructor(script: string) {
    const { child, ended } = supervise('worker', [
      ...process.execArgv.filter(isAboutMemory),
      builtFile(script),
    ]);
    this.child = child;
    child.on('message', (message: unknown) => {
      // A library that a model uses may send messages of its own.
      if (typeof message !== 'object' || message === null) return;
      if ('spent' in message) this.usable = false;
      else this.listener?.(message as Received);
    });
    this.ended = ended.then((end) => {
      const wasStopped = !this.usable;
      this.usable = false;
      if (typeof end === 'number') return { cause: `its process died (exit status ${end})`, isCrash: false };
      return { ...end, isCrash: end.isCrash && !wasStopped };
    });
  }

  send(message: Sent): void {
    // A message that cannot be sent means that the worker has gone, which `ended` reports.
    this.child.send(message, () => {});
  }

  /** As Ctrl-C does on the command line: the step in hand is cut short, and those before it are kept. */
  stop(): void {
    // Only a signal reaches a step that never returns. On Windows, sending one kills the process outright.
    if (process.platform !== 'win32') this.child.kill('SIGINT');
    this.retire('stop');
  }

  dismiss(): void {
    this.retire('leave');
  }

  private retire(order: Order['order']): void {
    this.usable = false;
    this.child.send({ order } satisfies Order, () => {});
    const timer = setTimeout(() => this.child.kill('SIGKILL'), GRACE_MS);
    void this.ended.then(() => clearTimeout(timer));
  }
}
