import { readSync, writeSync } from 'node:fs';

/** The step that a process has in hand. `index` is that of the event before it, which may not be stored yet. */
export interface StepInHand {
  readonly store: string;
  readonly run: string;
  readonly index: number;
  readonly iteration: number;
  readonly phase: string;
}

export interface Entry {
  readonly step?: StepInHand;
  /** Why the process could not go on, if it had the chance to say. */
  readonly cause?: string;
  /** The exit status, once the work is done. */
  readonly status?: number;
}

const ENTRY_AT = Float64Array.BYTES_PER_ELEMENT;
const LONGEST_ENTRY = 1 << 16;

/**
 * A file in which a process keeps what its supervisor will want to know if it dies: the memory that it uses,
 * and one entry. Each is written over. A full disk costs the record, and never the work.
 */
export class BlackBox {
  private entry: Entry = {};

  constructor(readonly descriptor: number) {}

  note(change: Entry): void {
    this.entry = { ...this.entry, ...change };
    this.write(Buffer.from(`${JSON.stringify(this.entry)}\n`), ENTRY_AT);
  }

  noteMemory(bytes: number): void {
    this.write(Float64Array.of(bytes), 0);
  }

  /** Undefined if nothing could be written. */
  read(): (Entry & { readonly bytes: number }) | undefined {
    const contents = Buffer.alloc(ENTRY_AT + LONGEST_ENTRY);
    try {
      readSync(this.descriptor, contents, 0, contents.length, 0);
      const entry: Entry = JSON.parse(contents.toString('utf8', ENTRY_AT, contents.indexOf('\n', ENTRY_AT)));
      return { ...entry, bytes: new Float64Array(contents.buffer, 0, 1)[0] };
    } catch {
      return undefined;
    }
  }

  private write(bytes: NodeJS.ArrayBufferView, position: number): void {
    try {
      writeSync(this.descriptor, bytes, 0, bytes.byteLength, position);
    } catch {
      // The supervisor then has only the way in which the process ended to go by.
    }
  }
}

/** This process's own, if it has a supervisor. */
export let blackBox: BlackBox | undefined;

export function keepBlackBox(descriptor: number): void {
  blackBox = new BlackBox(descriptor);
}
