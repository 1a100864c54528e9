import { expect, it } from 'vitest';
import { KIND_NAMES } from '../machine/kind-names.ts';
import { sourcesIn } from './source-files.ts';

/** Where each kind may ask for its own name. */
const FOLDERS = {
  steps: 'machine/steps/',
  algebraic: 'machine/slp/',
  external: 'machine/external/',
  trace: 'machine/trace/',
};

const SOURCES = [
  'model',
  'store',
  'machine',
  'operations',
  'analysis',
  'debugger-ui',
  'cli',
  'scripts',
  'bench',
].flatMap(sourcesIn);

function comparisonWith(kind) {
  const name = `['"\`]${kind}['"\`]`;
  const forms = [
    `[!=]==?\\s*${name}`,
    `${name}\\s*[!=]=`,
    `case ${name}`,
    `includes\\(${name}`,
    `${name}[^\\]\\n]*\\]\\.includes`,
  ];
  return new RegExp(forms.join('|'));
}

it.each([
  "model.kind === 'steps'",
  "'steps' !== rule.drives",
  "case 'steps':",
  "kinds.includes('steps')",
  "['steps', 'other'].includes(kind)",
])('takes %s for a comparison', (text) => {
  expect(text).toMatch(comparisonWith('steps'));
});

it.each(KIND_NAMES)('asks whether a model is "%s" only in the folder of that kind', (kind) => {
  expect(FOLDERS).toHaveProperty(kind);
  const asking = SOURCES.filter(
    ({ file, text }) => !file.startsWith(FOLDERS[kind]) && comparisonWith(kind).test(text),
  );
  expect(asking.map(({ file }) => file)).toEqual([]);
});
