import type { Parcel } from '../../store/parcel.ts';
import type { Death } from '../supervision/death.ts';
import { Worker } from '../supervision/worker.ts';
import type { Job } from './job.ts';

/** Where jobs are done. A queue across machines would be another of these. */
export interface JobRunner {
  /** Calls `onGain` with the run's new events, in order. If the worker dies first, it says how. */
  perform(job: Job, onGain: (gained: Parcel) => void, signal?: AbortSignal): Promise<Death | undefined>;
  close(): Promise<void>;
}

export type FromJobWorker =
  { readonly gained: Parcel } | { readonly done: true } | { readonly error: string };

/** One process, which does one job at a time. It is started when it is needed, and again after it has died. */
export class LocalRunner implements JobRunner {
  private worker?: Worker<Job, FromJobWorker>;

  async perform(
    job: Job,
    onGain: (gained: Parcel) => void,
    signal?: AbortSignal,
  ): Promise<Death | undefined> {
    if (!this.worker?.usable) {
      await this.close();
      this.worker = new Worker('job.js');
    }
    if (signal?.aborted) return undefined;
    const { worker } = this;
    const stop = (): void => worker.stop();
    signal?.addEventListener('abort', stop);
    return new Promise<Death | undefined>((resolve, reject) => {
      worker.listener = (message) => {
        try {
          if ('gained' in message) onGain(message.gained);
          if ('done' in message) resolve(undefined);
          if ('error' in message) resolve({ cause: message.error, isCrash: false });
        } catch (error) {
          stop();
          reject(error);
        }
      };
      void worker.ended.then(resolve);
      worker.send(job);
    }).finally(() => {
      worker.listener = undefined;
      signal?.removeEventListener('abort', stop);
    });
  }

  async close(): Promise<void> {
    this.worker?.dismiss();
    await this.worker?.ended;
  }
}
