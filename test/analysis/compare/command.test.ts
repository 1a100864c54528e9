import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { csv } from '../../../cli/csv.ts';
import { commandLine } from '../../command-line.ts';

it('prints rules side by side as a table, as JSON and as CSV', () => {
  const { relinear, json } = commandLine();
  const { stdout, status } = relinear(
    'compare',
    'example:blend',
    '--rule',
    'fixed-step:step=200,300',
    '--name',
    '=g',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^run +rule +outcome +iterations +LP solves +pivots +seconds +objective +rate +answer\n/,
  );
  expect(stdout).toMatch(/=g\.2 +iteration 1 +cracked is 500 against 400.*2 different answers/s);
  expect(json('compare', '=g.1', '=g.2').runs.map(({ iterations }) => iterations)).toEqual([5, 4]);
  expect(parse(relinear('compare', '=g', '--csv').stdout, { columns: true })).toMatchObject([
    { run: "'=g.1", objective: '1750', partsAt: '' },
    { run: "'=g.2", objective: '1737.5', partsAt: '1', settings: 'rule fixed-step:step=300' },
  ]);
  expect(relinear('compare', '=g.1', '=g.2', '--solver', 'highs').stderr).toMatch(/--solver is for new runs/);
  expect(relinear('compare', '=g.1').status).toBe(2);
});

it('keeps text as text in a spreadsheet, and numbers as numbers', () => {
  const texts = ['=1+1', ' @SUM(A1)', '+1', '-1', '\t=1', 'a,"b"\nc', 'a;=1'];
  expect(parse(csv([[...texts, -1.5, null]]))).toEqual([
    ["'=1+1", "' @SUM(A1)", "'+1", "'-1", "'\t=1", 'a,"b"\nc', 'a;=1', '-1.5', ''],
  ]);
});
