import { History } from '../machine/history.ts';
import type { Controls } from '../machine/session.ts';
import { InputError } from '../model/errors.ts';
import { counted } from '../model/numbers.ts';
import { lastLines } from '../model/text.ts';
import { type LoadedModel, loadModel } from '../operations/loading/models.ts';
import { startRun } from '../operations/start.ts';
import { audit } from './audit/audit.ts';
import { inScratchLog } from './check/template.ts';

/** Enough for a carry to come back, and for a pass to be made out of its turn. */
const PASSES = 3;

export interface ClientCheck {
  readonly name: 'hello' | 'passes' | 'repeats' | 'leaves';
  readonly passed: boolean;
  readonly message: string;
}

type Options = Pick<Controls, 'signal'> & { readonly timeLimit?: number };

function passesAndRepeats(loaded: LoadedModel, options: Options): Promise<ClientCheck[]> {
  return inScratchLog(async (log) => {
    const session = await startRun(log, loaded, { ...options, maxIterations: PASSES });
    await session.advance().finally(() => session.close());
    const { ending, iteration, iterations, results } = session.state;
    if (!ending || ending.status === 'failed' || ending.status === 'time-limit' || results?.lpFault) {
      const printed = lastLines(History.of(log, session.run).outputOf(iteration));
      const fault = results?.lpFault ?? ending?.message ?? 'The check was interrupted.';
      return [{ name: 'passes', passed: false, message: fault + (printed && `\nIt printed:\n${printed}`) }];
    }
    const { checks } = await audit(log, session.run, { signal: options.signal });
    const fault = checks.find(({ outcome }) => outcome === 'failed' || outcome === 'not-made');
    return [
      {
        name: 'passes',
        passed: true,
        message: `It answers ${counted(iterations, 'request')} with well-formed results.`,
      },
      {
        name: 'repeats',
        passed: !fault,
        message: fault?.message ?? 'From the files that it names, new processes give the same results.',
      },
    ];
  });
}

/** Holds a client to the protocol. It stops at the first check that fails, and records nothing. */
export async function checkClient(file: string, options: Options = {}): Promise<ClientCheck[]> {
  let loaded: LoadedModel;
  try {
    loaded = await loadModel(file, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ name: 'hello', passed: false, message: error.message }];
  }
  const { model } = loaded;
  if (!('hello' in model)) throw new InputError('this is a model, and no client of the protocol.', { file });
  const checks: ClientCheck[] = [
    { name: 'hello', passed: true, message: `It speaks version ${model.hello.protocol}.` },
    ...(await passesAndRepeats(loaded, options)),
  ];
  if (!checks.every(({ passed }) => passed)) return checks;
  const passed = await (await model.spare(true)).client.close();
  const message = passed
    ? 'It exits when the channel closes.'
    : 'It must exit when the channel closes. It had to be killed.';
  return [...checks, { name: 'leaves', passed, message }];
}
