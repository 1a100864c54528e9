import { constants, copyFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../model/errors.ts';
import { commandText } from '../../operations/command-text.ts';
import { isModulePath } from '../../operations/loading/compile.ts';
import { examples } from '../../operations/loading/examples.ts';
import { packageFile } from '../../operations/package-files.ts';
import { addCommand, type CommonFlags } from '../command.ts';
import { print, printJson, table } from '../output.ts';

function writeStarter(file: string): void {
  if (!isModulePath(file)) throw new InputError('name a .ts or .js file to write the model to.', { file });
  try {
    mkdirSync(dirname(file), { recursive: true });
    copyFileSync(packageFile('examples', 'starter', 'model.ts'), file, constants.COPYFILE_EXCL);
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new InputError(
      exists ? 'this file exists, and was left as it is. Name another.' : messageOf(error),
      { file },
    );
  }
}

export function register(program: Command): void {
  addCommand(program, 'init [file]', 'write a small model to start from (default: model.ts)').action(
    (file: string | undefined = 'model.ts', flags: CommonFlags) => {
      writeStarter(file);
      if (flags.json) printJson({ file });
      else print(`Wrote ${file}. To solve it: ${commandText({ path: flags.store }, 'run', file)}`);
    },
  );

  addCommand(program, 'examples', 'list the built-in models').action(({ json }: CommonFlags) => {
    if (json) printJson(examples());
    else
      print(
        `${table(examples().map(({ name, summary }) => [name, summary]))}\n\nTheir source is in ${packageFile('examples')}.`,
      );
  });
}
