import { malformation, type RunEvent } from '../../machine/events.ts';
import { evolve } from '../../machine/evolve.ts';
import { History } from '../../machine/history.ts';
import { Recorder } from '../../machine/recorder.ts';
import type { RunState } from '../../machine/state.ts';
import { type Bulk, toBlob } from '../../store/blob-types.ts';
import { type BlobSource, decode, encode } from '../../store/codec.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import type { ExportLine } from '../../store/export-format.ts';
import { chainHash, GENESIS } from '../../store/hash.ts';
import type { RunRow } from '../../store/runs.ts';
import { checkRunName } from '../options.ts';

type Line<Kind> = Extract<ExportLine, { kind: Kind }>;

/** A log in memory that an export is rebuilt in, event by event. Each method throws for a line that is wrong. */
export class Staging {
  readonly log = new EventLog(IN_MEMORY);
  private readonly fresh = new Map<string, Bulk>();
  private events = 0;
  private finished?: RunRow;
  private current?: { line: Line<'run'>; state?: RunState; hash: string; recorder?: Recorder };

  run(line: Line<'run'>): void {
    checkRunName(line.name);
    this.finishRun();
    const parent = this.finished;
    if (parent ? line.branchIndex < 0 || line.branchIndex > parent.head : line.branchIndex !== -1) {
      throw new Error(
        `"${line.name}" branches at event ${line.branchIndex}, which is not in the run before it`,
      );
    }
    const state = parent && new History(this.log, parent).stateAt(line.branchIndex);
    this.current = { line, state, hash: parent ? this.log.hashAt(parent, line.branchIndex) : GENESIS };
  }

  blob({ type, hash, value }: Line<'blob'>): void {
    if (toBlob(type, value).hash !== hash)
      throw new Error(`the vector ${hash.slice(0, 12)} does not match its hash`);
    this.fresh.set(type + hash, value);
  }

  event({ index, hash, at, ms, body, output }: Line<'event'>): void {
    const { current } = this;
    if (!current) throw new Error('an event comes before any run');
    const due = (current.state?.index ?? -1) + 1;
    const which = `event ${due} of "${current.line.name}"`;
    if (index !== due) throw new Error(`${which} is missing or out of order: event ${index} is in its place`);
    const event = decode<RunEvent>(body, this.source);
    if (
      chainHash(
        current.hash,
        encode(event, () => undefined),
      ) !== hash
    ) {
      throw new Error(`${which} does not match its hash, so it has been changed`);
    }
    const fault = malformation(event);
    if (fault) throw new Error(`${which} is malformed (${fault})`);
    const state = evolve(current.state, event);
    Object.assign(current, { state, hash });
    if (current.recorder) current.recorder.record(event, state, ms, at);
    else {
      const parent = this.finished && { run: this.finished, branchIndex: current.line.branchIndex };
      const origin = { name: current.line.name, group: current.line.group ?? undefined, parent, at };
      current.recorder = Recorder.create(this.log, origin, event, state);
    }
    current.recorder.writer.output(output);
    // A later event may refer to the same vectors.
    if (this.fresh.size > 0) current.recorder.commit();
    this.fresh.clear();
    this.events++;
  }

  /** The run that was exported. */
  end({ events, head }: Line<'end'>): RunRow {
    this.finishRun();
    const run = this.finished;
    if (!run || run.deleted) throw new Error('the export holds no run');
    if (run.headHash !== head || events !== this.events) {
      throw new Error(
        `event ${run.head + 1} of "${run.name}" or another is missing: there are ${this.events} events of ${events}`,
      );
    }
    return run;
  }

  private readonly source: BlobSource = (type, hash) => {
    const stored = () =>
      this.log.db.get('SELECT 1 FROM blobs WHERE hash = ?', hash) && this.log.blobs.value(type, hash);
    const value = this.fresh.get(type + hash) ?? (stored() as Bulk | undefined);
    if (value === undefined)
      throw new Error(`the vector ${hash.slice(0, 12)} is not in the lines before this`);
    return value;
  };

  private finishRun(): void {
    if (!this.current) return;
    const { line, recorder, state } = this.current;
    this.current = undefined;
    const due = (state?.index ?? -1) + 1;
    if (due <= line.head) throw new Error(`event ${due} of "${line.name}" is missing`);
    // A deleted ancestor may be left with no events of its own.
    if (!recorder && line.deleted) return;
    if (!recorder) throw new Error(`the run "${line.name}" has no events`);
    recorder.commit(line.activity);
    const { id } = recorder.writer.run;
    this.log.runs.update(id, { created: line.created, deleted: line.deleted, paths: line.paths });
    this.finished = this.log.runs.byId(id);
  }
}
