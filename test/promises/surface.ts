import * as library from 'relinear';
import { KEYWORDS } from '../../cli/ampl/options.ts';
import { commandLine } from '../../cli/program.ts';
import { RULES } from '../../machine/rule-catalogue.ts';
import { SOLVER_NAMES } from '../../machine/solvers/catalogue.ts';
import { commandSurface } from './surface-commands.ts';
import { pythonSurface } from './surface-python.ts';
import { routeSurface } from './surface-routes.ts';
import { typeSurface } from './surface-types.ts';

const withParts = (name, parts) => [name, ...parts.map((part) => `${name} ${part}`)];

/** Every name that a user's program can depend on. */
export async function surface() {
  const all = {
    exports: Object.keys(library),
    ...typeSurface(Object.keys(library)),
    commands: commandLine().commands.flatMap((command) =>
      withParts(
        command.name(),
        command.options.map(({ long }) => long),
      ),
    ),
    amplOptions: Object.values(KEYWORDS).flat(),
    rules: RULES.flatMap(({ name, parameters }) => withParts(name, Object.keys(parameters))),
    solvers: SOLVER_NAMES,
    examples: library.examples().map(({ name }) => name),
    python: pythonSurface(),
    ...(await routeSurface()),
    ...(await commandSurface()),
  };
  return Object.fromEntries(Object.entries(all).map(([kind, names]) => [kind, [...new Set(names)].sort()]));
}
