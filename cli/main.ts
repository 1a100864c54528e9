#!/usr/bin/env node
import { CommanderError } from 'commander';
import { dismissChildren } from '../machine/external/child.ts';
import { placeInModel } from '../machine/user-stack.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { divertConsole } from '../operations/loading/console.ts';
import { LogError } from '../store/errors.ts';
import { EXIT } from './command.ts';
import { printJson, remark } from './output.ts';
import { commandLine } from './program.ts';

const args = process.argv.slice(2);

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
  if (!(error instanceof InputError || error instanceof LogError)) {
    remark(`relinear: this is a fault in Relinear itself.\n${(error as Error)?.stack ?? messageOf(error)}`);
    return EXIT.didNotPass;
  }
  remark(`relinear: ${error.message}`);
  const { file, line, column } = error as InputError;
  if (args.includes('--json')) printJson({ error: error.message, file, line, column });
  return EXIT.badInput;
}

// A reader such as `head` may leave early. A run still goes on to its end, since the log is its real output.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') return;
  remark(`relinear: the output could not be written: ${error.message}`);
  process.exit(EXIT.badInput);
});

process.on('uncaughtException', (error) => {
  const place = placeInModel(error);
  if (place) remark(`relinear: the model failed outside its steps${place}: ${messageOf(error)}`);
  process.exit(place ? EXIT.didNotPass : report(error));
});

async function perform(): Promise<void> {
  try {
    if (args.includes('-AMPL')) process.exitCode = await (await import('./ampl.ts')).amplMain(args);
    else await commandLine().parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
  await dismissChildren();
  // A model may have left a timer or a child process behind, which must not keep the command from ending.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

// Node would otherwise end in silence, and with a status of 0.
process.once('beforeExit', () => {
  remark('relinear: the model is waiting for something that can never happen.');
  process.exit(EXIT.didNotPass);
});
divertConsole();
void perform();
