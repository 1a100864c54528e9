import { expect, it } from 'vitest';
import { exportLp, openLog, run } from '../../../index.ts';
import { mpsModel } from '../../../model/mps/model.ts';
import { readMps } from '../../../model/mps/read.ts';
import { SAMPLE } from './sample.ts';

it('solves a file in one pass, and shows its columns by name', async () => {
  const text = `ROWS\n N cost\n G need\nCOLUMNS\n __proto__ cost 1 need 1\n then cost 3 need 1\n x[1] cost 9 need 1
RHS\n need 5 cost -10\nBOUNDS\n UP __proto__ 2\nENDATA`;
  const result = await run(openLog(':memory:'), mpsModel(text, 'lp.mps'));
  expect(result).toMatchObject({ status: 'converged', iterations: 1, objective: 21 });
  expect(Object.entries(result.values)).toEqual([
    ['__proto__', 2],
    ['then', 3],
    ['x[1]', 0],
  ]);
});

it('records the LP of the file, even when it is infeasible', async () => {
  const log = openLog(':memory:');
  const result = await run(log, mpsModel(SAMPLE, 'lp.mps'));
  expect(result.status).toBe('infeasible');
  expect(readMps(await exportLp(log, result.run), 'out.mps')).toEqual(readMps(SAMPLE, 'lp.mps'));
});
