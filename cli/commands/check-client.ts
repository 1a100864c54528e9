import type { Command } from 'commander';
import { setPassed } from '../command.ts';
import { number, withPythonFlag } from '../flags.ts';
import { interruptibly } from '../interrupt.ts';
import { print, printJson, table } from '../output.ts';

const USUAL_SECONDS = 60;

export function register(program: Command): void {
  withPythonFlag(program.command('check-client <file>'))
    .description('check that a program speaks the protocol for loops')
    .option('--time-limit <seconds>', 'for its passes together', number, USUAL_SECONDS)
    .option('--json', 'print the result as JSON')
    .action(async (file: string, { timeLimit, json }: { timeLimit: number; json?: boolean }) => {
      const { checkClient } = await import('../../analysis/check-client.ts');
      const checks = await interruptibly(({ signal }) => checkClient(file, { signal, timeLimit }));
      const ok = checks.every(({ passed }) => passed);
      setPassed(ok);
      if (json) return printJson({ ok, checks });
      const rows = checks.flatMap(({ name, passed, message }) =>
        message
          .split('\n')
          .map((line, k) => (k > 0 ? ['', '', line] : [name, passed ? 'passed' : 'FAILED', line])),
      );
      print(table(rows));
    });
}
