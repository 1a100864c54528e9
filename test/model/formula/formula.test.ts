import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../model/errors.ts';
import { parseFormula } from '../../../model/formula/formula.ts';

const values = new Map([
  ['x', 3],
  ['octane', 84.9],
  ['output[coal]', 7],
  ['output[non-ferrous (other); misc]', 11],
  ['flow[2][0]', 13],
  ['odd name', 17],
  ['__proto__', 19],
  ['this', 23],
  ['größe', 29],
  ['order', 31],
]);
const evaluate = (text) => parseFormula(text).evaluate((name) => values.get(name));

describe('a formula', () => {
  it.each([
    ['1 + 2 * x', 7],
    ['(1 + 2) * x', 9],
    ['10 - x - 2', 5],
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2 ** -1', 0.5],
    ['2 * -x^2 + 1', -17],
    ['1.5e2 + .5', 150.5],
    ['7 % x', 1],
    ['octane > 84.8', 1],
    ['octane > 84.8 && x != 3', 0],
    ['x < 0 or x >= 3 and order == 31', 1],
    ['!(x > 3)', 1],
    ['not(x)', 0],
    ['x > 5 ? 1 : x > 2 ? 2 : 3', 2],
    ['max(1, x, 2) + clamp(x, 0, 1) + sqrt(abs(-4))', 6],
    ['output[coal] + output[ "coal" ]', 14],
    ['output[non-ferrous (other); misc]', 11],
    ['flow[2][0] - "odd name"', -4],
    ['__proto__ + this + größe', 71],
  ])('%s is %d', (text, expected) => expect(evaluate(text)).toBe(expected));

  it('lists the names that it reads, with their columns', () => {
    const formula = parseFormula('max(x, output[coal]) + x');
    expect(formula.names).toEqual(['x', 'output[coal]']);
    expect(formula.columnOf('output[coal]')).toBe(8);
  });

  it('reads only the side of a condition that it needs', () => {
    const read = [];
    parseFormula('a or b ? c : d').evaluate((name) => read.push(name));
    expect(read).toEqual(['a', 'c']);
  });

  it.each([
    ['', 1, 'Expected a number or a name'],
    ['x +', 4, 'Expected expression after +'],
    ['x y', 3, 'Expected an operator'],
    ['1,5', 2, 'Expected an operator'],
    ['2(x)', 2, 'Expected an operator'],
    ['max(1 2)', 7, 'Expected an operator'],
    ['x = 3', 3, '"=="'],
    ['x & 1', 3, 'Expected an operator'],
    ['(x + 1', 7, 'Expected ")"'],
    ['output[coal', 7, 'never closed'],
    ['1 + sqr(x)', 5, 'Did you mean "sqrt"'],
    ['constructor(1)', 1, 'no function'],
    ['log(x, 2)', 1, 'takes one number'],
    ['1 < x < 2', 1, 'compares a condition'],
    ['!x > 2', 1, 'compares a condition'],
    [`${'('.repeat(101)}1${')'.repeat(101)}`, 101, 'nested at most 100'],
    ['1+'.repeat(1001), 2001, 'at most 2000 characters'],
  ])('refuses %s at column %d', (text, column, message) => {
    expect(() => parseFormula(text)).toThrow(
      expect.objectContaining({ name: 'InputError', column, message: expect.stringContaining(message) }),
    );
  });

  it('evaluates the longest chains that fit', () => {
    expect(evaluate(`${'1+'.repeat(999)}1`)).toBe(1000);
    expect(evaluate(`${'0?1:'.repeat(499)}2`)).toBe(2);
  });

  it('gives a reading or a located error for any damage', () => {
    const valid = 'x > 2 and !(octane < 1e2) ? max(output[coal], -x^2) : "odd name" / 4.5';
    const edit = fc.tuple(fc.nat(valid.length), fc.nat(3), fc.string({ maxLength: 3 }));
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const text = edits.reduce((t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut), valid);
        try {
          return typeof parseFormula(text).evaluate(() => 2) === 'number';
        } catch (error) {
          return error instanceof InputError && error.column >= 1 && error.column <= text.length + 1;
        }
      }),
      { seed: 4, numRuns: 3000 },
    );
  });
});
