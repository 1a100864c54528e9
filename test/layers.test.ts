import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const MAY_IMPORT = {
  model: [],
  store: [],
  machine: ['model', 'store'],
  operations: ['model', 'store', 'machine'],
  analysis: ['model', 'store', 'machine', 'operations'],
  'debugger-ui': ['model', 'store', 'machine', 'operations', 'analysis'],
  cli: ['model', 'store', 'machine', 'operations', 'analysis', 'debugger-ui'],
  // They are written as a user would write them, against the package's name.
  examples: [],
};

function importsOf(layer) {
  const files = readdirSync(layer, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return files.flatMap((name) => {
    const file = join(layer, name);
    const found = readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )'(\.[^']*\.tsx?)'/g);
    return Array.from(found, ([, path]) => ({ file, target: join(dirname(file), path) }));
  });
}

it.each(Object.entries(MAY_IMPORT))('%s imports only from itself and %j', (layer, allowed) => {
  const imports = importsOf(layer);
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ target }) => ![layer, ...allowed].includes(target.split(/[\\/]/)[0]))).toEqual([]);
});
