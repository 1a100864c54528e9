import { expect, test } from 'vitest';
import { commandLine } from '../../command-line.ts';

const { json } = commandLine();

test('the algebraic blend makes the profit of the paper', () => {
  const { status, objective, values } = json('run', 'example:blend-algebraic');
  expect([status, objective]).toEqual(['converged', expect.closeTo(1500, 3)]);
  expect([values.naphtha1, values.naphtha2, values.cracked].map(Math.round)).toEqual([5000, 4000, 1000]);
});

test("Haverly's pool reaches 400, and 600 with his larger demand for X", () => {
  expect(json('run', 'example:pooling').objective).toBeCloseTo(400, 4);
  const larger = json('run', 'example:pooling', '--set', 'products[X][demand]=600', '--starts', '8');
  expect(larger.objective).toBeCloseTo(600, 4);
});

test('javascript-lp-solver solves the pool too, whose LP has entries that are zero', () => {
  expect(json('run', 'example:pooling', '--solver', 'jslp')).toMatchObject({
    status: 'converged',
    objective: expect.closeTo(400, 4),
  });
});
