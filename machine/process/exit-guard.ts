import { AsyncLocalStorage } from 'node:async_hooks';
import { syncBuiltinESMExports } from 'node:module';
import { after, type Eventually } from '../eventually.ts';
import { placeOf } from '../user-stack.ts';
import { isListeningForCtrlC } from './ctrl-c.ts';

/** A model or a rule tried to end the process that it runs in. */
export class ExitAttempt extends Error {
  constructor(deed: string) {
    super(`it ${deed}, but a model or a rule may not end the process. To give up, throw an error`);
  }
}

/** Follows code into its timers and promises, so that the program around a model can still exit. */
const scopes = new AsyncLocalStorage<{ readonly isModel: boolean; attempt?: ExitAttempt }>();
let installed = false;

function refuseModel(call: string): void {
  const [scope, attempt] = [scopes.getStore(), new ExitAttempt(`called ${call}`)];
  if (!scope?.isModel && !placeOf(attempt)) return;
  if (scope) scope.attempt ??= attempt;
  throw attempt;
}

/** A signal that is listened for is a request, as it would be from outside. */
function endsThisProcess(pid: number, signal: string | number): boolean {
  if (signal === 0 || ![process.pid, -process.pid, 0].includes(Number(pid))) return false;
  return process.listenerCount(String(signal)) === 0 && !(signal === 'SIGINT' && isListeningForCtrlC());
}

function install(): void {
  const { exit, abort, kill } = process;
  process.exit = (...status) => {
    refuseModel(`process.exit(${status[0] ?? ''})`);
    return exit.apply(process, status);
  };
  process.abort = () => {
    refuseModel('process.abort()');
    return abort.call(process);
  };
  process.kill = (pid, signal) => {
    if (endsThisProcess(pid, signal ?? 'SIGTERM')) refuseModel('process.kill() on its own process');
    return kill.call(process, pid, signal);
  };
  syncBuiltinESMExports();
  installed = true;
}

/** Runs a model's code. An attempt to end the process throws instead, and fails the work even if it is caught. */
export function asModel<Result>(work: () => Eventually<Result>): Eventually<Result> {
  if (!installed) install();
  const scope: { isModel: true; attempt?: ExitAttempt } = { isModel: true };
  const { exitCode } = process;
  let outcome: Eventually<Result>;
  try {
    outcome = scopes.run(scope, work);
  } finally {
    if (process.exitCode !== exitCode) {
      scope.attempt ??= new ExitAttempt(`set process.exitCode to ${process.exitCode}`);
      process.exitCode = exitCode;
    }
  }
  return after(outcome, (result) => {
    if (scope.attempt) throw scope.attempt;
    return result;
  });
}

/** Runs Relinear's own code, whoever called it. A model's code that is cut short within it leaves no trace. */
export function asRelinear<Result>(work: () => Result): Result {
  return scopes.run({ isModel: false }, work);
}

/** Ends the process with this status, whatever a model has arranged for its exit. */
export function endProcess(status: number): never {
  process.on('exit', () => {
    process.exitCode = status;
  });
  return asRelinear(() => process.exit(status));
}
