import type { Command } from 'commander';
import { addCommand, type CommonFlags } from '../command.ts';
import { print, printJson, table } from '../output.ts';

async function printOptions(json?: boolean): Promise<void> {
  const options = (await import('../../machine/slp/parameters.ts')).listOptions();
  if (json) return printJson(options);
  print(
    table([['option', 'default', 'reason'], ...options.map((option) => Object.values(option).map(String))]),
  );
  print('\nSet them as in --rule curvature:tune=radius.widening=4,plateau.moves=2');
}

export function register(program: Command): void {
  addCommand(program, 'rules', 'list the adjustment rules and their parameters')
    .option('--options', 'list the options of the method for algebraic models')
    .action(async ({ json, options }: CommonFlags & { readonly options?: boolean }) => {
      if (options) return printOptions(json);
      const [{ RULES }, { rulesText }] = await Promise.all([
        import('../../machine/rule-catalogue.ts'),
        import('../rules-text.ts'),
      ]);
      if (json)
        printJson(
          RULES.map(({ name, summary, drives, parameters }) => ({ name, summary, drives, parameters })),
        );
      else print(rulesText());
    });
}
