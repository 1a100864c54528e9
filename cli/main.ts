import { CommanderError } from 'commander';
import { dismissChildren } from '../machine/external/child.ts';
import { blackBox } from '../machine/process/black-box.ts';
import { ExitAttempt, endProcess } from '../machine/process/exit-guard.ts';
import { placeInModel } from '../machine/user-stack.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { divertConsole } from '../operations/loading/console.ts';
import type { Death } from '../operations/supervision/death.ts';
import {
  acceptSupervision,
  crashWith,
  standardError,
  uncaughtCause,
} from '../operations/supervision/supervised.ts';
import { LogError } from '../store/errors.ts';
import { EXIT, exitStatus } from './command.ts';
import { printJson, remark } from './output.ts';
import { commandLine } from './program.ts';

const isModels = (error: unknown): boolean => error instanceof ExitAttempt || placeInModel(error) !== '';

function report(error: unknown, args: readonly string[]): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  if (error instanceof InputError || error instanceof LogError) {
    remark(`relinear: ${error.message}`);
    const { file, line, column } = error as InputError;
    if (args.includes('--json')) printJson({ error: error.message, file, line, column });
    return EXIT.badInput;
  }
  if (isModels(error)) remark(`relinear: the model failed: ${messageOf(error)}${placeInModel(error)}`);
  else
    remark(`relinear: this is a fault in Relinear itself.\n${(error as Error)?.stack ?? messageOf(error)}`);
  return EXIT.didNotPass;
}

function finish(status: number): never {
  blackBox?.note({ status });
  return endProcess(status);
}

function handleMishaps(args: readonly string[]): void {
  // A reader such as `head` may leave early. A run still goes on to its end, since the log is its real output.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') return;
    remark(`relinear: the output could not be written: ${error.message}`);
    finish(EXIT.badInput);
  });
  process.on('uncaughtException', (error) => {
    if (!isModels(error)) finish(report(error, args));
    if (!blackBox) remark(`relinear: the model failed: ${uncaughtCause(error)}`);
    crashWith(error);
  });
  // Node would otherwise end in silence, and with a status of 0.
  process.once('beforeExit', () => {
    remark('relinear: the model is waiting for something that can never happen.');
    finish(EXIT.didNotPass);
  });
}

async function perform(args: string[], death?: Death): Promise<number> {
  if (death) return (await import('./aftermath.ts')).aftermath(death, args);
  if (args[0] === '--bridge') return (await import('./bridge/bridge.ts')).bridge(args[1]);
  if (args.includes('-AMPL')) return (await import('./ampl.ts')).amplMain(args);
  await commandLine().parseAsync(args, { from: 'user' });
  return exitStatus();
}

/** Carries out a command and ends the process. Given the `death` of the process that tried, it reports that. */
export async function main(args: string[], death?: Death): Promise<void> {
  acceptSupervision();
  handleMishaps(args);
  divertConsole();
  const status = await perform(args, death).catch((error) => report(error, args));
  await dismissChildren();
  // A model may have left a timer or a child process behind, which must not keep the command from ending.
  process.stdout.write('', () => standardError().write('', () => finish(status)));
}
