import { expect, it } from 'vitest';
import { readCplexLp } from '../../../model/cplex-lp/read.ts';
import { checkSize } from '../../../model/cplex-lp/size.ts';

const TALL = String.raw`\ Neither a nor b <= 1 counts in a comment
Maximize
 profit: 3x + 2 y
Subject To
 cap-a: x + y <= 4  cap-b: x - y >= -2
 band: 1 <= x
   - y <= 3
 x + 2e1y =< 90
Bounds
 0 <= x <= 3
 y <= infinity
End`;

const WIDE = `min
 cost: a + ab + abc + x(1,a-b) + x[2]
such that
 only: a+ab+abc+b >= 1
bounds
 b free
 -inf <= c <= 1
semi-continuous
 c
general
 a d
end`;

it.each([
  ['rows', TALL, 4, 'rowNames'],
  ['columns', WIDE, 8, 'columnNames'],
])('counts the %s that the reader makes', (what, text, count, names) => {
  const stated = readCplexLp(text, 'a.lp').lp[names].filter((name) => name !== 'c.on');
  expect(stated).toHaveLength(count);
  expect(() => checkSize(text, 'a.lp', count)).not.toThrow();
  expect(() => checkSize(text, 'a.lp', count - 1)).toThrow(`There are more than ${count - 1} ${what}.`);
});
