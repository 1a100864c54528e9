import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadSolver } from '../../../machine/solvers/catalogue.ts';
import { InputError } from '../../../model/errors.ts';
import { readMps, readMpsWithNotices } from '../../../model/mps/read.ts';
import { writeMps } from '../../../model/mps/write.ts';
import { mutationsOf } from '../mutations.ts';
import { SAMPLE } from './sample.ts';

const read = (text) => readMps(text, 'lp.mps');
const sample = read(SAMPLE);
const INF = Infinity;

it('reads every kind of row, range and bound', () => {
  expect(sample).toEqual({
    sense: 'max',
    offset: 7,
    columnNames: ['a', 'b', 'flag', 'c', 'd', 'e', 'f', 'g', 'h', 'i'],
    cost: Float64Array.of(1.5, -1, 0, 0, 0, 0, 0, 0, 0, 0),
    columnLower: Float64Array.of(0, 0, 0, -INF, -INF, 2, 0, -3, -INF, 1),
    columnUpper: Float64Array.of(4, INF, 1, INF, INF, 2, 1, INF, -1, INF),
    integer: Uint8Array.of(0, 1, 1, 0, 0, 0, 1, 1, 0, 0),
    rowNames: ['cap', 'need', 'up', 'down', 'watch'],
    rowLower: Float64Array.of(0.2, -0.1, 5, 3, -INF),
    rowUpper: Float64Array.of(0.3, 0.3, 7, 5, INF),
    starts: Int32Array.of(0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11),
    entryRows: Int32Array.of(0, 1, 2, 3, 4, 0, 0, 0, 0, 0, 0),
    entryValues: Float64Array.of(1, 2, 1, 1, 0.5, 1, 1, 1, 1, 1, 1),
  });
  expect(readMpsWithNotices(SAMPLE, 'lp.mps').notices).toEqual([
    expect.stringContaining('0 or 1'),
    expect.stringContaining('negative upper bound'),
    expect.stringContaining('constant of 7'),
  ]);
});

