import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCplexLp } from '../../../model/cplex-lp/read.ts';
import { InputError } from '../../../model/errors.ts';
import { mutationsOf } from '../mutations.ts';

const SAMPLE = `\\ A comment
Maximize
 profit: 1.5 a - b + 0 c + 7
Subject To
 cap: a + 2e1 d + a <= 0.3
 need: -3 <= 2 a - c + 1 <= 5
 b + f
   - g >= -2
 none: = 0
Bounds
 a <= 4
 c free
 -inf <= d <= -1
 -3 <= g
General
 b g
Binary
 f
End
`;
const read = (text) => readCplexLp(text, 'plan.lp').lp;
const sample = read(SAMPLE);
const INF = Infinity;

it('reads every kind of row and bound', () => {
  expect(readCplexLp(SAMPLE, 'plan.lp')).toEqual({
    notices: [],
    lp: {
      sense: 'max',
      offset: 7,
      columnNames: ['a', 'b', 'c', 'd', 'f', 'g'],
      cost: Float64Array.of(1.5, -1, 0, 0, 0, 0),
      columnLower: Float64Array.of(0, 0, -INF, -INF, 0, -3),
      columnUpper: Float64Array.of(4, INF, INF, -1, 1, INF),
      integer: Uint8Array.of(0, 1, 0, 0, 1, 1),
      rowNames: ['cap', 'need', 'c3', 'none'],
      rowLower: Float64Array.of(-INF, -4, -2, 0),
      rowUpper: Float64Array.of(0.3, 4, INF, 0),
      starts: Int32Array.of(0, 2, 3, 4, 5, 6, 7),
      entryRows: Int32Array.of(0, 1, 2, 1, 0, 2, 2),
      entryValues: Float64Array.of(2, 2, 1, -1, 20, 1, -1),
    },
  });
});

