import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from 'relinear';
import { KEYWORDS } from '../../cli/ampl/options.ts';
import { commandLine } from '../../cli/program.ts';
import { RULES } from '../../machine/rule-catalogue.ts';
import { SOLVER_NAMES } from '../../machine/solvers/catalogue.ts';
import { scratchFolder } from '../command-line.ts';

/** Types leave no trace at run time, so they are read from the lists of exports. */
function typesIn(file) {
  const statements = readFileSync(file, 'utf8').matchAll(/^export (type )?(?:\{([^}]*)\}|\* from '(.*)')/gm);
  return [...statements].flatMap(([, allTypes, names, from]) =>
    from
      ? typesIn(join(dirname(file), from))
      : names
          .split(',')
          .map((name) => name.trim())
          .filter((name) => name && (allTypes || name.startsWith('type ')))
          .map((name) => name.split(' ').at(-1)),
  );
}

async function routes() {
  const log = library.openLog(join(scratchFolder(), 'log.db'));
  const server = await library.serveDebugger(log, { port: 0 });
  try {
    const { paths } = await (await fetch(new URL('api/openapi.json', server.url))).json();
    return Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, { parameters = [], requestBody }]) => {
        const body = requestBody?.content['application/json'].schema.properties ?? {};
        return withParts(`${method.toUpperCase()} ${path}`, [
          ...parameters.map(({ name }) => name),
          ...Object.keys(body),
        ]);
      }),
    );
  } finally {
    await server.close();
    log.close();
  }
}

const withParts = (name, parts) => [name, ...parts.map((part) => `${name} ${part}`)];

/** Every name that a user's program can depend on. */
export async function surface() {
  return {
    exports: Object.keys(library),
    types: typesIn('index.ts'),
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
    routes: await routes(),
  };
}
