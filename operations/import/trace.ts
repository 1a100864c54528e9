import { basename } from 'node:path';
import type { RunStarted } from '../../machine/events.ts';
import { evolve } from '../../machine/evolve.ts';
import { findRun } from '../../machine/history.ts';
import { Recorder } from '../../machine/recorder.ts';
import { NO_SOLVER } from '../../machine/solvers/none.ts';
import { eventsOf } from '../../machine/trace/passes.ts';
import { readBytes } from '../../model/data/files.ts';
import { InputError } from '../../model/errors.ts';
import type { TableOptions } from '../../model/trace/options.ts';
import { type Reading, readTrace } from '../../model/trace/trace.ts';
import { encode } from '../../store/codec.ts';
import type { EventLog } from '../../store/event-log.ts';
import { stemOf } from '../loading/models.ts';
import { givenSettings, refuseUnknownOptions } from '../options.ts';
import { VERSION } from '../package-files.ts';
import { type RunResult, resultOf } from '../result.ts';

export interface TraceOptions extends TableOptions {
  /** Of the run. Default: the file's, with a number. */
  readonly name?: string;
  /** How near its target each variable must be, and each gap to 0, for the loop to have converged. Default 1e-6. */
  readonly tolerance?: number;
}

export interface ImportedTrace extends RunResult {
  readonly reading: Reading;
}

const CHOICES = { missing: ['zero', 'previous'], decimal: ['point', 'comma'] } as const;
const OPTIONS = [
  'name',
  'tolerance',
  'sheet',
  'iteration',
  'variables',
  'targets',
  'objective',
  'gap',
  ...Object.keys(CHOICES),
];

function checkOptions(options: TraceOptions): void {
  refuseUnknownOptions('importTrace', options, OPTIONS);
  for (const [option, choices] of Object.entries(CHOICES)) {
    const given = options[option as keyof typeof CHOICES];
    if (given !== undefined && !(choices as readonly string[]).includes(given))
      throw new InputError(`The option "${option}" must be ${choices.join(' or ')}, not ${given}.`);
  }
  if (options.variables !== undefined && !Array.isArray(options.variables))
    throw new InputError('The option "variables" must be a list of names.');
}

export async function recordTrace(
  log: EventLog,
  from: string | Uint8Array,
  options: TraceOptions,
): Promise<ImportedTrace> {
  checkOptions(options);
  const { name, tolerance } = options;
  const settings = givenSettings({ name, tolerance });
  const [file, bytes] =
    typeof from === 'string' ? [from, await readBytes(from)] : ['table', Buffer.from(from)];
  const trace = await readTrace(bytes, file, options);
  const entry = basename(file);
  const started: RunStarted = {
    type: 'run.started',
    iteration: 0,
    model: {
      name: entry,
      kind: 'trace',
      source: { format: 'table', entry, files: { [entry]: new Uint8Array(bytes) } },
    },
    settings: {
      rule: { name: 'imported', parameters: {} },
      solver: NO_SOLVER,
      maxIterations: trace.passes.length + (trace.breakdown?.iterative ? 1 : 0),
      seed: 0,
      ...settings,
    },
    versions: { relinear: VERSION },
    input: encode({}),
    dataFiles: {},
    set: { data: {}, iterative: {} },
  };
  const events = [...eventsOf(trace, tolerance)];
  const recorder = Recorder.create(
    log,
    { name: name ?? { stem: stemOf(started.model) } },
    started,
    evolve(undefined, started),
  );
  for (const event of events) recorder.record(event, evolve(recorder.state, event), 0);
  recorder.commit('paused');
  return { ...resultOf(log, findRun(log, recorder.writer.run.name), recorder.state), reading: trace.reading };
}
