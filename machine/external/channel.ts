import type { Duplex } from 'node:stream';

const NEWLINE = 10;
const LONGEST_LINE_BYTES = 400_000_000;

/** One line for each request, over any stream. */
export class Channel {
  private chunks: Buffer[] = [];
  private length = 0;
  private waiting?: { resolve: (line: string) => void; reject: (error: Error) => void };
  private fault?: Error;

  constructor(private readonly stream: Duplex) {
    stream.on('data', (chunk: Buffer) => this.receive(chunk));
    // Whoever made the stream knows better why it ended, and says so with `fail`.
    stream.on('error', () => {});
  }

  get isOpen(): boolean {
    return this.fault === undefined;
  }

  get isBusy(): boolean {
    return this.waiting !== undefined;
  }

  reply(request?: string): Promise<string> {
    if (this.fault) return Promise.reject(this.fault);
    if (request !== undefined) this.stream.write(`${request}\n`);
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
    });
  }

  /** The first fault is the one that every later request gets. */
  fail(fault: Error): void {
    this.fault ??= fault;
    this.waiting?.reject(this.fault);
    this.waiting = undefined;
  }

  private receive(chunk: Buffer): void {
    for (let rest = chunk; rest.length > 0 && !this.fault; ) {
      const end = rest.indexOf(NEWLINE);
      this.chunks.push(end < 0 ? rest : rest.subarray(0, end));
      this.length += end < 0 ? rest.length : end;
      if (this.length > LONGEST_LINE_BYTES) this.fail(new Error('it sent a message of more than 400 MB.'));
      if (end < 0) return;
      rest = rest.subarray(end + 1);
      this.deliver(Buffer.concat(this.chunks).toString(), rest.toString().trim() !== '');
      [this.chunks, this.length] = [[], 0];
    }
  }

  /** A line too many would be taken for the answer to the next request. */
  private deliver(line: string, isFollowed: boolean): void {
    if (line.trim() === '') return;
    if (!this.waiting || isFollowed)
      this.fail(new Error('it sent more than one line. Each message is one line, and answers one request.'));
    this.waiting?.resolve(line);
    this.waiting = undefined;
  }
}
