import { Command } from 'commander';
import { VERSION } from '../operations/package-files.ts';
import * as audit from './commands/audit.ts';
import * as check from './commands/check.ts';
import * as checkClient from './commands/check-client.ts';
import * as compare from './commands/compare.ts';
import * as debug from './commands/debug.ts';
import * as diagnose from './commands/diagnose.ts';
import * as importing from './commands/import.ts';
import * as rules from './commands/rules.ts';
import * as run from './commands/run.ts';
import * as runs from './commands/runs.ts';
import * as show from './commands/show.ts';
import * as startOut from './commands/start-out.ts';
import * as transfer from './commands/transfer.ts';
import * as why from './commands/why.ts';

/** Every command. Each loads what is heavy only when it runs. */
export function commandLine(): Command {
  const program = new Command('relinear')
    .description('Solve nearly linear models by iterated LP, with a log you can rewind, branch and audit.')
    // Pyomo looks for "ASL" in this line.
    .version(`relinear ${VERSION} (AMPL/ASL solver protocol)`, '-v, --version')
    .addHelpText('after', '\nAs a solver for AMPL, Pyomo or JuMP:\n  relinear STUB -AMPL [key=value]...')
    .exitOverride();
  const commands = [
    run,
    debug,
    diagnose,
    compare,
    audit,
    why,
    check,
    runs,
    show,
    importing,
    transfer,
    startOut,
    rules,
    checkClient,
  ];
  for (const { register } of commands) register(program);
  return program;
}
