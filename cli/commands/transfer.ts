import { once } from 'node:events';
import type { Command } from 'commander';
import { deleteRun } from '../../operations/remove.ts';
import { exportRun, type ImportedRun, importRun } from '../../operations/transfer.ts';
import { addCommand, type CommonFlags, withLog } from '../command.ts';
import { print, printJson } from '../output.ts';

function describe({ run, was, outcome }: ImportedRun): string {
  const renamed = run === was ? '' : ` as ${run}, since another run has its name`;
  if (outcome === 'present') return `${was} is already here${renamed}.`;
  return `${outcome === 'added' ? 'Imported' : 'Added the later events of'} ${was}${renamed}.`;
}

export function register(program: Command): void {
  addCommand(program, 'export <run>', 'print a run and its ancestors as JSON Lines').action(
    (run: string, flags: CommonFlags) =>
      withLog(flags, 'refuse', async (log) => {
        for (const line of exportRun(log, run))
          if (!process.stdout.write(line)) await once(process.stdout, 'drain');
      }),
  );

  addCommand(program, 'import <file>', 'add the runs of an export; "-" reads standard input').action(
    (file: string, flags: CommonFlags) =>
      withLog(flags, 'create', async (log) => {
        const imported = await importRun(log, file === '-' ? process.stdin : file);
        if (flags.json) printJson({ run: imported.at(-1)?.run, runs: imported });
        else print(imported.map(describe).join('\n'));
      }),
  );

  addCommand(program, 'delete <run...>', 'delete runs or groups; their branches stay whole').action(
    (names: string[], flags: CommonFlags) =>
      withLog(flags, 'refuse', (log) => {
        const deleted = deleteRun(log, ...names);
        if (flags.json) printJson({ deleted });
        else print(`Deleted ${deleted.join(', ')}.`);
      }),
  );
}
