import { expect, it } from 'vitest';
import { branch, openLog, run, show } from '../../index.ts';

it('cycles under plain substitution, and clears at 33 on a branch with a better rule', async () => {
  const log = openLog(':memory:');
  const cycling = await run(log, 'example:cobweb');
  expect(cycling.status).toBe('iteration-limit');
  expect([0, 1, 2, 3, 48, 49].map((at) => show(log, cycling.run, { at }).iterative.price)).toEqual([
    20, 50, 20, 50, 20, 50,
  ]);

  const { status, values } = await branch(log, cycling.run, { at: 3, rule: 'secant' });
  expect(status).toBe('converged');
  expect(values).toMatchObject({
    price: expect.closeTo(33, 6),
    supply: { farms: 60, glasshouses: expect.closeTo(14, 5), imports: 0 },
  });
});
