import { recordCrash } from '../../../operations/jobs/delegate.ts';
import { type Death, deathText, storedStep } from '../../../operations/supervision/death.ts';
import { Worker } from '../../../operations/supervision/worker.ts';
import type { EventLog } from '../../../store/event-log.ts';
import type { ErrorBody } from '../../protocol/index.ts';
import { errorBodyOf, Refusal } from '../errors.ts';
import type { FromWorker, Note, TaskRequest, ToWorker, WorkerCommand } from './messages.ts';

/** The server's end of one worker. It does one task at a time. */
export class WorkerProcess extends Worker<ToWorker, FromWorker> {
  /** Settles once the worker has gone, and any run that it crashed in has been failed. */
  readonly gone: Promise<void>;

  constructor(private readonly log: EventLog) {
    super('debugger-worker.js');
    this.gone = this.ended
      .then((death) => this.accountFor(death))
      .catch(errorBodyOf)
      .then((problem) => this.listener?.({ problem }));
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

  private async accountFor(death: Death): Promise<ErrorBody> {
    const step = storedStep(death);
    if (step && death.isCrash) await recordCrash(this.log, step.run, death);
    return { code: 'worker', error: deathText(death) };
  }
}
