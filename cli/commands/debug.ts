import { once } from 'node:events';
import type { Command } from 'commander';
import { findRun } from '../../machine/history.ts';
import type { EventLog } from '../../store/event-log.ts';
import { addCommand, type CommonFlags, withLog } from '../command.ts';
import { number, withDataFlag, withTrustFlag } from '../flags.ts';
import { interruptibly } from '../interrupt.ts';
import { print, printJson, remark, table } from '../output.ts';

interface DebugFlags extends CommonFlags {
  readonly port?: number;
  readonly host?: string;
  readonly open: boolean;
  readonly run?: string;
  readonly demo?: boolean;
  readonly data?: readonly string[];
  readonly trust?: boolean;
}

/** Returns the run to open on. */
async function showDemo(log: EventLog): Promise<string | undefined> {
  const { addDemo } = await import('../../debugger-ui/server/demo.ts');
  const runs = await addDemo(log);
  const rows = runs.map(({ run, status, iterations, objective, rule }) => [
    run,
    status,
    iterations,
    objective,
    rule,
  ]);
  remark(`${table([['run', 'status', 'iterations', 'objective', 'rule'], ...rows])}\n`);
  return runs[0]?.run;
}

async function debug(log: EventLog, models: string[], flags: DebugFlags): Promise<void> {
  const { port, host, data, trust } = flags;
  const first = flags.demo ? await showDemo(log) : undefined;
  const run = flags.run === undefined ? first : findRun(log, flags.run).name;
  await interruptibly(async ({ signal }) => {
    const stopped = once(signal, 'abort');
    const { serveDebugger } = await import('../../debugger-ui/server/serve.ts');
    const server = await serveDebugger(log, { models, port, host, data, trust });
    const url = run === undefined ? server.url : `${server.url}#${new URLSearchParams({ run })}`;
    if (flags.json) printJson({ url, store: log.path });
    else print(url);
    remark(`The debugger is showing ${log.path}. Ctrl-C stops it.`);
    if (flags.open) (await import('../browser.ts')).openInBrowser(url);
    await stopped;
    await server.close();
  });
}

export function register(program: Command): void {
  const command = addCommand(
    program,
    'debug [models...]',
    'open the debugger; the page can start the models named',
  )
    .option('--run <run>', 'open on this run')
    .option('--demo', 'first add a few example runs and branches, unless the log has them')
    .option('--port <n>', '0 takes any free one (default: 1977, or any free one)', number)
    .option('--host <address>', 'to listen on; any but loopback needs the token in the printed address')
    .option('--no-open', 'print the address, and open no browser');
  withTrustFlag(withDataFlag(command)).action((models: string[], flags: DebugFlags) =>
    withLog(flags, flags.run === undefined || flags.demo ? 'create' : 'refuse', (log) =>
      debug(log, models, flags),
    ),
  );
}
