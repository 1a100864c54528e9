import { Command } from 'commander';
import { VERSION } from '../machine/package-files.ts';
import * as analysis from './commands/analysis.ts';
import * as debug from './commands/debug.ts';
import * as rules from './commands/rules.ts';
import * as run from './commands/run.ts';
import * as runs from './commands/runs.ts';
import * as show from './commands/show.ts';
import * as startOut from './commands/start-out.ts';
import * as transfer from './commands/transfer.ts';

/** Every command. Each loads what is heavy only when it runs. */
export function commandLine(): Command {
  const program = new Command('relinear')
    .description('Solve nearly linear models by iterated LP, with a log you can rewind, branch and audit.')
    // Pyomo looks for "ASL" in this line.
    .version(`relinear ${VERSION} (AMPL/ASL solver protocol)`, '-v, --version')
    .addHelpText('after', '\nAs a solver for AMPL, Pyomo or JuMP:\n  relinear STUB -AMPL [key=value]...')
    .exitOverride();
  for (const { register } of [run, debug, analysis, runs, show, transfer, startOut, rules]) register(program);
  return program;
}
