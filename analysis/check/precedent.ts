import type { RunStarted } from '../../machine/events.ts';
import { History, type Moment } from '../../machine/history.ts';
import { encode } from '../../store/codec.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import { pack, unpack } from '../../store/parcel.ts';

/** A run that has been made already. A case that starts the same way copies its steps, and does not take them. */
export interface Precedent {
  replay(): Iterable<Moment>;
}

/** Outlives the scratch log that the run is in. */
export function saved({ log, run }: History): Precedent & { readonly bytes: number } {
  const parcel = pack(log, run);
  const sizes = [
    ...parcel.blobs.map(({ data }) => data.length),
    ...parcel.runs[0].events.map(({ body }) => body.length),
  ];
  return {
    bytes: sizes.reduce((sum, size) => sum + size, 0),
    *replay() {
      const scratch = new EventLog(IN_MEMORY);
      try {
        yield* new History(scratch, unpack(scratch, parcel)[0].run).replay();
      } finally {
        scratch.close();
      }
    },
  };
}

/** The steps that are known to follow `first`, up to where the precedent was given other settings or software. */
export function* stepsAfter(first: RunStarted, precedent: Precedent | undefined): Generator<Moment> {
  for (const moment of precedent?.replay() ?? []) {
    const { row, event } = moment;
    if (event.type === 'run.branched' || event.type === 'run.resumed') return;
    if (row.idx > 0) yield moment;
    else if (row.body !== encode(first, () => undefined)) return;
  }
}
