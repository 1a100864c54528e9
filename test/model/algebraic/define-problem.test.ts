import { expect, test } from 'vitest';
import { defineProblem } from '../../../model/algebraic/index.ts';
import { denseJacobian } from './dense.ts';

const at = (...values) => Float64Array.from(values);
const compile = (formulate, data = {}) => defineProblem({ data, formulate }).definition.compile(data);

test('variables are named by their keys, and take options from them', () => {
  const problem = compile((_, { variable, variables }) => {
    variable('free');
    variables('stock', 2, (month) => ({ lower: 0, start: 10 * month }));
    variables('made', ['__proto__'], { integer: true });
    variables('flow', [['a', 'b'], 1], (from, month) => ({ upper: from === 'a' ? month : 7 }));
    variables('none', []);
  });
  expect(problem).toMatchObject({
    variableNames: ['free', 'stock[0]', 'stock[1]', 'made[__proto__]', 'flow[a][0]', 'flow[b][0]'],
    lower: at(-Infinity, 0, 0, -Infinity, -Infinity, -Infinity),
    upper: at(Infinity, Infinity, Infinity, Infinity, 0, 7),
    start: at(0, 0, 10, 0, 0, 0),
    integer: Uint8Array.of(0, 0, 0, 1, 0, 0),
  });
});

test('a number on the right is the bound, and an expression moves to the left', () => {
  const problem = compile(
    ({ data }, { variables, sum, maximise, subjectTo }) => {
      const [x, y] = variables('x', 2);
      subjectTo('cap', sum({ a: [x, y], b: x }).atMost(data.cap));
      subjectTo('floor', x.over(4).atLeast(y.negated()));
      subjectTo('area', x.times(y, 2).equals(6));
      subjectTo('band', x.minus(y, 1).between(-1, 1));
      subjectTo('open', y.atMost(Infinity));
      maximise(x.plus(y.power(3), 1));
    },
    { cap: 9 },
  );
  expect(problem).toMatchObject({
    sense: 'max',
    rowNames: ['cap', 'floor', 'area', 'band', 'open'],
    rowLower: at(-Infinity, 0, 6, -1, -Infinity),
    rowUpper: at(9, Infinity, 6, 1, Infinity),
    nonlinearRow: Uint8Array.of(0, 0, 1, 0, 0),
  });
  expect(problem.evaluate(at(4, 2))).toEqual({ objective: 13, rows: at(10, 3, 16, 1, 2) });
  expect(denseJacobian(problem, at(4, 2))).toEqual([
    [2, 1],
    [0.25, 1],
    [4, 8],
    [1, -1],
    [0, 1],
  ]);
});

test.each([
  ...'abs sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh'
    .split(' ')
    .map((name) => [name, (maths, x) => maths[name](x), Math[name](0.5)]),
  ['acosh', ({ acosh }, x) => acosh(x.plus(1)), Math.acosh(1.5)],
  ['atan2', ({ atan2 }, x) => atan2(x, 2), Math.atan2(0.5, 2)],
  ['min', ({ min }, x) => min([3, x], 0.7), 0.5],
  ['max', ({ max }, x) => max([3, x], 0.7), 3],
  ['constant', ({ constant }, x) => constant(4).power(x), 2],
  ['when, inside a range', ({ when }, x) => when(x.between(0, 1), x, 9), 0.5],
  ['when, outside it', ({ when, log }, x) => when(x.atLeast(1), log(x.minus(1)), 9), 9],
])('%s has its usual value', (_, build, expected) => {
  const problem = compile((_, maths) => maths.minimise(build(maths, maths.variable('x'))));
  expect(problem.evaluate(at(0.5)).objective).toBe(expected);
});

test('a sum built one term at a time may be as long as it likes', () => {
  const problem = compile((_, { variables, minimise }) => {
    minimise(variables('x', 50_000).reduce((total, x) => total.plus(x.power(2))));
  });
  expect(problem.evaluate(new Float64Array(50_000).fill(2)).objective).toBe(199_998);
});

let stranger = 0;
compile((_, { variable }) => {
  stranger = variable('z');
});

test.each([
  [(p, x) => p.minimise(x + 1), /JavaScript's operators .* x.plus\(y\) for x \+ y/],
  [(p, x) => p.subjectTo('c', x <= 1), /x.atMost\(5\) for x <= 5/],
  [(p, x) => p.minimise(Math.log(x)), /take log, exp and the rest/],
  [(p, x) => p.subjectTo('c', x === 1), /The constraint "c" needs a comparison .* but got false/],
  [(p, x) => p.subjectTo('c', x), /but got an expression/],
  [(p, x) => p.subjectTo(x.atMost(1)), /Every constraint needs a name/],
  [(_, x) => x.atMost(1), /A comparison was written but never used/],
  [(_, x) => x.times(undefined), /times\(\) needs .* but got undefined. Check the spelling/],
  [(_, x) => x.plus('3'), /but got the text "3"/],
  [(_, x) => x.plus([x]), /but got an array. Pick one element/],
  [(_, x) => x.atMost(NaN), /atMost\(\) needs .* but got NaN/],
  [(_, x) => x.between(0, x), /between\(\) needs two numbers/],
  [(_, x) => x.over(0), /0 as its divisor/],
  [(_, x) => x.plus(stranger), /from another problem/],
  [(p) => p.sum(['a'], () => 1), /sum\(\) needs .* but got the text "a"/],
  [(p) => p.min([]), /at least one term/],
  [(p) => p.variable('x'), /The variable "x" is declared twice/],
  [(p) => p.variable('y', { min: 0 }), /In the variable "y": There is no option "min"/],
  [(p) => p.variable('y', 5), /must be a record such as/],
  [(p, x) => p.variable('y', { upper: x }), /"upper" must be a number, but is an expression/],
  [(p) => p.variable('y', { lower: NaN }), /lower bound of the variable "y" is NaN/],
  [(p) => p.variables('y', { a: 1 }), /use Object.keys/],
  [(p) => p.variables('y', [1e4, 1e4]), /100000000 elements, and the limit is/],
  [(p, x) => [1, 2].map((k) => p.subjectTo('c', x.atMost(k))), /The constraint "c" is declared twice/],
  [(p, x) => [p.minimise(x), p.maximise(x)], /two objectives/],
  [async () => {}, /cannot be async/],
])('misuse %# is explained', (misuse, message) => {
  expect(() => compile((_, problem) => misuse(problem, problem.variable('x')))).toThrow(message);
});

test('a statement is checked when it is made', () => {
  expect(() => defineProblem({ formulat() {} })).toThrow(/Did you mean "formulate"/);
  expect(() => defineProblem({})).toThrow(/needs a "formulate" function/);
  expect(() => compile(() => {})).toThrow(/no variables/);
});
