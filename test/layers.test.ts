import { expect, it } from 'vitest';
import { importsIn, sourcesIn } from './source-files.ts';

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

/** Each part of machine/ may import from those before it. Files that are not named here make up the loop. */
const MACHINE = [
  ['eventually.ts', 'user-stack.ts'],
  ['process'],
  ['kind-names.ts', 'linalg', 'random.ts', 'watchdog.ts'],
  ['rules', 'solvers'],
  ['the loop'],
  ['iterative'],
  ['external', 'slp', 'steps', 'trace'],
  ['kinds.ts', 'rule-catalogue.ts'],
];

it.each(Object.entries(MAY_IMPORT))('%s imports only from itself and %j', (layer, allowed) => {
  const imports = importsIn(layer);
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ target }) => ![layer, ...allowed].includes(target.split('/')[0]))).toEqual([]);
});

function partOf(file) {
  const [, name] = file.split('/');
  return name.endsWith('.ts') && !MACHINE.flat().includes(name) ? 'the loop' : name;
}

const levelOf = (file) => MACHINE.findIndex((parts) => parts.includes(partOf(file)));

it('has a place for every folder of machine/', () => {
  expect(
    sourcesIn('machine')
      .map(({ file }) => file)
      .filter((file) => levelOf(file) < 0),
  ).toEqual([]);
});

it('imports in one direction inside machine/', () => {
  const crossing = importsIn('machine').filter(
    ({ file, target }) => target.startsWith('machine/') && partOf(file) !== partOf(target),
  );
  expect(crossing.length).toBeGreaterThan(0);
  expect(crossing.filter(({ file, target }) => levelOf(target) >= levelOf(file))).toEqual([]);
});

function circlesIn(imports) {
  const circles = [];
  const finished = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!finished.has(file)) {
      for (const each of imports) if (each.file === file) visit(each.target, [...path, file]);
      finished.add(file);
    }
  };
  for (const { file } of imports) visit(file, []);
  return circles;
}

it('finds a circle, and takes no diamond for one', () => {
  const imports = (...pairs) => pairs.map(([file, target]) => ({ file, target }));
  expect(circlesIn(imports('ab', 'bc', 'cd', 'db'))).toEqual(['b → c → d → b']);
  expect(circlesIn(imports('ab', 'ac', 'bd', 'cd'))).toEqual([]);
});

it('has no circle of imports', () => {
  expect(circlesIn([...Object.keys(MAY_IMPORT), 'bench', 'scripts'].flatMap(importsIn))).toEqual([]);
});
