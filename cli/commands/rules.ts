import type { Command } from 'commander';
import { addCommand, type CommonFlags } from '../command.ts';
import { print, printJson } from '../output.ts';

export function register(program: Command): void {
  addCommand(program, 'rules', 'list the adjustment rules and their parameters').action(
    async ({ json }: CommonFlags) => {
      const [{ RULES }, { rulesText }] = await Promise.all([
        import('../../machine/rule-catalogue.ts'),
        import('../rules-text.ts'),
      ]);
      if (json)
        printJson(
          RULES.map(({ name, summary, drives, parameters }) => ({ name, summary, drives, parameters })),
        );
      else print(rulesText());
    },
  );
}
