import { describe, expect, it } from 'vitest';
import { problem, solve } from './models.ts';

/** A curved row, a linear row and an equation are active, and one row is not. */
const plant = (sense, { size = 1, shift = {} } = {}) =>
  problem((builder) => {
    const { variable, log, sum, subjectTo } = builder;
    const [x, y, z, w] = ['x', 'y', 'z', 'w'].map((name) => variable(name, { lower: 0.01, start: 1 }));
    const worth = sum(log(x).times(3), log(y).times(2), log(z), log(w));
    builder[sense](sense === 'maximise' ? worth : worth.negated());
    const bound = (row, level) => level + (shift[row] ?? 0);
    const squares = x.power(2).plus(y.power(2));
    subjectTo('curved', squares.times(size).atMost(size * bound('curved', 5)));
    subjectTo('linear', y.plus(z).negated().atLeast(bound('linear', -2)));
    subjectTo('equation', w.times(x).plus(w).equals(bound('equation', 3)));
    subjectTo('idle', x.times(z).atMost(bound('idle', 50)));
  });

const dualsOf = ({ history }) => Array.from(history.stateAt().final.dual);

describe.each(['maximise', 'minimise'])('the duals of a model to %s', (sense) => {
  it("are the change in the objective for each unit of a row's bound", async () => {
    const duals = dualsOf(await solve(plant(sense)));
    for (const [i, row] of ['curved', 'linear', 'equation', 'idle'].entries()) {
      const at = async (by) => (await solve(plant(sense, { shift: { [row]: by } }))).objective;
      expect(duals[i], row).toBeCloseTo(((await at(0.005)) - (await at(-0.005))) / 0.01, 3);
      expect(Math.abs(duals[i]) > 0.01, row).toBe(row !== 'idle');
    }
  });

  it.each([1e-5, 1e8])("are in the model's units when a row is multiplied by %s", async (size) => {
    const [plain] = dualsOf(await solve(plant(sense)));
    expect(dualsOf(await solve(plant(sense, { size })))[0] * size).toBeCloseTo(plain, 4);
  });

  it('owe nothing to the step bounds of a first-order rule', async () => {
    const first = await solve(plant(sense), { rule: 'trust-region', tolerances: { stationarity: 1e-4 } });
    expect(first.status).toBe('converged');
    expect(dualsOf(first)).toEqual(dualsOf(await solve(plant(sense))).map((dual) => expect.closeTo(dual, 3)));
  });
});
