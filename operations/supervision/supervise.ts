import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, unlinkSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { BlackBox } from '../../machine/process/black-box.ts';
import { SUPERVISOR_VARIABLE } from './channels.ts';
import { type Death, deathOf, OUT_OF_MEMORY } from './death.ts';

const START_OF_DUMP = /\n?<--- Last few GCs --->|\n*#\n# Fatal |FATAL ERROR: .*Allocation failed/;
/** A process that the model started may keep the pipe open for good. */
const DRAIN_MS = 200;

export interface Supervised {
  readonly child: ChildProcess;
  /** Its exit status if it finished its work, or else how it died. */
  readonly ended: Promise<number | Death>;
}

/** It has no name once it is open, so nothing is left behind. */
function openBlackBox(): BlackBox {
  const path = join(tmpdir(), `relinear-${process.pid}-${Math.random().toString(36).slice(2)}`);
  try {
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return new BlackBox(descriptor);
  } catch {
    return new BlackBox(openSync(devNull, 'r+'));
  }
}

/** Passes on what a process prints, up to any dump of V8's. The function returned gives that dump. */
function withholdDump(stream: Readable | null): () => string {
  let dump = '';
  stream?.on('data', (bytes: Buffer) => {
    const text = bytes.toString('latin1');
    const start = dump === '' ? (START_OF_DUMP.exec(text)?.index ?? text.length) : 0;
    if (start > 0) process.stderr.write(bytes.subarray(0, start));
    dump += bytes.subarray(start).toString();
  });
  return () => dump;
}

/**
 * Starts Node with these arguments, so that whatever a model does there, this process is left to say so.
 * A command keeps standard input and output. A worker takes messages, and prints to standard error.
 */
export function supervise(role: 'command' | 'worker', args: readonly string[]): Supervised {
  const box = openBlackBox();
  box.note({});
  const usual = role === 'command' ? (['inherit', 'inherit'] as const) : (['ignore', 2] as const);
  const child = spawn(process.execPath, args, {
    stdio: [...usual, 'pipe', 2, box.descriptor, role === 'worker' ? 'ipc' : 'ignore'],
    serialization: 'advanced',
    env: { ...process.env, [SUPERVISOR_VARIABLE]: String(process.pid) },
  });
  const withheld = withholdDump(child.stderr);
  const closed = new Promise<Error | undefined>((resolve) => {
    child.on('exit', () => setTimeout(() => child.stderr?.destroy(), DRAIN_MS).unref());
    child.on('close', () => resolve(undefined));
    child.on('error', resolve);
  });
  const ended = closed.then((error) => {
    const [record, dump] = [box.read(), withheld()];
    const { exitCode: status, signalCode: signal } = child;
    closeSync(box.descriptor);
    if (error) return { cause: `its process could not be started (${error.message})`, isCrash: false };
    if (dump !== '' && !OUT_OF_MEMORY.test(dump)) process.stderr.write(dump);
    // With no black box, an exit is taken at its word.
    return (record ? record.status : status) ?? deathOf({ status, signal, record, dump });
  });
  return { child, ended };
}
