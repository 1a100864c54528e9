import fc from 'fast-check';
import { defineModel, near } from 'relinear';

/** A workshop whose prices fall with its output. Rows and columns come and go between iterations. */
function workshop({ uses, hours, slope, isAsync, changesShape }) {
  const products = uses[0].map((_, j) => `p${j}`);
  const later = (value) => (isAsync ? Promise.resolve(value) : value);
  return defineModel({
    data: { hours, slope },
    initial: () => ({ price: products.map((_, j) => 5 + j), wage: { day: 1 } }),
    bounds: () => ({ price: [0, 100] }),
    reestimate: ({ previous }) => later({ overtime: 1 + (previous?.total ?? 0) / 50 }),
    generate: ({ data, iterative, reestimated, iteration }, lp) => {
      lp.maximise();
      for (const [j, name] of products.entries()) {
        lp.column(name, { cost: iterative.price[j] - iterative.wage.day, upper: 30 });
      }
      const hasOvertime = !changesShape || iteration % 2 === 0;
      if (hasOvertime) lp.column('overtime', { cost: -reestimated.overtime, upper: 10 });
      for (const [i, row] of uses.entries()) {
        if (changesShape && i > 0 && (i + iteration) % 3 === 0) continue;
        const terms = Object.fromEntries(products.map((name, j) => [name, row[j]]));
        lp.row(`r${i}`, hasOvertime ? { ...terms, overtime: -1 } : terms, { atMost: data.hours + i });
      }
    },
    read: (solution) => ({
      made: Float64Array.from(products, (name) => solution.column(name).value),
      rent: solution.row('r0').dual,
    }),
    postLp: ({ data, lp }) =>
      later({
        total: lp.made.reduce((sum, amount) => sum + amount, 0),
        fetched: Array.from(lp.made, (amount, j) => 10 + j - data.slope * Math.sqrt(Math.abs(amount))),
      }),
    test: ({ iterative, postLp }) => ({ price: near(iterative.price, postLp.fetched, { tolerance: 0.01 }) }),
    targets: ({ lp, postLp }) => ({ price: postLp.fetched, wage: { day: 1 + lp.rent / 100 } }),
    final: ({ postLp }) => ({ sold: postLp.total }),
  });
}

// Thirty products are past the length at which vectors move out of events into blobs.
const shape = fc.constantFrom(1, 3, 30).chain((products) =>
  fc.record({
    uses: fc.array(fc.array(fc.integer({ min: 0, max: 5 }), { minLength: products, maxLength: products }), {
      minLength: 1,
      maxLength: 4,
    }),
    hours: fc.integer({ min: 10, max: 200 }),
    slope: fc.double({ min: 0, max: 2, noNaN: true }),
    isAsync: fc.boolean(),
    changesShape: fc.boolean(),
  }),
);

/** A model with the options to run it by. Some converge, and some run past several snapshots to their limit. */
export const generatedRun = fc
  .record({
    shape,
    rule: fc.constantFrom('damped', 'fixed-step:step=0.25', 'adaptive', 'secant', 'aitken', 'anderson'),
    solver: fc.constantFrom('highs', 'highs', 'jslp'),
    maxIterations: fc.integer({ min: 1, max: 24 }),
  })
  .map(({ shape, ...options }) => ({ model: workshop(shape), options, shape }));
