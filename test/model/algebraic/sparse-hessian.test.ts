import { defineProblem } from 'relinear';
import { expect, it } from 'vitest';

const compiled = (count, objective) =>
  defineProblem({
    formulate(_, builder) {
      const x = Array.from({ length: count }, (_, j) => builder.variable(`x${j}`));
      builder.minimise(objective(x, builder));
    },
  }).definition.compile({});

function entriesAt(problem, point) {
  const { rows, columns, at } = problem.sparseHessian(1e6);
  const values = at(Float64Array.from(point), 1, new Float64Array(0));
  return Array.from(values, (value, e) => [rows[e], columns[e], value]).sort();
}

it('lists each entry of the lower triangle once, and none that is always zero', () => {
  const problem = compiled(4, ([a, b, c, d], { abs }) =>
    a.times(b.plus(a)).plus(a.times(b), c.power(3), abs(d)),
  );
  expect(entriesAt(problem, [1, 2, 3, 4])).toEqual([
    [0, 0, 2],
    [1, 0, 2],
    [2, 2, 18],
  ]);
});

it('leaves out curvature that is not finite', () => {
  const problem = compiled(1, ([x]) => x.power(1.5).plus(x.power(2)));
  expect(entriesAt(problem, [0])).toEqual([[0, 0, 2]]);
});

it('declines a dense Hessian, and not a sparse one of the same size', () => {
  expect(compiled(2000, (x, { sum }) => sum(x).power(2)).sparseHessian(1e6)).toBeUndefined();
  const separable = compiled(2000, (x, { sum }) => sum(x.map((each) => each.power(2))));
  expect(separable.sparseHessian(1e6).rows).toHaveLength(2000);
});
