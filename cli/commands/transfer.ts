import type { Command } from 'commander';
import { deleteRun } from '../../operations/remove.ts';
import { exportRun } from '../../operations/transfer.ts';
import { addCommand, type CommonFlags, withLog } from '../command.ts';
import { print, printJson } from '../output.ts';

/** False once the output is closed, as when a reader such as `head` has left. */
const written = (text: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));

export function register(program: Command): void {
  addCommand(program, 'export <run>', 'print a run and its ancestors as JSON Lines').action(
    (run: string, flags: CommonFlags) =>
      withLog(flags, 'refuse', async (log) => {
        for (const line of exportRun(log, run)) if (!(await written(line))) return;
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
