import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { conflictIn } from '../../../analysis/diagnose/lp/conflict.ts';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { LpDraft } from '../../../model/lp/builder.ts';

function lpOf(write) {
  const draft = new LpDraft();
  write(draft);
  return draft.finish();
}

/** By another solver, on the whole LP with every other limit lifted. */
async function canBeMet(lp, limits) {
  const kept = (of, side) => (bound, index) =>
    limits.some((limit) => limit.of === of && limit.side === side && limit.index === index)
      ? bound
      : side === 'lower'
        ? -Infinity
        : Infinity;
  const lifted = {
    ...lp,
    rowLower: lp.rowLower.map(kept('row', 'lower')),
    rowUpper: lp.rowUpper.map(kept('row', 'upper')),
    columnLower: lp.columnLower.map(kept('column', 'lower')),
    columnUpper: lp.columnUpper.map(kept('column', 'upper')),
  };
  return (await (await loadSolver('jslp')).solve(lifted, { seconds: 60 })).status === 'optimal';
}

describe('a conflict', () => {
  it('cannot be met, and can without any one of its limits', async () => {
    const small = fc.integer({ min: -4, max: 4 });
    const row = fc.tuple(
      fc.array(small, { minLength: 4, maxLength: 4 }),
      fc.constantFrom('atLeast', 'atMost', 'equals'),
      small,
    );
    let conflicts = 0;
    const property = fc.asyncProperty(fc.array(row, { minLength: 3, maxLength: 8 }), async (rows) => {
      const lp = lpOf((draft) => {
        for (let j = 0; j < 4; j++) draft.column(`x${j}`, { upper: j % 2 ? 3 : Infinity });
        for (const [i, [terms, kind, limit]] of rows.entries()) {
          draft.row(
            `r${i}`,
            terms.map((term, j) => [`x${j}`, term]),
            { [kind]: limit },
          );
        }
      });
      const conflict = await conflictIn(lp);
      const { status } = await (await loadSolver('jslp')).solve(lp, { seconds: 60 });
      expect(conflict !== undefined).toBe(status === 'infeasible');
      if (!conflict) return;
      conflicts++;
      expect(await canBeMet(lp, conflict.limits)).toBe(false);
      for (const limit of conflict.limits) {
        expect(
          await canBeMet(
            lp,
            conflict.limits.filter((other) => other !== limit),
          ),
        ).toBe(true);
      }
    });
    await fc.assert(property, { seed: 1991, numRuns: 60 });
    expect(conflicts).toBeGreaterThan(20);
  });

  it('may hold only in whole numbers', async () => {
    const lp = lpOf((draft) => {
      draft.column('crates', { integer: true, upper: 9 });
      draft.column('other', { upper: 9 });
      draft.row('weight', { crates: 2 }, { equals: 5 });
    });
    const limits = ['lower', 'upper'].map((side) => ({ of: 'row', index: 0, side }));
    expect(await conflictIn(lp)).toEqual({ limits, isIrreducible: true, needsIntegers: true });
  });

  it('may be two bounds that cross', async () => {
    const { limits } = await conflictIn(lpOf((draft) => draft.column('x', { lower: 2, upper: 1 })));
    expect(limits.map(({ of, side }) => `${of} ${side}`)).toEqual(['column lower', 'column upper']);
  });
});
