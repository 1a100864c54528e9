import { rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Channel } from './channel.ts';
import { OutputFile } from './output.ts';
import { CHANNEL, type Command, spawnTethered, type Tethered } from './tether.ts';

/** A resting child is kept this long, since a search goes straight from one run to the next. */
const REST_MS = 2000;
/** For a child to flush its files and hand back its licences, once it has been told to leave. */
const LEAVE_MS = 3000;
/** For the last words of a child to arrive, or for one that has closed its channel to exit. */
const SETTLE_MS = 200;

const CAUSES: { readonly [signal: string]: string } = {
  SIGKILL: ' It may have run out of memory.',
  SIGSEGV: ' That is a fault in compiled code, such as a solver.',
};

const living = new Set<Child>();

export const isAwaitingChild = (): boolean => Array.from(living).some((child) => child.isBusy);

/** Lets every child finish in good order, which it cannot do if this process exits first. */
export async function dismissChildren(): Promise<void> {
  await Promise.all(Array.from(living, (child) => child.close()));
}

/** A client that is a child of this process. While it is idle, it does not keep this process from ending. */
export class Child {
  private readonly output: OutputFile;
  private readonly tether: Tethered;
  private readonly socket: Socket;
  private readonly channel: Channel;
  private readonly exited: Promise<void>;
  private timer?: NodeJS.Timeout;

  /** `scratch` is a folder that goes when the child does. `stackSignal` makes it print where it is. */
  constructor(
    command: Command,
    scratch: string,
    private readonly stackSignal?: NodeJS.Signals,
  ) {
    this.output = new OutputFile(join(scratch, 'output'));
    this.tether = spawnTethered(command, this.output.descriptor, scratch);
    const { child } = this.tether;
    this.socket = child.stdio[CHANNEL] as Socket;
    this.channel = new Channel(this.socket);
    for (const stream of child.stdio) (stream as Socket | null)?.on('error', () => {}).unref();
    const drained = new Promise((resolve) => this.socket.once('close', resolve));
    this.exited = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`could not be started (${error.message}).`));
      child.on('exit', (status, signal) =>
        resolve(signal ? `was ended by ${signal}.${CAUSES[signal] ?? ''}` : `exited with status ${status}.`),
      );
    }).then(async (fate) => {
      this.tether.cut();
      if (this.channel.isBusy) await Promise.race([drained, delay(SETTLE_MS)]);
      this.cleanUp(scratch);
      this.channel.fail(new Error(`its process ${fate}`));
    });
    this.socket.once('end', () => {
      const closed = () => this.kill('it closed its channel without an answer.');
      if (this.channel.isOpen) setTimeout(closed, LEAVE_MS).unref();
    });
    if (living.size === 0) process.once('beforeExit', dismissChildren);
    living.add(this);
  }

  get isOpen(): boolean {
    return this.channel.isOpen;
  }

  get isBusy(): boolean {
    return this.channel.isBusy;
  }

  async reply(request?: string): Promise<string> {
    clearTimeout(this.timer);
    this.tether.child.ref();
    const line = await this.channel.reply(request);
    this.tether.child.unref();
    return line;
  }

  takeOutput(): string {
    return this.output.take();
  }

  async abandon(): Promise<void> {
    if (this.stackSignal && process.platform !== 'win32' && this.tether.child.kill(this.stackSignal))
      await delay(SETTLE_MS);
    await this.kill('it was stopped.');
  }

  rest(): void {
    clearTimeout(this.timer);
    if (this.channel.isBusy || !this.isOpen) void this.close();
    else this.timer = setTimeout(() => this.close(), REST_MS).unref();
  }

  async close(): Promise<boolean> {
    if (this.channel.isBusy) await this.kill('it was stopped.');
    this.channel.fail(new Error('it was dismissed.'));
    this.tether.child.ref();
    this.socket.end();
    const overdue = setTimeout(this.tether.cut, LEAVE_MS);
    await this.exited;
    clearTimeout(overdue);
    return this.tether.child.exitCode !== null;
  }

  private kill(why: string): Promise<void> {
    this.channel.fail(new Error(why));
    this.tether.child.ref();
    this.tether.cut();
    return this.exited;
  }

  private cleanUp(scratch: string): void {
    clearTimeout(this.timer);
    this.socket.destroy();
    this.output.close();
    living.delete(this);
    if (living.size === 0) process.off('beforeExit', dismissChildren);
    try {
      rmSync(scratch, { recursive: true, force: true });
    } catch {
      // The tether removes it too, and may have come first.
    }
  }
}
