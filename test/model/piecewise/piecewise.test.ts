import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { atMost, branch, defineModel, exportLp, openLog, piecewise, run } from '../../../index.ts';
import { installedSolvers } from '../../machine/solvers/solvers.ts';

/** A model with the curve `y` of the column `x`, which `write` declares. */
function modelOf(curve, write) {
  const curves = piecewise({ y: { of: 'x', from: 0, to: 100, ...curve } });
  return defineModel({
    generate: ({ previous }, lp) => {
      curves.generate(lp, previous?.fit);
      write(lp);
    },
    read: (solution, { previous }) => ({
      x: solution.column('x').value,
      y: solution.column('y').value,
      fit: curves.read(solution, previous?.fit),
    }),
    test: ({ lp }) => ({ curves: atMost(lp.fit.error, 0) }),
  });
}

const log = openLog(':memory:');

async function solve(curve, write, options = {}) {
  const result = await run(log, modelOf(curve, write), options);
  const integers = exportLp(log, result.run, { at: result.iterations - 1 }).includes('INTORG');
  return { ...result, ...result.values, integers };
}

const economiesOfScale = (x) => 10 * Math.sqrt(x);

/** A plant whose output `x` costs 10√x, and a supplier who sells the rest at a fixed price. */
function makeOrBuy(lp, demand, price) {
  lp.column('x');
  lp.column('bought', { cost: price });
  lp.row('demand', { x: 1, bought: 1 }, { equals: demand });
}

describe.each(installedSolvers)('on %s', (solver) => {
  it.each([
    {
      name: 'a rising marginal cost, in the objective',
      value: (x) => x ** 2 / 7,
      write: (lp) => lp.minimise({ y: 1, [lp.column('x')]: -9 }),
      x: 31.5,
      objective: -141.75,
      integers: false,
    },
    {
      name: 'a falling marginal revenue, in the objective',
      value: (x) => 30 * Math.log1p(x),
      write: (lp) => lp.maximise({ y: 1, [lp.column('x')]: -0.7 }),
      x: 30 / 0.7 - 1,
      objective: 30 * Math.log(30 / 0.7) - 29.3,
      integers: false,
    },
    {
      name: 'a convex curve, held down in a row',
      value: (x) => Math.exp(x / 20),
      write: (lp) => {
        lp.maximise({ [lp.column('x')]: 1 });
        lp.row('limit', { y: 1 }, { atMost: 11 });
      },
      x: 20 * Math.log(11),
      objective: 20 * Math.log(11),
      integers: false,
    },
    {
      name: 'a concave curve, held up in a row',
      value: Math.sqrt,
      write: (lp) => {
        lp.column('x', { cost: 1 });
        lp.row('need', { y: 1 }, { atLeast: 6.1 });
      },
      x: 37.21,
      objective: 37.21,
      integers: false,
    },
    {
      name: 'a corner that is not on the first grid',
      value: (x) => 5 * Math.abs(x - 71.3),
      write: (lp) => lp.minimise({ y: 1, [lp.column('x')]: 1 }),
      x: 71.3,
      objective: 71.3,
      integers: false,
    },
    {
      name: 'economies of scale in the objective, where making it all pays',
      value: economiesOfScale,
      write: (lp) => {
        makeOrBuy(lp, 70, 1.3);
        lp.minimise({ y: 1 });
      },
      x: 70,
      objective: economiesOfScale(70),
      integers: true,
    },
    {
      // Filled out of order, the cheap last segments would make the plant look the better buy.
      name: 'economies of scale in the objective, where the order is too small',
      value: economiesOfScale,
      write: (lp) => {
        makeOrBuy(lp, 40, 1.3);
        lp.minimise({ y: 1 });
      },
      x: 0,
      objective: 52,
      integers: true,
    },
    {
      name: 'economies of scale in a budget row',
      value: economiesOfScale,
      write: (lp) => {
        lp.maximise({ [lp.column('x')]: 1 });
        lp.row('budget', { y: 1 }, { atMost: 61 });
      },
      x: 37.21,
      objective: 37.21,
      integers: true,
    },
    {
      name: 'a curve with both bends, past its local optimum',
      value: (x) => (x - 73) ** 2 * ((x - 20) ** 2 / 1e4 + 1e-2),
      write: (lp) => lp.minimise({ y: 1, [lp.column('x', { upper: 90 })]: 0 }),
      x: 73,
      objective: 0,
      integers: true,
    },
  ])('$name', async ({ value, write, x, objective, integers }) => {
    const found = await solve({ value }, write, { solver });
    expect(found.status).toBe('converged');
    expect(found.x).toBeCloseTo(x, 1);
    expect(found.objective).toBeCloseTo(objective, 3);
    expect(found.y).toBeCloseTo(value(found.x), 3);
    expect(found.integers).toBe(integers);
  });
});

