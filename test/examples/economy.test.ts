import { beforeAll, describe, expect, it } from 'vitest';
import { commandLine } from '../command-line.ts';
import { hasSharedData, sharedPath } from '../shared-data.ts';
import { equilibriumErrors, readTable } from './economy-by-hand.ts';

describe.skipIf(!hasSharedData())('the economy on 115 Australian industries', () => {
  const file = sharedPath('data', 'io', 'abs-io-2022-detailed.csv');
  const solve = (...settings) =>
    commandLine().json('run', 'example:economy', '--data', file, ...settings.flatMap((it) => ['--set', it]));

  it.each([[[]], [['weight[workers]=0.01', 'weight[retired]=0.98', 'weight[owners]=0.01']]])(
    "returns the table's own outputs from the wrong weights %j",
    (weights) => {
      const { status, values } = solve(...weights);
      const { industries } = readTable(file);
      expect(status).toBe('converged');
      expect(Object.keys(values.output)).toHaveLength(115);
      const misses = industries.map(({ name, printedOutput }) =>
        Math.abs(values.output[name] / printedOutput - 1),
      );
      expect(Math.max(...misses)).toBeLessThan(1e-3);
    },
  );

  describe('with a tenth more labour', () => {
    let result: { status: string; values: object };
    beforeAll(() => {
      result = solve('labourGrowth=0.1');
    });

    it('clears every market and balances every budget', () => {
      expect(result.status).toBe('converged');
      const errors = equilibriumErrors(readTable(file), 0.1, result.values);
      expect(Object.entries(errors).filter(([, error]) => !(error < 1e-5))).toEqual([]);
    });

    it('is no equilibrium once the wage is nudged, so that check can fail', () => {
      const errors = equilibriumErrors(readTable(file), 0.1, {
        ...result.values,
        wage: 1.001 * result.values.wage,
      });
      for (const condition of ['goods', 'labour', 'capital', 'prices', 'budgets'])
        expect(errors[condition], condition).toBeGreaterThan(1e-5);
    });
  });

  it('reads rents from the duals of the bounds that bind', () => {
    const { status, values } = solve('labourGrowth=0.5');
    const errors = equilibriumErrors(readTable(file), 0.5, values);
    expect(status).toBe('converged');
    expect(Object.values(values.capacityRent).filter((rent) => rent > 0).length).toBeGreaterThan(0);
    expect(Object.entries(errors).filter(([, error]) => !(error < 1e-5))).toEqual([]);
  });
});

describe('the economy on a table of your own', () => {
  const TABLE = `,grain,cloth,Households,Government,Exports,Total
grain,10,20,40,10,20,100
cloth,10,10,70,10,0,100
Wages,30,50,0,0,0,80
Profits,40,10,0,0,0,50
Imports,10,10,0,0,0,20
`;
  const attempt = (table, ...args) =>
    commandLine({ 'table.csv': table }).relinear(
      'run',
      'example:economy',
      '--data',
      'table.csv',
      '--json',
      ...args,
    );
  const outputOf = (...args) => JSON.parse(attempt(...args).stdout).values.output;

  it('reports output by industry, and more labour favours the industry that uses it', () => {
    expect(outputOf(TABLE)).toEqual({ grain: expect.closeTo(100, 2), cloth: expect.closeTo(100, 2) });
    const { grain, cloth } = outputOf(TABLE, '--set', 'labourGrowth=0.1');
    expect(grain).toBeGreaterThan(100);
    expect(cloth).toBeGreaterThan(grain);
  });

  it.each([
    ['grain,10,20,40', 'grain,10,20,49', /"grain" sells 109 but costs 100/],
    ['Wages', 'Wgaes', /no row for labour/],
    ['Households', 'Hoseholds', /no column for consumption/],
    ['Exports', 'Exprots', /the column "Exprots" has no row of that name/],
    ['cloth,10,10,70', 'cloth,10,,70', /table.csv:3:3: .* is empty/],
  ])('refuses %s written as %s before the run starts', (right, wrong, why) => {
    const { status, stderr } = attempt(TABLE.replace(right, wrong));
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(why) });
  });
});
