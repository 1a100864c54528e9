import fc from 'fast-check';
import { atMost, defineModel, openLog, run, why } from 'relinear';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.ts';

const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const explained = ({ binding }) => sum(binding.map(({ rate, limit }) => rate * limit));

/** Small whole numbers, so that many of these LPs are degenerate. */
const packing = fc.integer({ min: 1, max: 5 }).chain((width) => {
  const list = (min, max) => fc.array(fc.integer({ min, max }), { minLength: width, maxLength: width });
  const row = fc.record({ uses: list(-1, 3), room: fc.integer({ min: 0, max: 12 }) });
  return fc.record({
    costs: list(-1, 6),
    uppers: list(1, 5),
    rows: fc.array(row, { minLength: 1, maxLength: 4 }),
  });
});

function modelOf({ costs, uppers, rows }, integer = false) {
  return defineModel({
    generate: (_, lp) => {
      lp.maximise();
      for (const [j, cost] of costs.entries())
        lp.column(`c${j}`, { cost, upper: uppers[j], integer: integer && j === 0 });
      for (const [i, { uses, room }] of rows.entries())
        lp.row(`r${i}`, Object.fromEntries(uses.map((use, j) => [`c${j}`, use])), { atMost: room });
    },
    read: () => ({}),
    test: () => ({ none: atMost(0, 0) }),
  });
}

it.each(['highs', 'jslp'])(
  'with %s, the binding limits add up to each value, and the costs to each dual',
  async (solver) => {
    const log = openLog();
    await fc.assert(
      fc.asyncProperty(packing, fc.boolean(), async (lp, integer) => {
        const { run: name, objective } = await run(log, modelOf(lp, integer), { solver });
        expect(explained(why(log, name, 'objective').lp[0])).toBeCloseTo(objective, 6);
        for (const j of lp.costs.keys()) {
          const { value, lp: traces } = why(log, name, `column.c${j}`);
          expect(explained(traces[0])).toBeCloseTo(value.value, 6);
        }
        for (const i of lp.rows.keys()) {
          const { value, lp: traces } = why(log, name, `row.r${i}`);
          expect(explained(traces[0])).toBeCloseTo(value.activity, 6);
          if (traces[0].costs.length > 0 || solver === 'highs')
            expect(sum(traces[0].costs.map(({ rate, cost }) => rate * cost))).toBeCloseTo(value.dual, 6);
        }
      }),
      { seed: 1, numRuns: 36 },
    );
  },
);

describe.skipIf(!hasSharedData())('in a public LP', () => {
  it.each(['highs', 'jslp'])('solved by %s, each variable is traced to its own column', async (solver) => {
    const log = openLog();
    const { values } = await run(log, sharedPath('data', 'mps', 'afiro.mps'), { name: 'afiro', solver });
    for (const [name, value] of Object.entries(values)) {
      const { lp } = why(log, 'afiro', name);
      expect(lp.map((trace) => trace.name)).toEqual([`column.${name}`]);
      expect(explained(lp[0])).toBeCloseTo(value, 6);
    }
  });
});
