import { isMainThread } from 'node:worker_threads';
import { findRun } from '../../machine/history.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import { type Parcel, pack, unpack } from '../../store/parcel.ts';
import { divertConsole } from '../loading/console.ts';
import { resumeRun } from '../resume.ts';

if (!isMainThread) divertConsole();

/** A run that has not ended, with its history. It holds its model's source, so it can go to any machine. */
export interface Job {
  readonly history: Parcel;
}

/** Takes a run to its end, and returns the events that it gained. Whoever sent the job has trusted its code. */
export default async function performJob({ history }: Job): Promise<Parcel> {
  const log = new EventLog(IN_MEMORY);
  try {
    const { run } = unpack(log, history).at(-1) as ReturnType<typeof unpack>[number];
    const session = await resumeRun(log, run.name, { trust: true, aside: true });
    await session.advance();
    session.close();
    return pack(log, findRun(log, run.name), { sharedOnly: true, from: run.head + 1 });
  } finally {
    log.close();
  }
}
