// What the Python package calls. One process takes one call. It is no public interface: both ends change together.
import { helloIn } from '../../machine/external/protocol.ts';
import { unmarked } from '../../machine/external/wire.ts';
import { InputError } from '../../model/errors.ts';
import { lendLoop, type Offer } from '../../operations/loading/caller-loop.ts';
import { LogError } from '../../store/errors.ts';
import { EXIT, withLog } from '../command.ts';
import { interruptibly } from '../interrupt.ts';
import { CALLS, type Request } from './calls.ts';
import { CallerClient, Link } from './link.ts';

/** Raise it with `_VERSION` in the Python package, whenever one end would misread the other's last version. */
const BRIDGE_VERSION = '1';

async function answer(link: Link): Promise<unknown> {
  const { call, store, offer, ...request } = unmarked(JSON.parse(await link.line())) as Request & {
    readonly call: keyof typeof CALLS;
    readonly store: string;
    readonly offer?: Offer;
  };
  const loop = offer && { offer, hello: await greeting(link, offer), client: new CallerClient(link) };
  if (loop) lendLoop(loop);
  return withLog({ store }, call === 'run' ? 'create' : 'refuse', (log) =>
    interruptibly(({ signal, onInterrupt }) => {
      const controls = { signal: AbortSignal.any([signal, link.signal]), onInterrupt };
      return CALLS[call]({ ...request, log, link, loop, controls }) as Promise<unknown>;
    }),
  );
}

async function greeting(link: Link, { name }: Offer): Promise<ReturnType<typeof helloIn>> {
  const line = await link.line();
  try {
    return helloIn(line);
  } catch (error) {
    throw new InputError((error as Error).message, { file: name });
  }
}

export async function bridge(version: string | undefined): Promise<number> {
  // The caller takes silence for a version that does not fit, as it must from a release that had no bridge.
  if (version !== BRIDGE_VERSION) return EXIT.badInput;
  const link = new Link();
  link.sendValue('ready', null);
  try {
    link.sendValue('result', await answer(link));
    return EXIT.passed;
  } catch (error) {
    if (link.signal.aborted) return EXIT.didNotPass;
    if (!(error instanceof InputError || error instanceof LogError)) throw error;
    link.sendValue('error', error.message);
    return EXIT.badInput;
  }
}
