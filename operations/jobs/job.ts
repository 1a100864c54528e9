import { findRun } from '../../machine/history.ts';
import type { Controls } from '../../machine/session.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import { type Parcel, pack, unpack } from '../../store/parcel.ts';
import { resumeRun } from '../resume.ts';

/** About the most work that is lost with a worker. */
const SEND_EVERY_MS = 500;

/** A run that has not ended, with its history. It holds its model's source, so it can go to any machine. */
export interface Job {
  readonly history: Parcel;
  /** The index of the event to stop at, if not the last. */
  readonly until?: number;
}

/** Takes a run to its end, and sends back the events that it gains. Whoever sent the job has trusted its code. */
export async function performJob(
  { history, until = Infinity }: Job,
  controls: Controls,
  send: (gained: Parcel) => Promise<void>,
): Promise<void> {
  const log = new EventLog(IN_MEMORY);
  try {
    const { run } = unpack(log, history).at(-1) as ReturnType<typeof unpack>[number];
    const session = await resumeRun(log, run.name, { trust: true, aside: true, ...controls });
    for (let [from, isDone] = [run.head + 1, false]; !isDone; from = session.state.index + 1) {
      const due = performance.now() + SEND_EVERY_MS;
      await session.advance(({ index }) => index >= until || performance.now() >= due);
      isDone = !session.active || session.state.index >= until;
      if (isDone) session.close();
      else session.commit();
      await send(pack(log, findRun(log, run.name), { sharedOnly: true, from }));
    }
  } finally {
    log.close();
  }
}
