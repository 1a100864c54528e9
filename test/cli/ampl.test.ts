import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseAmplOptions } from '../../cli/ampl/options.ts';
import { commandLine } from '../command-line.ts';
import { nlText } from '../model/nl/sample.ts';
import { available, hasSharedData, sharedPath } from '../shared-data.ts';

// min (x − 3)² + (y − 3)² subject to x + y − 2 ≤ 0. Each unit added to the bound saves 4.
const NEAREST = nlText({
  variables: 2,
  objective: 'o0 o5 o1 v0 n3 n2 o5 o1 v1 n3 n2',
  rows: ['n-2'],
  nonlinear: '0 2 0',
  entries: '2 2',
  more: ['k1', '1', 'J0 2', '0 1', '1 1', 'G0 2', '0 0', '1 0'],
});
const asMaximum = (text) => text.replace('O0 0\n', 'O0 1\no16\n');

function readSol(path) {
  const [message, body] = readFileSync(path, 'utf8').split('\n\nOptions\n');
  const lines = body.trimEnd().split('\n');
  const take = (count) => lines.splice(0, count).map(Number);
  const options = take(take(1)[0]);
  const [, dualCount, , valueCount] = take(4);
  return { message, options, duals: take(dualCount), values: take(valueCount), rest: lines };
}

function solve(text, words = [], { files = {}, env = {}, stub = 'stub' } = {}) {
  const shell = commandLine({ 'stub.nl': text, ...files }, env);
  const result = shell.relinear(stub, '-AMPL', ...words);
  const sol = existsSync(shell.path('stub.sol')) ? readSol(shell.path('stub.sol')) : undefined;
  return { ...result, shell, sol };
}

const near = (...numbers) => numbers.map((number) => expect.closeTo(number, 5));

test('a solve writes values, duals and code 0, and is recorded under the names given', () => {
  const { status, stdout, sol, shell } = solve(NEAREST, ['name=first'], {
    files: { 'stub.col': 'east\nnorth\n' },
  });
  expect(status).toBe(0);
  expect(sol).toMatchObject({ options: [1, 1, 0], values: near(1, 1), duals: near(-4), rest: ['objno 0 0'] });
  expect(sol.message).toMatch(
    /objective 8\n.*local optimum.*run first.*relinear debug --store .*relinear\.db/s,
  );
  expect(stdout).toBe(`${sol.message}\n`);
  expect(shell.json('show', 'first').values.east).toBeCloseTo(1, 5);
});

test('the dual of a maximum is also the gain for each unit of the bound', () => {
  expect(solve(asMaximum(NEAREST), [], { stub: 'stub.nl' }).sol.duals).toEqual(near(4));
});

test.each([
  [200, nlText({ variables: 1, rows: ['o0 o77 v0 n1'] }), []],
  [300, nlText({ variables: 1, objective: 'v0' }), []],
  [400, NEAREST, ['maxit=1']],
  [500, nlText({ variables: 1, objective: 'o43 o1 n-1 o77 v0' }), []],
])('code %i comes with exit status 0 and no duals', (code, text, words) => {
  expect(solve(text, words)).toMatchObject({ status: 0, sol: { duals: [], rest: [`objno 0 ${code}`] } });
});

test('several starts return the best optimum, with options from the environment', () => {
  // (x² − 1)² + x/2 has its better minimum near −1, and the file starts at the other.
  const wells = nlText({
    variables: 1,
    objective: 'o0 o77 o1 o77 v0 n1 o3 v0 n2',
    more: ['x1', '0 1'],
  }).replace('b\n3', 'b\n0 -2 2');
  const { sol } = solve(wells, [], { env: { relinear_options: 'starts=8 workers 1' } });
  expect(sol.values[0]).toBeCloseTo(-1.0575, 3);
  expect(sol.message).toMatch(/Optima found: -0.51\d+ \(\d starts?\), 0.48/);
});

test.each([
  ['a missing folder', ['store=nowhere/runs.db'], {}],
  ['a file that is not a log', [], { 'relinear.db': 'Notes on the plant.' }],
])('with %s for a log, the solution still comes', (_, words, files) => {
  const { status, sol } = solve(NEAREST, words, { files });
  expect([status, sol.values]).toEqual([0, near(1, 1)]);
  expect(sol.message).toContain('This run was not recorded.');
});

test.each([
  [NEAREST, ['tolerence=1'], /Did you mean "tolerance"/],
  [NEAREST, ['rule=curvy'], /curvature/],
  [NEAREST.slice(0, -9), [], /stub\.nl:\d+: /],
  [nlText({ variables: 1, integers: '0 1 0 0 0' }), [], /"x0" is integer/],
])('bad input %# exits with 2 and removes an earlier answer', (text, words, message) => {
  const result = solve(text, words, { files: { 'stub.sol': 'An earlier answer' } });
  expect(result).toMatchObject({ status: 2, sol: undefined, stderr: expect.stringMatching(message) });
});

describe('options', () => {
  test('take every usual form, and the command line wins', () => {
    const environment = `tol = 1e-4 MaxIter 9 name="my run" rule='move-limit:step=2' seed=1`;
    expect(parseAmplOptions(['seed=2', 'store=my logs/a.db', 'time-limit', '5'], environment)).toEqual({
      tolerance: 1e-4,
      maxIterations: 9,
      name: 'my run',
      rule: 'move-limit:step=2',
      seed: 2,
      store: 'my logs/a.db',
      timeLimit: 5,
    });
  });

  test.each([
    ['starts', /starts has no value/],
    ['starts=', /starts has no value/],
    ['starts=many', /needs a number, not "many"/],
    ['constructor=1', /There is no option "constructor"/],
    ['=3', /There is no option/],
  ])('%s is refused from either place', (text, message) => {
    expect(() => parseAmplOptions([text])).toThrow(message);
    expect(() => parseAmplOptions([], text)).toThrow(message);
  });
});

const hasLibrary = () =>
  hasSharedData() && available('The AMPL Solver Library', existsSync('/usr/include/ampl-netlib-solvers'));

test.skipIf(!hasLibrary()).each(['g3 1 1 0', 'g9 0 1 0 7 20170614 0 4 0 240', 'g3 1 3 0 1e-8', 'g'])(
  'the AMPL Solver Library reads the answer to a file that opens with "%s"',
  (opening) => {
    const { shell } = solve(asMaximum(NEAREST).replace('g3 1 1 0', opening));
    const checked = spawnSync(sharedPath('tools', 'ipopt-nl'), ['check', 'stub.nl', 'stub.sol'], {
      cwd: shell.folder,
      encoding: 'utf8',
    });
    expect(JSON.parse(checked.stdout.trim().split('\n').at(-1))).toMatchObject({
      status: 'read',
      code: 0,
      objective: expect.closeTo(-8, 5),
    });
  },
);
