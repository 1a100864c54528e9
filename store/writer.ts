import type { Blob } from './blob-types.ts';
import type { Bases } from './blobs.ts';
import { encode } from './codec.ts';
import { LogError } from './errors.ts';
import type { EventLog, EventRow, Loggable } from './event-log.ts';
import { chainHash, GENESIS } from './hash.ts';
import { newHolder } from './holder.ts';
import type { OutputRow } from './outputs.ts';
import type { Activity, RunRow } from './runs.ts';
import { type SnapshotRow, toSnapshot } from './snapshots.ts';

export interface Origin {
  /** The name, or the stem of a numbered one. */
  readonly name: string | { readonly stem: string };
  readonly group?: string;
  readonly parent?: { readonly run: RunRow; readonly branchIndex: number };
  /** When the first event happened, if that was not now. */
  readonly at?: number;
  readonly paths?: RunRow['paths'];
}

/** The sole right to append to a run. Events are held until `commit`, since each commit has a cost. */
export class RunWriter {
  /** The bytes appended since this writer began, before any were found to be stored already. */
  volume = 0;
  private head: number;
  private headHash: string;
  private events: EventRow[] = [];
  private snapshots: SnapshotRow[] = [];
  private outputs: OutputRow[] = [];
  private blobs: [Blob, path: string][] = [];
  private readonly bases: Bases = new Map();

  private constructor(
    readonly log: EventLog,
    readonly run: RunRow,
  ) {
    this.head = run.head;
    this.headHash = run.headHash;
  }

  /** Makes a run with its first event, so that no run is ever seen without one. */
  static create(
    log: EventLog,
    { name, group, parent, at, paths }: Origin,
    first: Loggable,
    summary: object,
  ): RunWriter {
    return log.db.appending(() => {
      if (parent && log.runs.byId(parent.run.id).deleted > parent.run.deleted) {
        throw new LogError(`The run "${parent.run.name}" has been deleted.`);
      }
      const branchIndex = parent?.branchIndex ?? -1;
      const run = log.runs.insert({
        name: typeof name === 'string' ? name : log.runs.nextName(name.stem),
        parent: parent?.run.id ?? null,
        branchIndex,
        head: branchIndex,
        headHash: parent ? log.hashAt(parent.run, branchIndex) : GENESIS,
        group: group ?? null,
        summary: encode(summary),
        activity: 'running',
        holder: newHolder(),
        created: Date.now(),
        deleted: 0,
        paths: paths ?? null,
      });
      const writer = new RunWriter(log, run);
      writer.append(first, 0, at);
      writer.commit(summary);
      return writer;
    });
  }

  /** Takes over a run, provided that nobody is writing to it and that it is as the caller last saw it. */
  static claim(log: EventLog, seen: RunRow): RunWriter {
    return log.db.appending(() => {
      const { activity, head, deleted } = log.runs.byId(seen.id);
      if (deleted) throw new LogError(`The run "${seen.name}" has been deleted.`);
      if (activity === 'running' || head !== seen.head) {
        throw new LogError(
          `The run "${seen.name}" is already running elsewhere. Wait for it, or branch from it.`,
        );
      }
      log.runs.update(seen.id, { activity: 'running', holder: newHolder() });
      return new RunWriter(log, log.runs.byId(seen.id));
    });
  }

  append(event: Loggable, ms: number, at = Date.now()): void {
    const { type, iteration } = event;
    const body = encode(event, (blob, path) => {
      this.blobs.push([blob, type + path]);
      this.volume += blob.bytes.length;
    });
    this.volume += body.length;
    this.headHash = chainHash(this.headHash, body);
    this.events.push({ idx: ++this.head, iteration, type, body, hash: this.headHash, at, ms });
  }

  /** Keeps the state that follows the latest event. */
  snapshot(state: object, version: number): void {
    this.snapshots.push(toSnapshot(this.head, version, state, (blob, path) => this.blobs.push([blob, path])));
  }

  /** Keeps what the step of the latest event printed. */
  output(text: string | undefined): void {
    if (text) this.outputs.push({ idx: this.head, text });
  }

  /** Stores what was appended. Any activity but `running` also gives the run up. */
  commit(summary: object, activity: Activity = 'running'): void {
    const { log, run } = this;
    try {
      log.db.transaction(() => {
        const mine = log.db.get('SELECT 1 FROM runs WHERE id = ? AND holder = ?', run.id, run.holder);
        if (!mine)
          throw new LogError(`The run "${run.name}" was taken over by another process, so this one stopped.`);
        for (const [blob, path] of this.blobs) log.blobs.put(blob, path, this.bases);
        for (const event of this.events) log.insert(run.id, event);
        for (const snapshot of this.snapshots) log.snapshots.insert(run.id, snapshot);
        for (const output of this.outputs) log.outputs.insert(run.id, output);
        const holder = activity === 'running' ? run.holder : null;
        log.runs.update(run.id, {
          head: this.head,
          headHash: this.headHash,
          summary: encode(summary),
          activity,
          holder,
        });
      });
    } catch (error) {
      // They name blobs that were rolled back.
      this.bases.clear();
      throw error;
    }
    [this.events, this.snapshots, this.outputs, this.blobs] = [[], [], [], []];
    if (activity !== 'running') log.db.checkpoint();
  }

  /** Gives the run up without storing more. */
  abandon(): void {
    const sql = "UPDATE runs SET activity = 'interrupted', holder = NULL WHERE id = ? AND holder = ?";
    this.log.db.run(sql, this.run.id, this.run.holder);
    this.log.db.checkpoint();
  }
}
