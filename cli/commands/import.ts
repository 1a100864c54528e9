import { buffer } from 'node:stream/consumers';
import { type Command, Option } from 'commander';
import { InputError } from '../../model/errors.ts';
import { kindOfFile } from '../../operations/import/sniff.ts';
import type { TraceOptions } from '../../operations/import/trace.ts';
import { type ImportedRun, importRun, importTrace } from '../../operations/transfer.ts';
import type { EventLog } from '../../store/event-log.ts';
import { addCommand, type CommonFlags, withLog } from '../command.ts';
import { number, repeated, splitAssignment } from '../flags.ts';
import { print, printJson } from '../output.ts';
import { traceText } from '../trace-text.ts';

interface TableFlags extends Omit<TraceOptions, 'variables' | 'targets'> {
  readonly variable?: readonly string[];
  readonly target?: readonly string[];
}

function describe({ run, was, outcome }: ImportedRun): string {
  const renamed = run === was ? '' : ` as ${run}, since another run has its name`;
  if (outcome === 'present') return `${was} is already here${renamed}.`;
  return `${outcome === 'added' ? 'Imported' : 'Added the later events of'} ${was}${renamed}.`;
}

async function addExport(log: EventLog, file: string, json?: boolean): Promise<void> {
  const imported = await importRun(log, file === '-' ? process.stdin : file);
  if (json) printJson({ run: imported.at(-1)?.run, runs: imported });
  else print(imported.map(describe).join('\n'));
}

async function addTable(log: EventLog, file: string, flags: TableFlags, json?: boolean): Promise<void> {
  const { variable: variables, target, ...others } = flags;
  const targets = target && Object.fromEntries(target.map((text) => splitAssignment('--target', text)));
  const from = file === '-' ? await buffer(process.stdin) : file;
  const imported = await importTrace(log, from, { ...others, variables, targets });
  if (json) printJson(imported);
  else print(traceText(log, imported));
}

export function register(program: Command): void {
  addCommand(
    program,
    'import <file>',
    'add the runs of an export, or a table of iterations; "-" reads standard input',
  )
    .option('--name <name>', 'of the run that a table becomes')
    .option('--tolerance <t>', "of the loop's own test (default: 1e-6)", number)
    .option('--iteration <column>', 'the column that counts the iterations, or none')
    .option('--variable <column>', 'an iterative variable (repeatable)', repeated)
    .option('--target <variable=column>', "the column of a variable's target (repeatable)", repeated)
    .option('--objective <column>', 'the objective, or none')
    .option('--gap <column>', 'what the loop tests, which is 0 at the answer, or none')
    .addOption(new Option('--missing <value>', 'what an empty cell stands for').choices(['zero', 'previous']))
    .addOption(new Option('--decimal <mark>', 'where 1,234 could be either').choices(['point', 'comma']))
    .option('--sheet <name>', 'of a workbook that has several')
    .action((file: string, { store, json, ...table }: CommonFlags & TableFlags) => {
      const [flag] = Object.keys(table);
      const kind = kindOfFile(file) ?? (flag ? 'table' : 'export');
      if (kind === 'export' && flag)
        throw new InputError(`--${flag} is for a table of iterations, and this is an export.`, { file });
      return withLog({ store }, 'create', (log) =>
        kind === 'export' ? addExport(log, file, json) : addTable(log, file, table, json),
      );
    });
}
