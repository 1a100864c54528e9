import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import type { Client } from '../../machine/external/model.ts';
import { marked } from '../../machine/external/wire.ts';
import { InputError } from '../../model/errors.ts';
import type { Lp } from '../../model/lp/lp.ts';
import { isFile, readUserFile } from '../../operations/loading/files.ts';

/** Begins a message. Whatever else this process or a model prints, the caller shows as output. */
const MARK = '\x1erelinear ';

/** The Python process that started this one, on standard input and output. */
export class Link {
  private readonly lines = createInterface({ input: process.stdin });
  private readonly next = this.lines[Symbol.asyncIterator]();
  private readonly leaving = new AbortController();

  constructor() {
    this.lines.once('close', () => this.leaving.abort());
  }

  /** Aborts when the caller is interrupted or dies. */
  get signal(): AbortSignal {
    return this.leaving.signal;
  }

  send(kind: 'pass' | 'ready' | 'result' | 'error', json: string): void {
    process.stdout.write(`${MARK}${kind} ${json}\n`);
  }

  sendValue(kind: 'ready' | 'result' | 'error', value: unknown): void {
    this.send(kind, marked(value, false));
  }

  /** It never settles once the caller has left, so that a pass in hand is interrupted and does not fail. */
  async line(): Promise<string> {
    const { value } = await this.next.next();
    return this.signal.aborted ? new Promise(() => {}) : value;
  }
}

/** The caller, as the client that makes the passes. It answers each with what was printed, and then the result. */
export class CallerClient implements Client {
  readonly isOpen = true;
  hasBeenAsked = false;
  private output = '';

  constructor(private readonly link: Link) {}

  async reply(request = ''): Promise<string> {
    this.hasBeenAsked = true;
    this.link.send('pass', request);
    // Both are asked for now, so that a pass that is abandoned still takes its own lines.
    const [printed, result] = await Promise.all([this.link.line(), this.link.line()]);
    this.output = JSON.parse(printed);
    return result;
  }

  takeOutput(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  /** The caller's process is the user's own, so it is never stopped. */
  async abandon(): Promise<void> {}

  rest(): void {}

  async close(): Promise<boolean> {
    return true;
  }

  async readLp(file: string): Promise<Lp> {
    if (!isFile(file)) throw new InputError('there is no such file.', { file: basename(file) });
    const { readLpFile } = await import('../../operations/loading/lp-files.ts');
    return readLpFile(readUserFile(file), basename(file)).lp;
  }

  adviceOn(missing: string): string {
    return `Install ${missing.split('.')[0] || 'it'}.`;
  }
}
