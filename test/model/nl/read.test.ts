import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expressionCounter } from '../../../model/nl/expression.ts';
import { openNl } from '../../../model/nl/header.ts';
import { readNl } from '../../../model/nl/read.ts';
import { Segments } from '../../../model/nl/segments.ts';
import { hasSharedData, sharedPath } from '../../shared-data.ts';
import { denseJacobian } from '../algebraic/dense.ts';
import { EVERY_SEGMENT, everySegmentInBinary, nlText } from './sample.ts';

const at = (...values) => Float64Array.from(values);

test.each([
  ['text', EVERY_SEGMENT],
  ['text with comments, blank lines and Windows line ends', EVERY_SEGMENT.replaceAll('\n', '\t# é\r\n\r\n')],
  ['UTF-16', Buffer.from(`\uFEFF${EVERY_SEGMENT}`, 'utf16le')],
  ['little-endian binary', everySegmentInBinary(true)],
  ['big-endian binary', everySegmentInBinary(false)],
])('every kind of segment is read from %s', (_, contents) => {
  const problem = readNl(contents, 'all.nl');
  expect(problem).toMatchObject({
    sense: 'max',
    variableNames: ['x0', 'x1', 'x2', 'x3'],
    start: at(2, 0, -0.25, 0),
    lower: at(0, -Infinity, -Infinity, 1),
    upper: at(4, Infinity, 10, Infinity),
    integer: Uint8Array.of(0, 0, 0, 1),
    rowLower: at(-1, -Infinity, 3, -Infinity, 6),
    rowUpper: at(1, 8, Infinity, Infinity, 6),
    nonlinearRow: Uint8Array.of(1, 1, 0, 0, 0),
  });
  const point = at(2, 0, 3, 4);
  expect(problem.evaluate(point)).toEqual({ objective: 11, rows: at(12, 70_003, -1, 10, 8 + 1.5e-7) });
  expect(denseJacobian(problem, point).slice(0, 2)).toEqual([
    [0, 5, 4, 0],
    [2.5, 1, 0, 0],
  ]);
});

test('a file with no objective asks for a feasible point', () => {
  const text = nlText({ variables: 1, rows: ['v0'] })
    .replace('1 1 1 0 0', '1 1 0 0 0')
    .replace('O0 0\nn0\n', '');
  expect(readNl(text, 'a.nl').differentiate(at(3))).toMatchObject({ objective: 0, gradient: at(0) });
});

test.each([
  ['o22 v0 n2', [1, 0, 0]],
  ['o23 v0 n2', [1, 1, 0]],
  ['o24 v0 n2', [0, 1, 0]],
  ['o28 v0 n2', [0, 1, 1]],
  ['o29 v0 n2', [0, 0, 1]],
  ['o30 v0 n2', [1, 0, 1]],
  ['o34 o22 v0 n2', [0, 1, 1]],
  ['o20 o22 v0 n2 o29 v0 n2', [1, 0, 1]],
  ['o21 o23 v0 n2 o28 v0 n2', [0, 1, 0]],
  ['o70 3 n1 o29 v0 n1 o22 v0 n3', [0, 1, 0]],
  ['o71 3 n0 o24 v0 n1 o24 v0 n3', [1, 0, 1]],
  ['o72 o22 v0 n2 n0 o22 v0 n3', [0, 1, 0]],
  ['o73 o22 v0 n2 o22 v0 n3', [1, 0, 1]],
])('the condition %s holds where it should at 1, 2 and 3', (condition, expected) => {
  const problem = readNl(nlText({ variables: 1, objective: `o35 ${condition} n1 n0` }), 'a.nl');
  expect([1, 2, 3].map((x) => problem.evaluate(at(x)).objective)).toEqual(expected);
  expect(problem.hasKinks).toBe(true);
});

test('a piecewise-linear term passes through 0 with its slopes', () => {
  const problem = readNl(nlText({ variables: 1, objective: 'o64 3 n-1 n-2 n0.5 n1 n3 v0' }), 'a.nl');
  expect([-4, -2, 0, 1, 2].map((x) => problem.evaluate(at(x)).objective)).toEqual([1, -1, 0, 0.5, 3.5]);
});

