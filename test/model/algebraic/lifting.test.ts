import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineProblem } from '../../../model/algebraic/define-problem.ts';
import { readNl } from '../../../model/nl/read.ts';
import { nlText } from '../nl/sample.ts';

const compile = (formulate) =>
  defineProblem({ formulate: (_, b) => formulate(b, b.variable('x'), b.variable('y')) }).definition.compile(
    {},
  );

test.each([
  ['objective.abs1', (b, x) => b.minimise(b.abs(x))],
  ['objective.abs1', (b, x) => b.maximise(b.abs(x).times(-2))],
  ['objective.min1', (b, x, y) => b.maximise(b.min(x, y, 3, x.plus(y)))],
  ['objective.max1 objective.min2', (b, x, y) => b.minimise(b.max(x, b.min(x, y).negated()))],
  ['objective.max1', (b, x, y) => b.minimise(b.max(x, b.min(x, y)))],
  ['r.abs1', (b, x, y) => b.subjectTo('r', y.atLeast(b.abs(x)))],
  ['r.abs1', (b, x) => ['r', 's'].map((name) => b.subjectTo(name, b.abs(x).atMost(1)))],
  ['objective.abs1_', (b) => b.minimise(b.abs(b.variable('objective.abs1')))],
  ['', (b, x) => b.maximise(b.abs(x))],
  ['', (b, x) => b.minimise(b.abs(x).minus(b.abs(x).times(2)))],
  ['', (b, x, y) => b.minimise(b.abs(x).times(y))],
  ['', (b, x) => b.subjectTo('r', b.abs(x).atLeast(1))],
  ['', (b, x) => b.subjectTo('r', b.abs(x).between(1, 2))],
  ['', (b, x, y) => b.subjectTo('r', y.equals(b.abs(x)))],
])('the auxiliaries are "%s" for %s', (names, formulate) => {
  const stated = compile(formulate);
  expect(stated.lifted().variableNames.slice(stated.variableNames.length).join(' ')).toBe(names);
  expect(stated.lifted() === stated).toBe(names === '');
});

test('a problem with no kinks has no other form', () => {
  expect(compile((b, x, y) => b.minimise(x.times(y))).lifted).toBeUndefined();
});

test('an infinite piece, which stands for no limit, gets no row', () => {
  const { rowNames } = readNl(nlText({ variables: 1, objective: 'o12 2 v0 n-Infinity' }), 'a.nl').lifted();
  expect(rowNames).toEqual(['objective.max1.1']);
});

test('the lifted problem agrees at settled points, and no other feasible auxiliaries do better', () => {
  const { expression } = fc.letrec((tie) => {
    const part = tie('expression');
    const joined = (...parts) => fc.tuple(...parts).map((words) => words.join(' '));
    return {
      expression: fc.oneof(
        { maxDepth: 4, depthSize: 'max' },
        fc.constantFrom('v0', 'v1', 'n1.5'),
        joined(fc.constantFrom('o15', 'o15', 'o16', 'o41', 'o2 n-3', 'o2 n0.001'), part),
        joined(fc.constantFrom('o0', 'o1', 'o2', 'o11 2', 'o12 2'), part, part),
      ),
    };
  });
  const number = fc.integer({ min: -30, max: 30 }).map((k) => k / 10);
  let moves = 0;
  fc.assert(
    fc.property(expression, expression, fc.tuple(number, number), (objective, row, given) => {
      const stated = readNl(nlText({ variables: 2, objective, rows: [row] }), 'generated.nl');
      const lifted = stated.lifted?.();
      if (!lifted?.settle) return;
      const truth = stated.evaluate(Float64Array.from(given));
      const point = lifted.settle(Float64Array.from(given));
      const holds = ({ rows }) => rows.subarray(1).every((value) => value >= -1e-9);
      const at = lifted.evaluate(point);
      expect(holds(at)).toBe(true);
      expect(at.objective).toBeCloseTo(truth.objective, 9);
      expect(at.rows[0]).toBeCloseTo(truth.rows[0], 9);
      for (let j = 2; j < point.length; j++) {
        for (const move of [-0.5, 0.5]) {
          const other = lifted.evaluate(point.with(j, point[j] + move));
          if (!holds(other)) continue;
          moves++;
          expect(other.objective).toBeGreaterThan(truth.objective - 1e-9);
          expect(other.rows[0]).toBeGreaterThan(truth.rows[0] - 1e-9);
        }
      }
    }),
    { seed: 1955, numRuns: 1000 },
  );
  expect(moves).toBeGreaterThan(300);
});