it.each([
  ['tabs and old line ends', SAMPLE.replaceAll(' ', '\t').replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
  ['data in the margin', SAMPLE.replace(/^ +/gm, '')],
  ['indented headings', SAMPLE.replace(/^/gm, '  ')],
  ['lower-case headings', SAMPLE.replace(/^[A-Z]+/gm, (word) => word.toLowerCase())],
  ['no set names', SAMPLE.replace(/ (RHS|RNG|BND) /g, ' ')],
  ['the sense on its heading', SAMPLE.replace('\n    MAX', ' MAXIMIZE')],
  ['a number on a bound that needs none', SAMPLE.replace('BV BND f', 'BV BND f 1')],
  ['a comment after $', SAMPLE.replace('d cap 1', 'd cap 1 $ a remark')],
  ['indented comments', SAMPLE.replace(' d cap', ' * d cap 2\n  *** in 2024\n  *see the plan\n d cap')],
  ['a set named *RHS*', SAMPLE.replaceAll(' RHS ', ' *RHS* ')],
  ['a blank name', SAMPLE.replace(' a need', `${' '.repeat(14)}need`)],
  ['1e20 for no bound', SAMPLE.replace('1e30', '10E20').replace('MI BND d', 'LO BND d -1e20')],
  ['a comment that OBJSENSE overrules', `*SENSE:Minimize\n${SAMPLE}`],
  ['remarks after the end', `${SAMPLE}Checked on Monday\n\x1a`],
])('reads the same LP with %s', (_, text) => {
  expect(read(text)).toEqual(sample);
});

it('takes the objective that OBJNAME names', () => {
  const lp = read(SAMPLE.replace('ROWS', 'OBJNAME\n watch\nROWS'));
  expect([lp.rowNames[0], lp.cost[3], lp.offset]).toEqual(['profit', 0.5, 0]);
});

it('takes the columns after an INTORG that is never closed as integers, and says so', () => {
  const { lp, notices } = readMpsWithNotices(SAMPLE.replace(" M2 'MARKER' 'INTEND'\n", ''), 'lp.mps');
  expect([...lp.integer]).toEqual([0, 1, 1, 1, 1, 1, 1, 1, 1, 1]);
  expect(notices[0]).toContain("no 'INTEND'");
});

it('keeps a column whose name starts with *', () => {
  expect(read(SAMPLE.replace(' d cap', ' *d cap').replace('BND d', 'BND *d')).columnNames).toContain('*d');
});

it('takes a range of 1e20 as none', () => {
  const text = SAMPLE.replace('need -0.1', 'need -1e6').replace('need -0.4', 'need 1e20');
  expect(read(text).rowUpper[1]).toBe(INF);
});

const FIXED = `NAME          WITH SPACES
ROWS                                                                    00000020
 N  COST
  G MY ROW
COLUMNS
    X 1       COST               1.0   MY ROW             2.0           00000060
    X 2       MY ROW    -.5            $ a remark
RHS
              MY ROW             4.0
BOUNDS
 UP BND 1     X 2                 9.
ENDATA
`;

it('reads fixed form, with spaces in names, blank sets and sequence numbers', () => {
  expect(read(FIXED)).toMatchObject({
    columnNames: ['X 1', 'X 2'],
    rowNames: ['MY ROW'],
    entryValues: Float64Array.of(2, -0.5),
    rowLower: Float64Array.of(4),
    columnUpper: Float64Array.of(INF, 9),
  });
  expect(() => read(FIXED.replace('4.0', '4.o'))).toThrow('lp.mps:9: "4.o" is not a number');
  expect(() => read(FIXED.replace('X 2       MY', 'X 2      MY'))).toThrow('lp.mps:7: The fields');
});

it.each([
  [0.5, 0],
  [2, 3],
  [5, 5],
])('lets a semi-continuous column that is wanted at %d be %d', async (wanted, value) => {
  const text = `ROWS\n N cost\n E fit\nCOLUMNS\n x fit 1\n over cost 1 fit -1\n under cost 1 fit 1
RHS\n fit ${wanted}\nBOUNDS\n LO x 3\n SC x 8\nENDATA`;
  const { optimum } = await (await loadSolver('jslp')).solve(read(text), { seconds: 10 });
  expect(optimum.values[0]).toBeCloseTo(value, 9);
});

it.each([
  ['1.5', '.3x1', 13, '".3x1" is not a number'],
  ['1.5', '1,5', 13, 'decimal point'],
  ['1.5', '0x10', 13, 'not a number'],
  ['1.5', '1e999', 13, 'finite'],
  ['a need', 'a ned', 14, 'Did you mean "need"?'],
  ['a need', 'a cap', 14, 'two entries in the row "cap"'],
  ['a need 2D0', 'a need 2 kg', 14, 'has 4 fields, and ends in "kg"'],
  ['a need 2D0', 'a need', 14, 'pairs of a row and a number'],
  [' e cap', ' a up', 21, 'Keep its lines together'],
  ['G need', 'G cap', 8, 'declared twice'],
  ['G need', 'X need', 8, 'not a type of row'],
  ['MAX', 'MOST', 4, 'MIN or MAX'],
  ['    MAX\n', '', 4, 'needs MIN or MAX'],
  ["'INTEND'", "'INTORG'", 18, 'INTEND'],
  ['RHS down 5', '*RHS* dawn 5', 29, 'Did you mean "down"?'],
  ['RHS down', 'RHS2 down', 29, 'second set'],
  ['RHS down', 'RHS up', 29, 'twice'],
  ['RHS down 5', 'RHS down 1e30', 29, 'finite right-hand side'],
  ['RNG up', 'RNG watch', 32, 'cannot have a range'],
  ['RANGES', 'RANGE', 30, 'Did you mean "RANGES"?'],
  ['RANGES', 'QUADOBJ', 30, 'only linear'],
  ['ENDATA', 'ENDATA\nQUADOBJ', 45, 'only linear'],
  ['UP BND a 4', 'UP BND a', 34, 'a number'],
  ['UP BND a 4', 'UP BND aa 4', 34, 'Did you mean "a"?'],
  ['UP BND a 4', 'UB BND a 4', 34, 'not a type of bound'],
  ['UP BND h', 'UP BND a', 42, 'given twice'],
  ['ENDATA\n', '', 43, 'cut short'],
  ['* A', 'A', 1, 'must start with NAME or ROWS'],
])('refuses %j turned into %j', (good, bad, line, cause) => {
  expect(() => read(SAMPLE.replace(good, bad))).toThrow(
    expect.objectContaining({ file: 'lp.mps', line, message: expect.stringContaining(cause) }),
  );
});

it('refuses an empty and an oversized file', () => {
  expect(() => read('')).toThrow('holds no LP');
  expect(() => read(new Uint8Array(2 ** 28 + 1))).toThrow('at most 256 MB');
});

it('meets any mutation with a sound LP or a located error', () => {
  const outcomes = new Set();
  const survives = fc.property(fc.oneof(mutationsOf(SAMPLE), mutationsOf(FIXED)), (text) => {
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
    expect(read(writeMps(lp)).entryValues).toEqual(lp.entryValues);
    outcomes.add('read');
  });
  fc.assert(survives, { seed: 1977, numRuns: 2000 });
  expect(outcomes.size).toBe(2);
});
