import { randomBytes } from 'node:crypto';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { InputError } from '../../model/errors.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { checkWhole, type RunOptions, refuseUnknownOptions } from '../../operations/options.ts';
import { IN_MEMORY } from '../../store/database.ts';

const USUAL_PORT = 1977;

export interface DebuggerOptions {
  /** Paths of models that the page may start, besides the examples. */
  readonly models?: readonly string[];
  /** Fixed data for those models. */
  readonly data?: RunOptions['data'];
  /** 0 takes any free port. Default: 1977, or any free one if that is taken. */
  readonly port?: number;
  /** Default 127.0.0.1. On any address but loopback, a request needs the token that is in `url`. */
  readonly host?: string;
  /** Run the code that the log holds, even if it came from someone else. */
  readonly trust?: boolean;
}

export interface Debugger {
  /** The page's address. */
  readonly url: string;
  /** Runs that the page had going are left `interrupted`. The log stays open. */
  close(): Promise<void>;
}

function listenFault(error: unknown, host: string, port: number | undefined): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE') return new InputError(`Port ${port} is in use. Choose another with --port.`);
  if (code === 'EACCES') return new InputError(`You may not listen on port ${port}. Choose one above 1023.`);
  return syscall ? new InputError(`This machine cannot listen on "${host}" (${code}). Check --host.`) : error;
}

/** Serves the debugger's page for a log. */
export async function serveDebugger(log: Log, options: DebuggerOptions = {}): Promise<Debugger> {
  refuseUnknownOptions('serveDebugger', options, ['models', 'data', 'port', 'host', 'trust']);
  const { models = [], data, port, host = '127.0.0.1', trust = false } = options;
  const store = storeOf(log);
  checkWhole('The port', port, 0, 65_535);
  if (store.path === IN_MEMORY)
    throw new InputError('The debugger needs a log in a file, for its workers to share.');
  if (host.trim() === '') throw new InputError('The host is empty. Give an address, such as 127.0.0.1.');
  if (data !== undefined && models.length === 0)
    throw new InputError('Name the model that the data are for.');

  const [{ createDebugger }, { isLoopback }] = await Promise.all([
    import('./debugger.ts'),
    import('./http/guard.ts'),
  ]);
  const token = isLoopback(host) ? undefined : randomBytes(24).toString('base64url');
  const app = await createDebugger(store, { models: [...new Set(models)], data, trust }, { host, token });
  try {
    await app.listen({ host, port: port ?? USUAL_PORT }).catch((error) => {
      if (port !== undefined || error.code !== 'EADDRINUSE') throw error;
      return app.listen({ host, port: 0 });
    });
  } catch (error) {
    await app.close();
    throw listenFault(error, host, port);
  }
  const name = host === '0.0.0.0' || host === '::' ? hostname() : isIPv6(host) ? `[${host}]` : host;
  const query = token ? `?token=${token}` : '';
  return {
    url: `http://${name}:${(app.server.address() as AddressInfo).port}/${query}`,
    close: () => app.close(),
  };
}
