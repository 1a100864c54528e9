import { type ChildProcess, fork } from 'node:child_process';
import { builtFile } from '../../../operations/package-files.ts';
import { Refusal } from '../errors.ts';
import type { FromWorker, Note, TaskRequest, ToWorker, WorkerCommand } from './messages.ts';

/** How long a worker has to store its events after it is told to stop. */
const GRACE_MS = 1500;

/** The server's end of one worker. It does one task at a time. */
export class WorkerProcess {
  readonly ended: Promise<void>;
  /** A step that was cut short may have left a solver in any state, so a stopped worker is not used again. */
  usable = true;
  private readonly child: ChildProcess;
  private listener?: (message: FromWorker) => void;

  constructor() {
    // What a model prints goes to standard error, since standard output holds the command's result.
    this.child = fork(builtFile('debugger-worker.js'), {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.child.on('message', (message: FromWorker) => {
      // A library that a model uses may send messages of its own.
      if (typeof message !== 'object' || message === null) return;
      if ('spent' in message) this.usable = false;
      else this.listener?.(message);
    });
    this.ended = new Promise((resolve) => {
      const end = (cause: string): void => {
        this.usable = false;
        this.listener?.({ problem: { code: 'worker', error: `The worker died (${cause}).` } });
        resolve();
      };
      this.child.on('exit', (status, signal) => end(signal ?? `exit status ${status}`));
      this.child.on('error', (error) => end(error.message));
    });
  }

  perform(request: TaskRequest, onNote?: (note: Note) => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.listener = (message) => {
        if ('note' in message) onNote?.(message.note);
        if ('result' in message) resolve(message.result);
        if ('problem' in message)
          reject(new Refusal(message.problem.code, message.problem.error, message.problem));
      };
      this.send({ request });
    });
  }

  command(command: WorkerCommand): void {
    this.send({ command });
  }

  /** As Ctrl-C does on the command line: the step in hand is cut short, and those before it are kept. */
  stop(): void {
    this.usable = false;
    this.send({ stop: true });
    // Only a signal reaches a step that never returns. On Windows, sending one kills the process outright.
    if (process.platform !== 'win32') this.child.kill('SIGINT');
    this.killSoon();
  }

  dismiss(): void {
    this.usable = false;
    if (this.child.connected) this.child.disconnect();
    this.killSoon();
  }

  private killSoon(): void {
    const timer = setTimeout(() => this.child.kill('SIGKILL'), GRACE_MS);
    void this.ended.then(() => clearTimeout(timer));
  }

  private send(message: ToWorker): void {
    // A message that cannot be sent means that the worker has gone, which `ended` reports.
    this.child.send(message, () => {});
  }
}
