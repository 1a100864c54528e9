import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readMps } from '../../../model/mps/read.ts';
import { writeMps } from '../../../model/mps/write.ts';
import { arbitraryLp, buildLp } from '../lp/arbitrary-lp.ts';

const settings = { seed: 1977, numRuns: 500 };

describe.each(['free', 'fixed'])('%s form', (form) => {
  const roundTrip = (lp) => readMps(writeMps(lp, { form }), 'lp.mps');

  it('reads back as the same LP', () => {
    const survives = fc.property(arbitraryLp({ integers: true }), (lp) => {
      expect(roundTrip(lp)).toEqual(lp);
    });
    fc.assert(survives, settings);
  });

  it('loses no digit of any number, nor of either end of a range', () => {
    const anySize = fc.double({ min: -4e19, max: 4e19, noNaN: true });
    const ordinary = fc.integer().map((n) => Math.tan(n));
    const number = fc.oneof(anySize, ordinary).map((value) => value + 0);
    const survives = fc.property(number, number, number, (a, b, c) => {
      const lp = buildLp((draft) => {
        draft.minimise({ x: a }, b);
        draft.column('x', { lower: a, upper: c });
        draft.row('r', { x: c }, { atLeast: Math.min(a, b), atMost: Math.max(a, b) });
      });
      expect(roundTrip(lp)).toEqual(lp);
    });
    fc.assert(survives, settings);
  });

  it('keeps any names apart, and lists those that it had to change', () => {
    const awkward = [
      'OBJ',
      'RHS',
      'BND',
      'NAME',
      'MARKER',
      "'MARKER'",
      'ENDATA',
      'SOS',
      '$',
      '*',
      '1',
      '2',
      'a b',
      'a_b',
    ];
    const name = fc.oneof(
      fc.constantFrom(...awkward, '__proto__', 'x'.repeat(300), `${'x'.repeat(300)}y`),
      fc.string({ minLength: 1, unit: 'binary' }),
      fc.string({ minLength: 1 }),
    );
    const survives = fc.property(fc.uniqueArray(name), (names) => {
      const lp = buildLp((draft) => {
        names.forEach((each, i) => {
          draft.column(each, {
            cost: i,
            lower: -Infinity,
            upper: i % 2 ? Infinity : i,
            integer: i % 3 === 0,
          });
          draft.row(each, [[each, 2]], { atLeast: 1, atMost: 2 + i });
        });
      });
      const back = roundTrip(lp);
      expect({ ...back, columnNames: names, rowNames: names }).toEqual(lp);
      const changed = names.filter((each, j) => each !== back.columnNames[j]);
      expect(writeMps(lp, { form }).match(/^\* The column /gm) ?? []).toHaveLength(changed.length);
    });
    fc.assert(survives, settings);
  });
});

it('puts each field of fixed form in its columns', () => {
  const lp = buildLp((draft) => {
    draft.column('crude oil', { cost: 0.00000123456, upper: 5 });
    draft.row('my cap', { 'crude oil': -0.1234567891 }, { atMost: 1e15 });
  });
  expect(
    writeMps(lp, { form: 'fixed', name: 'ITRN00' }),
  ).toBe(`* The column "crude oil" is written as "crude oi".
NAME          ITRN00
ROWS
 N  OBJ
 L  my cap
COLUMNS
    crude oi  OBJ       1.23456e-6
    crude oi  my cap    -.1234567891
RHS
    RHS       my cap    1e15
BOUNDS
 UP BND       crude oi  5
ENDATA
`);
});

it('writes a row whose bounds cross as two, so that it stays infeasible', () => {
  const lp = buildLp((draft) => draft.row('r', { [draft.column('x')]: 3 }, { atLeast: 2, atMost: 1 }));
  expect(readMps(writeMps(lp), 'lp.mps')).toMatchObject({
    rowNames: ['r', 'r.upper'],
    rowLower: Float64Array.of(2, -Infinity),
    rowUpper: Float64Array.of(Infinity, 1),
    entryValues: Float64Array.of(3, 3),
  });
});