describe('integer variables', () => {
  const flags = (text) => readNl(text, 'a.nl').integer.join('');

  test.each([
    ['rows before objectives', '4 7 2', '1 1 1 1 2', '0101011011'],
    ['objectives before rows', '7 4 2', '1 1 1 2 1', '0101011011'],
    ['linear alone', '0 0 0', '2 1 0 0 0', '0000000111'],
  ])('end each group, with %s', (_, nonlinear, integers, expected) => {
    expect(flags(nlText({ variables: 10, nonlinear, integers }))).toBe(expected);
  });

  test('are refused where their place depends on an unknown writer', () => {
    const text = nlText({ variables: 10, nonlinear: '4 5 2', integers: '0 0 0 0 1' });
    expect(() => flags(text.replace(' # problem sample', ''))).toThrow(/a.nl:7: Writers .* disagree/);
  });
});

describe('names', () => {
  const read = (names) => readNl(nlText({ variables: 2, rows: ['v0'] }), 'plant.nl', names);

  test('come from .col and .row files, less the objective', () => {
    const problem = read({ columns: "flow['a b']\r\n__proto__\r\n", rows: Buffer.from('cap\nprofit') });
    expect(problem).toMatchObject({ variableNames: ["flow['a b']", '__proto__'], rowNames: ['cap'] });
  });

  test.each([
    ['', ['x0', 'x1']],
    ['\n', ['x0', 'x1']],
    [' \r\n\t\r\n\r\n', ['x0', 'x1']],
    [Buffer.from('\uFEFF'), ['x0', 'x1']],
    [Buffer.from('\uFEFFa\r\nb\r\n\r\n'), ['a', 'b']],
    [Buffer.from('\uFEFFa\r\nb', 'utf16le'), ['a', 'b']],
    ['a\rb\r', ['a', 'b']],
    ['\nb\n', ['x0', 'b']],
    ['a\n\n', ['a', 'x1']],
    ['\nx0\n', ['x0_', 'x0']],
  ])('are numbers where the file %j gives none', (columns, variableNames) => {
    expect(read({ columns, rows: '' })).toMatchObject({ variableNames, rowNames: ['c0'] });
  });

  test('of objectives and defined variables are never taken for others', () => {
    expect(read({ rows: '\nprofit\n' }).rowNames).toEqual(['c0']);
    const text = nlText({ variables: 1, defined: ['o44 v0'], objective: 'v1' });
    expect(readNl(text, 'a.nl', { columns: 'x\ngrowth\n' }).variableNames).toEqual(['x']);
  });

  test.each([
    [{ columns: 'x\n' }, /plant.col:1: The model needs 2 names, but this file has 1/],
    [{ columns: 'x\ny\nz\n' }, /plant.col:3: .* has more/],
    [{ columns: 'x\nx\n' }, /plant.col:2: The name "x" appears twice, first on line 1/],
    [{ columns: 'x\n\ny\n' }, /plant.col:3: .* has more/],
  ])('that do not fit are refused: %j', (names, message) => {
    expect(() => read(names)).toThrow(message);
  });
});

describe.skipIf(!hasSharedData())('public files', () => {
  test('all are read, with the size and sense that their index gives', () => {
    const index = readFileSync(sharedPath('data', 'nl', 'reference.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1);
    expect(index.length).toBe(readdirSync(sharedPath('data', 'nl')).length - 1);
    for (const [name, variables, rows, , sense] of index.map((line) => line.split(','))) {
      const problem = readNl(readFileSync(sharedPath('data', 'nl', `${name}.nl`)), name);
      expect([name, problem.start.length, problem.rowNames.length, problem.sense]).toEqual([
        name,
        Number(variables),
        Number(rows),
        sense === 'max' ? 'max' : 'min',
      ]);
    }
  }, 60_000);
});

test.each([
  ['text', EVERY_SEGMENT],
  ['binary', everySegmentInBinary()],
])('counting the expressions of a %s file passes over each exactly', (_, contents) => {
  const { header, scanner } = openNl(contents, 'all.nl');
  expect(new Segments(header, scanner, expressionCounter()).start).toEqual(at(2, NaN, -0.25, NaN));
});