it.each([
  ['tabs and old line ends', SAMPLE.replaceAll(' ', '\t').replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
  ['no indents', SAMPLE.replace(/^ +/gm, '')],
  ['indented headings', SAMPLE.replace(/^/gm, '  ')],
  ['no spaces in sums', SAMPLE.replace(/ ?([-+]|[<>]?=) /g, '$1').replace(/(\d) ([a-d])\b/g, '$1$2')],
  ['a line for each token', SAMPLE.replace('1.5 a - b', '1.5\na\n-\nb')],
  [
    'short headings',
    SAMPLE.replace('Maximize\n', 'MAX').replace('Subject To\n', 's.t.').replace('General\n', 'gen'),
  ],
  ['other signs', SAMPLE.replace('<= 0.3', '=< 0.3').replace('>= -2', '> - 2').replace('- b', '+ -b')],
  ['a range from the top', SAMPLE.replace('-3 <= 2 a - c + 1 <= 5', '5 >= 2 a - c + 1 >= -3')],
  ['1e20 for no bound', SAMPLE.replace('-inf', '-1e20').replace('-3 <= g', '-3 <= g <= 1e+30')],
  ['Infinity', SAMPLE.replace('c free', 'c >= -Infinity\n +INF >= c')],
  ['comments after statements', SAMPLE.replaceAll('\n', ' \\ End: 2 x\n')],
  ['empty sections', SAMPLE.replace('End', 'semi-continuous\nsos\nEnd')],
  [
    "Pyomo's constant",
    SAMPLE.replace('+ 7', '+ 7 ONE_VAR_CONSTANT').replace('Bounds', 'Bounds\nONE_VAR_CONSTANT = 1'),
  ],
  ["GLPK's constant", SAMPLE.replace('+ 7', '\n\\* constant term = 7 *\\')],
  [
    "GLPK's range",
    SAMPLE.replace('-3 <= 2 a - c + 1 <= 5', '2 a - c - ~r_2 = -4').replace('Bounds', 'Bounds\n~r_2 <= 8'),
  ],
])('reads the same LP with %s', (_, text) => {
  expect(read(text)).toEqual(sample);
});

it.each([
  'gen',
  'bin',
  'end',
  'st',
  'max',
  'free',
  'e1',
  'inflow',
  'x[a-b,2]',
  "x('a_b')",
  'débit',
  '__proto__',
])('reads a column named %s, indented or not', (name) => {
  const text = SAMPLE.replace(/\bb\b/g, name).replace(`${name} g`, `${name}\n g`);
  const expected = { ...sample, columnNames: sample.columnNames.with(1, name) };
  expect(read(text)).toEqual(expected);
  expect(read(text.replace(/^ +/gm, ''))).toEqual(expected);
});

it('tells the heading "gen" from the column, or else asks', () => {
  const text = 'min\n gen + x\nst\n r: gen + x >= 1\nbin\n x\ngen\n gen\nend';
  expect(read(text)).toMatchObject({ integer: Uint8Array.of(1, 1), columnUpper: Float64Array.of(INF, 1) });
  expect(() => read(text.replace(/^ /gm, ''))).toThrow('plan.lp:7:1: "gen" could be a heading');
});

it('reads a line of any length', () => {
  const sum = Array.from({ length: 30_000 }, (_, j) => `${j} x${j}`).join(' + ');
  expect(read(`min ${sum} st r: ${sum} >= 1\nend`.replace(' st', '\nst')).cost.at(-1)).toBe(29_999);
});

it.each([
  ['a <= 4', 'a <= 9\n a <= 4', 'the later one'],
  ['a <= 4', 'a <= -4', 'kept their lower bound of 0'],
  ['a <= 4', 'aa <= 4', 'such as "aa" on line 11'],
  ['a <= 4', 'f = 1', 'narrower bounds'],
  ['- b', '- b/2', 'no division'],
])('gives notice of %j turned into %j', (good, odd, notice) => {
  expect(readCplexLp(SAMPLE.replace(good, odd), 'plan.lp').notices).toEqual([
    expect.stringContaining(notice),
  ]);
});

it.each([
  ['+ 7', '+ [ a ^ 2 ] / 2', 3, 'Quadratic'],
  ['cap: a', 'cap: [ a * b ] + a', 5, 'Quadratic'],
  ['cap: a', 'cap: a^2', 5, 'Quadratic'],
  ['cap: a', 'cap: a * b', 5, 'Products'],
  ['cap: a', 'cap: f = 1 -> a', 5, 'Indicator'],
  ['End', 'SOS\n s1: S1:: a:1 b:2\nEnd', 19, 'section SOS'],
  ['Bounds', ' s1: S2:: a:1 b:2\nBounds', 10, 'SOS'],
  ['Bounds', 'Lazy Constraints\n a <= 1\nBounds', 10, 'section Lazy Constraints'],
  ['End', 'General Constraints\n m: a = MAX ( b , c )\nEnd', 19, 'section General Constraints'],
  ['Maximize', 'Maximize multi-objectives', 2, 'Multiple objectives'],
  ['Bounds', 'Minimize\n a\nBounds', 10, 'second objective'],
  ['Maximize', 'max:', 2, 'lp_solve'],
  ['- b +', '- b; +', 3, 'semicolon'],
  ['Maximize', 'Maxmize', 2, 'must start with'],
  ['Subject To', 'Subjekt To', 4, 'Subject To'],
  ['Bounds', 'Bunds', 11, 'found "a"'],
  ['General', 'Genral', 15, '"Genral" is no section'],
  ['1.5 a', '1,5 a', 3, 'no commas'],
  ['1.5 a', '1.5.2 a', 3, 'one decimal point'],
  ['1.5 a', '2_a', 3, 'cannot start with a digit'],
  ['1.5 a', '1e999 a', 3, 'finite'],
  ['1.5 a', '1.5 (a + c)', 3, 'brackets'],
  ['1.5 a', 'nan', 3, 'found "nan"'],
  ['+ 7', '+ inf', 3, 'not finite'],
  ['a - b', 'a−b', 3, 'found "−"'],
  ['a - b', 'a b', 3, 'found "b"'],
  ['<= 0.3', '<= b', 5, 'on the left'],
  ['<= 0.3', '<= 3 b', 5, 'new line'],
  ['<= 0.3', '<= 3 - b <= 4', 5, 'new line'],
  ['<= 0.3', '', 6, 'found "need"'],
  ['<= 0.3', '<= -inf', 5, 'cannot be -Infinity'],
  ['1 <= 5', '1 >= 5', 6, 'both be'],
  ['none:', 'cap:', 9, 'declared twice'],
  ['a <= 4', 'a <= 4 kg', 11, 'found "kg"'],
  ['End\n', '', 18, 'cut short'],
  ['End\n', 'End\n a <= 1', 20, 'after End'],
])('refuses %j turned into %j', (good, bad, line, cause) => {
  expect(() => read(SAMPLE.replace(good, bad))).toThrow(
    expect.objectContaining({ file: 'plan.lp', line, message: expect.stringContaining(cause) }),
  );
});

it('meets any mutation with a sound LP or a located error', () => {
  const outcomes = new Set();
  const survives = fc.property(mutationsOf(SAMPLE), (text) => {
    let lp: ReturnType<typeof read>;
    try {
      lp = read(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.line).toBeGreaterThan(0);
      outcomes.add('refused');
      return;
    }
    expect([lp.offset, ...lp.cost, ...lp.entryValues].every(Number.isFinite)).toBe(true);
    expect([...lp.columnLower, ...lp.rowLower].every((lower) => lower < INF)).toBe(true);
    expect([...lp.columnUpper, ...lp.rowUpper].every((upper) => upper > -INF)).toBe(true);
    outcomes.add('read');
  });
  fc.assert(survives, { seed: 1977, numRuns: 2000 });
  expect(outcomes.size).toBe(2);
});