describe('a wavy curve', () => {
  const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((k) => k / 1000);

  it('gives the best of its hollows, as a search of the curve does', async () => {
    const property = fc.asyncProperty(
      between(0.1, 0.2),
      between(0, 6),
      between(0.1, 1),
      async (rate, phase, slope) => {
        const value = (x) => 10 * Math.sin(rate * x + phase);
        const { status, objective } = await solve({ value }, (lp) => {
          lp.minimise({ y: 1, [lp.column('x', { lower: 13 })]: slope });
        });
        const heights = Array.from({ length: 8701 }, (_, k) => value(13 + k / 100) + slope * (13 + k / 100));
        expect([status, objective]).toEqual(['converged', expect.closeTo(Math.min(...heights), 3)]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 6 });
  });

  it('can be held equal to a number', async () => {
    const value = (x) => 10 * Math.sin(x / 9) + x / 10;
    const { status, x } = await solve({ value }, (lp) => {
      lp.maximise({ [lp.column('x')]: 1 });
      lp.row('level', { y: 1 }, { equals: value(88.8) });
    });
    expect([status, x]).toEqual(['converged', expect.closeTo(88.8, 4)]);
  });
});

describe('the test', () => {
  const profit = (lp) => lp.minimise({ y: 1, [lp.column('x')]: -9 });

  it('does not pass at a breakpoint of a coarse grid, where the chords are exact', async () => {
    const { status, x, fit } = await solve({ value: (x) => x ** 2 / 7 }, profit, { maxIterations: 1 });
    expect([status, x]).toEqual(['iteration-limit', 31.25]);
    expect(fit.error.y).toBeCloseTo(6.25 ** 2 / 28 / (31.25 ** 2 / 7), 12);
  });

  it('never passes on segments filled out of order', async () => {
    const { status } = await solve({ value: economiesOfScale, integer: false }, (lp) => {
      makeOrBuy(lp, 40, 1.3);
      lp.minimise({ y: 1 });
    });
    expect(status).toMatch(/stalled|iteration-limit/);
  });

  it('goes on from a branch exactly as the run did, since the grid is in the log', async () => {
    const whole = await solve({ value: (x) => x ** 2 / 7 }, profit);
    expect(whole.iterations).toBeGreaterThan(3);
    expect((await branch(log, whole.run, { at: 1 })).values).toEqual(whole.values);
  });
});

describe('a faulty curve', () => {
  it.each([
    [{ to: Infinity }, /runs from 0 to Infinity/],
    [{ from: 100 }, /"from" the smaller/],
    [{ value: 3 }, /"value" must be a function/],
    [{ pieces: 2 }, /"pieces" is 2/],
    [{ peices: 20 }, /Did you mean "pieces"/],
    [{ integer: 'yes' }, /"integer" must be true or false/],
  ])('is refused for %o', (fault, message) => {
    expect(() => modelOf({ value: Math.sqrt, ...fault }, () => {})).toThrow(message);
  });

  it('names the point where it is not finite', async () => {
    const model = modelOf({ value: Math.log }, (lp) => lp.column('x'));
    expect(await run(log, model)).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('The curve "y" is -Infinity at 0.'),
    });
  });

  it('asks for the last fit, without which the grid would never be refined', () => {
    const curves = piecewise({ y: { of: 'x', from: 0, to: 1, value: Math.exp } });
    expect(() => curves.generate({})).toThrow(/needs the last fit/);
  });
});
