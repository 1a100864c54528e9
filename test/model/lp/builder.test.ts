import { expect, it } from 'vitest';
import { SolvedLp } from '../../../model/lp/solution.ts';
import { buildLp } from './arbitrary-lp.ts';

it('takes rows and columns in any order, adds up repeats and drops zeros', () => {
  const lp = buildLp((draft) => {
    draft.maximise({ b: 2 }, 5);
    draft.row('r', { b: 1, a: 0 }, { atLeast: 1, atMost: 4 });
    draft.column('a', { lower: -Infinity, rows: { s: 3 } });
    draft.column('b', { cost: 1, upper: 9, integer: true, rows: { s: 1 } });
    draft.row('s', { b: -1 }, { equals: 6 });
    draft.add('r', 'b', 0.5);
  });
  expect(lp).toEqual({
    sense: 'max',
    offset: 5,
    columnNames: ['a', 'b'],
    cost: Float64Array.of(0, 3),
    columnLower: Float64Array.of(-Infinity, 0),
    columnUpper: Float64Array.of(Infinity, 9),
    integer: Uint8Array.of(0, 1),
    rowNames: ['r', 's'],
    rowLower: Float64Array.of(1, 6),
    rowUpper: Float64Array.of(4, 6),
    starts: Int32Array.of(0, 1, 2),
    entryRows: Int32Array.of(1, 0),
    entryValues: Float64Array.of(3, 1.5),
  });
});

it.each([
  [(lp) => lp.column('flow'), 'The column "flow" is declared twice'],
  [(lp) => lp.column('x', { cost: Number.NaN }), 'The cost of the column "x" is NaN'],
  [(lp) => lp.column('x', { upper: Number.NaN }), 'The upper bound of the column "x" is NaN'],
  [(lp) => lp.column('x', { uper: 1 }), 'Did you mean "upper"?'],
  [(lp) => lp.row('r', { flow: Number.NaN }, { atMost: 1 }), '"flow" in the row "r" is NaN'],
  [(lp) => lp.row('r', { flow: 1 }, { atMost: undefined }), '"atMost" is undefined'],
  [(lp) => lp.row('r', { flow: 1 }, {}), 'needs either "equals"'],
  [(lp) => lp.row('r', { flwo: 1 }, { equals: 1 }), 'Did you mean "flow"?'],
])('refuses a slip (%#)', (slip, message) => {
  const generate = (lp) => {
    lp.column('flow');
    slip(lp);
  };
  expect(() => buildLp(generate)).toThrow(message);
});

it('suggests the nearest name to one that was not generated', () => {
  const lp = buildLp((draft) => draft.row('LIMITGAS', { [draft.column('VN1R')]: 1 }, { atMost: 1 }));
  const solution = new SolvedLp(lp, { objective: 0, values: Float64Array.of(0), duals: Float64Array.of(0) });
  expect(() => solution.column('VNIR')).toThrow('There is no LP column "VNIR". Did you mean "VN1R"?');
  expect(() => solution.row('constructor')).toThrow('Did you mean "LIMITGAS"?');
});
