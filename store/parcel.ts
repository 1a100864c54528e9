import type { BlobRow } from './blobs.ts';
import { decode, encode, references } from './codec.ts';
import { LogError } from './errors.ts';
import type { EventLog, EventRow } from './event-log.ts';
import type { OutputRow } from './outputs.ts';
import type { RunRow } from './runs.ts';
import type { SnapshotRow } from './snapshots.ts';

interface PackedRun {
  readonly row: RunRow;
  readonly events: readonly EventRow[];
  readonly snapshots: readonly SnapshotRow[];
  readonly outputs: readonly OutputRow[];
}

/** A run and its ancestry as plain data, to carry from one log to another. It is trusted, not checked. */
export interface Parcel {
  /** Oldest first. Each is a branch of the one before. */
  readonly runs: readonly PackedRun[];
  readonly blobs: readonly BlobRow[];
}

export interface Arrival {
  readonly run: RunRow;
  /** Its name in the parcel, which differs when another run had that name. */
  readonly was: string;
  readonly outcome: 'added' | 'extended' | 'present';
}

export interface PackOptions {
  /** Leave out what ancestors did after the run parted from them. */
  readonly sharedOnly?: boolean;
  /** Leave out the events before this index, which the receiving log has. */
  readonly from?: number;
}

export function pack(log: EventLog, run: RunRow, { sharedOnly, from = 0 }: PackOptions = {}): Parcel {
  const blobs = new Map<string, BlobRow>();
  const include = (hash: string | null): void => {
    if (hash === null || blobs.has(hash)) return;
    const row = log.blobs.row(hash);
    include(row.base);
    blobs.set(hash, row);
  };
  const runs: PackedRun[] = [];
  let shared = run.head;
  for (const owner of log.runs.ancestry(run).reverse()) {
    const head = sharedOnly ? shared : owner.head;
    const row = {
      ...owner,
      head,
      branchIndex: Math.min(owner.branchIndex, head),
      headHash: log.hashAt(owner, head),
    };
    const own = { run: owner, from: Math.max(from, owner.branchIndex + 1), to: head };
    const [events, snapshots] = [[...log.rows(owner, own)], log.snapshots.rows(own)];
    for (const { body } of events) for (const { hash } of references(body)) include(hash);
    for (const snapshot of snapshots) log.snapshots.references(snapshot).forEach(include);
    runs.unshift({ row, events, snapshots, outputs: log.outputs.rows(own) });
    shared = Math.min(shared, owner.branchIndex);
  }
  return { runs, blobs: [...blobs.values()] };
}

/** Whether one of the two histories is the start of the other. */
function sameHistory(log: EventLog, here: RunRow, { row, events }: PackedRun): boolean {
  if (here.head >= row.head) return log.hashAt(here, row.head) === row.headHash;
  return events[here.head - (events[0]?.idx ?? 0)]?.hash === here.headHash;
}

/** Both logs may have taken the same steps, each in its own time, and a summary tells of the events beside it. */
function retimed(log: EventLog, { id }: RunRow, summary: string): string {
  const spent = log.db.get<{ ms: number }>('SELECT total(ms) AS ms FROM events WHERE run = ?', id);
  return encode({ ...decode<object>(summary), ...spent });
}

/** Adds to a run the events that a copy of it has gained. */
export function extend(log: EventLog, here: RunRow, { row, events, snapshots, outputs }: PackedRun): RunRow {
  for (const event of events) if (event.idx > here.head) log.insert(here.id, event);
  for (const snapshot of snapshots) if (snapshot.idx > here.head) log.snapshots.insert(here.id, snapshot);
  for (const output of outputs) if (output.idx > here.head) log.outputs.insert(here.id, output);
  const { head, headHash } = row;
  const summary = here.head > here.branchIndex ? retimed(log, here, row.summary) : row.summary;
  const activity = row.activity === 'running' ? 'interrupted' : row.activity;
  log.runs.update(here.id, { head, headHash, summary, activity, holder: null });
  return log.runs.byId(here.id);
}

function place(log: EventLog, packed: PackedRun, parent: RunRow | undefined): Arrival {
  const { row } = packed;
  const was = row.name;
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? was : `${was}~${copy}`;
    const here = log.runs.named(name);
    if (here && sameHistory(log, here, packed)) {
      if (here.head >= row.head) return { run: here, was, outcome: 'present' };
      if (here.activity === 'running') throw new LogError(`The run "${name}" is running. Stop it first.`);
      return { run: extend(log, here, packed), was, outcome: 'extended' };
    }
    if (here && !row.deleted) continue;
    const empty = log.runs.insert({ ...row, name, parent: parent?.id ?? null, head: row.branchIndex });
    return { run: extend(log, empty, packed), was, outcome: 'added' };
  }
}

/** Stores all of a parcel or none of it. What the log already has is not stored twice. */
export function unpack(log: EventLog, parcel: Parcel): Arrival[] {
  return log.db.appending(() => {
    const last = parcel.runs[parcel.runs.length - 1];
    const known = log.runs.named(last.row.name);
    // A run that is here has its ancestry here, perhaps under other names or deleted.
    const needed = known && sameHistory(log, known, last) ? [last] : parcel.runs;
    for (const blob of parcel.blobs) log.blobs.insert(blob);
    const arrivals: Arrival[] = [];
    for (const packed of needed) arrivals.push(place(log, packed, arrivals.at(-1)?.run));
    return arrivals.filter(({ run }) => !run.deleted);
  });
}
