#!/usr/bin/env node
// The `relinear` command. It is kept small, since it may only hand the work to a process that it supervises.
import { createRequire } from 'node:module';
import { SUPERVISOR_VARIABLE } from '../operations/supervision/channels.ts';

/** The commands that run a user's code. The rest, and -AMPL, are spared the start of a second process. */
const RUN_MODELS = ['run', 'resume', 'branch', 'audit', 'check', 'compare', 'diagnose'];
const REQUESTS_TO_STOP = ['SIGINT', 'SIGTERM'] as const;

const args = process.argv.slice(2);
const commandLine = (): typeof import('./main.ts') => createRequire(import.meta.url)('./command-line.cjs');

async function superviseCommand(): Promise<void> {
  const { supervise } = await import('../operations/supervision/supervise.ts');
  const { child, ended } = supervise('command', [...process.execArgv, ...process.argv.slice(1)]);
  let request: NodeJS.Signals | undefined;
  const passOn = (signal: NodeJS.Signals): void => {
    request = signal;
    // Only SIGINT can cut a step short. On Windows it would kill, and the console has told the child already.
    if (process.platform !== 'win32') child.kill('SIGINT');
  };
  for (const signal of REQUESTS_TO_STOP) process.on(signal, passOn);
  // Whoever reads it may leave early.
  process.stderr.on('error', () => {});
  const end = await ended;
  for (const signal of REQUESTS_TO_STOP) process.off(signal, passOn);
  if (typeof end === 'number') process.exitCode = end;
  else if (request) process.kill(process.pid, request);
  else await commandLine().main(args, end);
}

// Someone who steps through a model wants it in the process that the inspector is attached to.
const isInspected = process.execArgv.some((flag) => flag.startsWith('--inspect'));
const needsSupervisor = RUN_MODELS.includes(args[0]) && !args.includes('-AMPL') && !isInspected;
void (needsSupervisor && !process.env[SUPERVISOR_VARIABLE] ? superviseCommand() : commandLine().main(args));
