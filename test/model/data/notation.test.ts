import { expect, it } from 'vitest';
import { read, refusal } from './files.ts';

const numbers = async (cells, delimiter = ',') => {
  const rows = cells.map((cell, index) => `k${index}${delimiter}"${cell}"`);
  const model = { defaults: { x: {} }, shapes: { x: { kind: 'record', of: { kind: 'number' } } } };
  return Object.values((await read('x.csv', [`key${delimiter}value`, ...rows].join('\n'), model)).x);
};

it.each([
  ['1e3', 1000],
  ['+.5', 0.5],
  ['1.5E-2', 0.015],
  ['1.234', 1.234],
  ['0,123', 0.123],
  ['1234,567', 1234.567],
  ['1,234,567', 1234567],
  ['1.234.567', 1234567],
  ['12,34,567.5', 1234567.5],
  ['1’234.5', 1234.5],
  ['−2', -2],
  ['(1,234.5)', -1234.5],
  ['2.5-', -2.5],
  ['１２.５', 12.5],
  ['7.1%', 0.071],
])('reads %s', async (text, value) => {
  expect(await numbers([text])).toEqual([value]);
});

it.each([
  ...['-', 'n/a', 'NaN', 'inf', '#DIV/0!', '0x10', '1_000', '1 2', '1,23,4', '1.2.3', '10²', '--1', '(-1)'],
  ...['$4', '4 kg', '1e', '1e999', '1e-999', '.', '%', 'later', '3/4', '2024-01-31'],
])('refuses %s', async (text) => {
  expect(await refusal(numbers([text]))).toMatch(/^x.csv:2:2: x\[k0\] is /);
});

it('lets any other number settle the decimal mark, even a later one', async () => {
  expect(await numbers(['1,234', '0.5'])).toEqual([1234, 0.5]);
  expect(await numbers(['1,234', '0,5'])).toEqual([1.234, 0.5]);
  expect(await numbers(['1.234', '0,5'], ';')).toEqual([1234, 0.5]);
  expect(await numbers(['1.234', '0.5'], ';')).toEqual([1.234, 0.5]);
});

it('never guesses when nothing settles it', async () => {
  expect(await refusal(numbers(['7', '1,234']))).toBe(
    'x.csv:3:2: x[k1] is "1,234", which may mean 1234 or 1.234, and no other number shows which. ' +
      'Write 1234 or 1,2340. (row 3, column B)',
  );
  expect(await refusal(numbers(['1.234'], ';'))).toMatch(/:2:2: .*may mean 1234 or 1.234/);
});

it('refuses a sheet with both marks', async () => {
  expect(await refusal(numbers(['0.5', '1,23']))).toMatch(/:3:2: .*decimal comma, but "0.5" at row 2/);
});

it('takes no evidence from a column that is not read as numbers', async () => {
  expect(await refusal(read('plants.csv', 'name;cost;capacity\n1.1;1.200;3\n'))).toMatch(/may mean/);
});
