import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import type { Source } from '../../machine/events.ts';
import { Child } from '../../machine/external/child.ts';
import { failureText } from '../../machine/external/failure.ts';
import type { Client, Greeted } from '../../machine/external/model.ts';
import { ClientError, helloIn } from '../../machine/external/protocol.ts';
import type { Command } from '../../machine/external/tether.ts';
import { awaited } from '../../machine/watchdog.ts';
import { InputError } from '../../model/errors.ts';
import type { Lp } from '../../model/lp/lp.ts';
import { lastLines } from '../../model/text.ts';
import { packageFile } from '../package-files.ts';
import { isFile, readUserFile } from './files.ts';
import { commandFor, objectionToPython } from './interpreter.ts';

/** Starting an interpreter and importing a solver can outlast a short time limit, and is no fault of the loop. */
const LEAST_SECONDS_TO_LOAD = 10;

export interface Launch extends Pick<Source, 'entry' | 'loop' | 'workIn' | 'importPaths' | 'uses'> {
  /** The folder that holds the entry, given one that goes when the process does. */
  readonly place: (scratch: string) => string;
  /** Absent for a client in another language. */
  readonly python?: string;
  /** For a new run: the user's own folder, from which a script may expect its paths to lead. */
  readonly startedIn?: string;
}

export interface Patience {
  readonly signal?: AbortSignal;
  readonly timeLimit?: number;
}

function commandOf(
  { entry, loop = '', workIn = '', importPaths = [], python, startedIn = '', place, uses }: Launch,
  scratch: string,
): Command {
  const home = place(scratch);
  const [file, folder] = [join(home, entry), resolve(home, workIn)];
  if (!python) return { words: commandFor(file), folder };
  const roots = importPaths.map((path) => resolve(home, path));
  const { PYTHONHASHSEED = '0', MPLBACKEND = 'Agg', PATH: path = '' } = process.env;
  // An environment that is not active has its solvers beside its interpreter.
  const PATH = [path, dirname(python)].filter(Boolean).join(delimiter);
  return {
    // Unbuffered, which holds for a solver's C library too.
    words: [python, '-u', packageFile('python', 'relinear.py'), file, loop, scratch, startedIn, ...roots],
    folder,
    // The order of a set must be the same in every process, and no plot may wait for its window to be closed.
    environment: {
      PATH,
      PYTHONHASHSEED,
      MPLBACKEND,
      PYTHONIOENCODING: 'utf-8:backslashreplace',
      RELINEAR_USES: uses && '1',
    },
  };
}

class LoopProcess extends Child implements Client {
  constructor(
    private readonly command: Command,
    scratch: string,
    private readonly python?: string,
  ) {
    super(command, scratch, python ? 'SIGUSR1' : undefined);
  }

  /** An error here is recorded, so it names no folder. */
  async readLp(path: string): Promise<Lp> {
    const file = resolve(this.command.folder, path);
    if (!isFile(file)) throw new InputError('there is no such file.', { file: basename(file) });
    const { readLpFile } = await import('./lp-files.ts');
    return readLpFile(readUserFile(file), basename(file)).lp;
  }

  adviceOn(missing: string): string {
    const name = missing.split('.')[0] || 'it';
    return `Install ${name}${this.python ? ', activate the environment that has it, or name that one with --python PATH' : ''}.`;
  }
}

/** Starts a loop's process, and waits for its hello. */
export async function startLoop(
  launch: Launch,
  { signal, timeLimit = Infinity }: Patience = {},
): Promise<Greeted> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'relinear-loop-')));
  let client: LoopProcess;
  try {
    client = new LoopProcess(commandOf(launch, scratch), scratch, launch.python);
  } catch (error) {
    rmSync(scratch, { recursive: true, force: true });
    throw error;
  }
  try {
    const seconds = Math.max(timeLimit, LEAST_SECONDS_TO_LOAD);
    const hello = await awaited(client.reply().then(helloIn), seconds, signal);
    if (typeof hello === 'object') {
      client.rest();
      return { client, hello };
    }
    await client.abandon();
    const when = hello === 'timeout' ? `after ${seconds} s` : 'when it was stopped';
    const advice = launch.python
      ? 'Put a loop of its own under if __name__ == "__main__".'
      : 'It must begin by writing a hello, on one line, to file descriptor 3.';
    throw new Error(`it was still loading ${when}. ${advice}`);
  } catch (error) {
    const missing = error instanceof ClientError ? error.missing : undefined;
    const advice =
      missing === undefined
        ? undefined
        : `${client.adviceOn(missing)} This is ${launch.python ?? 'its interpreter'}.`;
    const printed = lastLines(client.takeOutput());
    await client.close();
    const objection = launch.python && !(error instanceof ClientError) && objectionToPython(launch.python);
    if (objection) throw new InputError(objection);
    throw new InputError(failureText(error, advice) + (printed && `\nIt printed:\n${printed}`), {
      file: launch.entry,
    });
  }
}
