import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveRefined } from '../../../machine/linalg/refinement.ts';
import { SparseLdl } from '../../../machine/linalg/sparse-ldl.ts';
import { analyseLdl } from '../../../machine/linalg/symbolic-ldl.ts';
import { randomStream } from '../../../machine/random.ts';
import { optionsWith } from '../../../machine/slp/options.ts';

const OPTIONS = optionsWith().barrier;
const range = (length) => Array.from({ length }, (_, k) => k);

const patternOf = (size, pairs) => ({
  size,
  rows: Int32Array.from(pairs, ([row]) => row),
  columns: Int32Array.from(pairs, ([, column]) => column),
});

function times(pairs, { diagonal, offDiagonal }, vector) {
  const product = diagonal.map((entry, j) => entry * vector[j]);
  pairs.forEach(([row, column], e) => {
    product[row] += offDiagonal[e] * vector[column];
    product[column] += offDiagonal[e] * vector[row];
  });
  return product;
}

const distance = (a, b) => Math.max(0, ...a.map((entry, j) => Math.abs(entry - b[j])));

const grid = (side) =>
  range(side * side).flatMap((k) => [
    ...(k % side > 0 ? [[k, k - 1]] : []),
    ...(k >= side ? [[k, k - side]] : []),
  ]);

describe('the factorisation', () => {
  it('solves any diagonally dominant system, and counts its negative eigenvalues', () => {
    const shapes = [fc.nat(), fc.nat(60), fc.nat(8), fc.constantFrom(1, 10)];
    fc.assert(
      fc.property(...shapes, (seed, size, density, denseDegree) => {
        const random = randomStream(seed);
        const pairs = range(size * density)
          .map(() => [Math.floor(random() * size), Math.floor(random() * size)])
          .filter(([row, column]) => row !== column);
        const offDiagonal = Float64Array.from(pairs, () => 2 * random() - 1);
        const diagonal = Float64Array.from(
          range(size),
          (j) => (random() < 0.5 ? -1 : 1) * (1 + pairs.filter((pair) => pair.includes(j)).length),
        );
        const symbolic = analyseLdl(patternOf(size, pairs), { ...OPTIONS, denseDegree });
        expect([...symbolic.order.toSorted()]).toEqual(range(size));
        const factors = new SparseLdl(symbolic);
        factors.factorise({ diagonal: diagonal.map(() => NaN), offDiagonal });
        // By Gershgorin's theorem, the eigenvalues have the diagonal's signs.
        expect(factors.factorise({ diagonal, offDiagonal })).toBe(diagonal.filter((d) => d < 0).length);
        const answer = diagonal.map(() => random());
        const right = times(pairs, { diagonal, offDiagonal }, answer);
        expect(distance(factors.solve(right), answer)).toBeLessThan(1e-12);
      }),
      { seed: 1977, numRuns: 200 },
    );
  });

  it('has none for a zero pivot, and refinement takes out the regularisation that mends it', () => {
    const pairs = [
      [1, 0],
      [2, 1],
      [3, 2],
    ];
    const matrix = { diagonal: new Float64Array(4), offDiagonal: Float64Array.of(1, 2, 3) };
    const factors = new SparseLdl(analyseLdl(patternOf(4, pairs), OPTIONS));
    expect(factors.factorise(matrix)).toBeUndefined();
    expect(factors.factorise({ ...matrix, diagonal: Float64Array.of(1e-4, -1e-4, 1e-4, -1e-4) })).toBe(2);
    const answer = Float64Array.of(4, -3, 2, 1);
    const right = times(pairs, matrix, answer);
    expect(distance(factors.solve(right), answer)).toBeGreaterThan(1e-5);
    expect(distance(solveRefined(factors, matrix, right, OPTIONS), answer)).toBeLessThan(1e-9);
  });
});

describe('the analysis', () => {
  it.each([
    ['a tree', (k) => (k - 1) >> 1],
    ['a star, whose centre is dense', () => 0],
  ])('orders %s with no fill', (_, parentOf) => {
    const pairs = range(999).map((k) => [k + 1, parentOf(k + 1)]);
    // A column with c entries below its diagonal takes (c + 1)² flops.
    expect(analyseLdl(patternOf(1000, pairs), OPTIONS).flops).toBe(999 * 4 + 1);
  });

  it('orders a grid for a quarter of the flops of its band', () => {
    const band = 60 * 60 * 61 ** 2;
    expect(analyseLdl(patternOf(60 * 60, grid(60)), OPTIONS).flops).toBeLessThan(band / 4);
  });

  it('declines a matrix that would take more flops than it may', () => {
    const pattern = patternOf(100, grid(10));
    const { flops } = analyseLdl(pattern, OPTIONS);
    expect(analyseLdl(pattern, { ...OPTIONS, mostFlops: flops })).toBeDefined();
    expect(analyseLdl(pattern, { ...OPTIONS, mostFlops: flops - 1 })).toBeUndefined();
  });
});
