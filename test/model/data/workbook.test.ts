import { expect, it } from 'vitest';
import { defaults, read, refusal } from './files.ts';
import { workbook, workbookParts, zip } from './xlsx.ts';

const demand = (cell) => ({
  Demand: [
    ['market', 'tons'],
    ['East', cell],
    ['West', 2],
  ],
});
const blanksAllowed = {
  defaults: {},
  shapes: { demand: { kind: 'record', of: { kind: 'number', blank: 0 } } },
};

it('reads a datum from each sheet, and passes over notes and empty sheets', async () => {
  const book = workbook({
    Notes: [['Revised in May']],
    Settings: [
      ['Name', 'Value'],
      ['price', 5.125],
      ['exports', false],
    ],
    Plants: [
      ['Our plants'],
      [],
      [null, 'Name', 'Cost', 'Capacity'],
      [null, 101, { xml: '<f>1+2</f><v>3</v>' }, '1,200.5'],
    ],
    Sheet4: [],
  });
  expect(await read('book.xlsx', book)).toEqual({
    ...defaults,
    price: 5.125,
    exports: false,
    plants: [{ name: '101', cost: 3, capacity: 1200.5, open: true }],
  });
});

it('names a lone sheet after its file', async () => {
  expect((await read('demand.xlsx', workbook({ Sheet1: demand(1).Demand }))).demand).toEqual({
    East: 1,
    West: 2,
  });
});

it.each([
  [{ attributes: 't="e"', xml: '<f>1/0</f><v>#DIV/0!</v>' }, 'is the error #DIV/0!'],
  [{ xml: '<f>B3*2</f>' }, 'is a formula with no saved result'],
  [{ xml: '<f>B3*2</f><v></v>' }, 'is a formula with no saved result'],
  [
    { attributes: 't="n"', xml: '<f t="shared" ref="B2" si="0">B3</f><v/>' },
    'is a formula with no saved result',
  ],
  [{ attributes: 't="e"', xml: '<v>#SPILL!</v>' }, 'is an error'],
  [{ attributes: 's="1"', xml: '<v>45000</v>' }, 'is the date "2023-03-15"'],
  [true, 'is true'],
])('does not take %j for a blank or a number', async (cell, problem) => {
  const message = await refusal(read('book.xlsx', workbook(demand(cell)), blanksAllowed));
  expect(message).toContain(`book.xlsx:2:2: demand[East] ${problem}`);
  expect(message).toContain('(sheet "Demand", row 2, column B)');
});

it('takes the 0 of a formula for a result only in a workbook that was calculated', async () => {
  const parts = workbookParts(demand({ xml: '<f>B3-2</f><v>0</v>' }));
  expect((await read('book.xlsx', zip(parts))).demand).toEqual({ East: 0, West: 2 });
  parts['xl/workbook.xml'] = parts['xl/workbook.xml'].replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>');
  expect(await refusal(read('book.xlsx', zip(parts)))).toMatch(/:2:2: .*a formula with no saved result/);
});

it('takes the empty text of a formula for a blank only in a workbook that was calculated', async () => {
  const parts = workbookParts(demand({ attributes: 't="str"', xml: '<f>IF(B3,"",1)</f><v></v>' }));
  parts['xl/workbook.xml'] = parts['xl/workbook.xml'].replace('</sheets>', '$&<calcPr calcId="191029"/>');
  expect((await read('book.xlsx', zip(parts), blanksAllowed)).demand).toEqual({ East: 0, West: 2 });
  const withResult = demand({ attributes: 't="str"', xml: '<f>IF(B3,"",1)</f><v></v>' });
  withResult.Demand[2][1] = { xml: '<f>1+1</f><v>2</v>' };
  expect((await read('book.xlsx', workbook(withResult), blanksAllowed)).demand).toEqual({ East: 0, West: 2 });
  const scripted = workbook(demand({ attributes: 't="str"', xml: '<f>B3*2</f>' }));
  expect(await refusal(read('book.xlsx', scripted, blanksAllowed))).toMatch(/:2:2: .*no saved result/);
});

it.each([
  ['no address', (xml) => xml.replace(/ r="\w+" ?/g, ' ').replaceAll(' >', '>')],
  ['an address in some cells only', (xml) => xml.replace(/ r="B\d"/g, '')],
  ['a prefix on each tag', (xml) => xml.replace(/<(\/?)/g, '<$1x:').replace('xmlns', 'xmlns:x')],
  ['a line for each tag', (xml) => xml.replaceAll('><', '>\n  <')],
])('reads a sheet that has %s', async (_, rewrite) => {
  const parts = workbookParts(demand(1));
  const path = 'xl/worksheets/sheet1.xml';
  expect(rewrite(parts[path])).not.toBe(parts[path]);
  parts[path] = rewrite(parts[path]);
  expect((await read('book.xlsx', zip(parts))).demand).toEqual({ East: 1, West: 2 });
});

it('reads dates and times as names', async () => {
  const day = (serial) => ({ attributes: 's="1"', xml: `<v>${serial}</v>` });
  const book = workbook({
    demand: [
      ['when', 'value'],
      [day(45000), 1],
      [day(45108.5), 2],
      [day(0.25), 3],
    ],
  });
  expect((await read('book.xlsx', book)).demand).toEqual({
    '2023-03-15': 1,
    '2023-07-01T12:00:00': 2,
    '1899-12-30T06:00:00': 3,
  });
});

it('refuses a workbook that has lost a sheet', async () => {
  const { 'xl/worksheets/sheet2.xml': _, ...parts } = workbookParts({ ...demand(1), price: [[5]] });
  expect(await refusal(read('book.xlsx', zip(parts)))).toMatch(/damaged/);
});

it('passes over a chart on a tab of its own', async () => {
  const parts = workbookParts({ Chart: [['not a datum']], ...demand(1) });
  const path = 'xl/_rels/workbook.xml.rels';
  parts[path] = parts[path].replace('/worksheet"', '/chartsheet"');
  expect((await read('book.xlsx', zip(parts))).demand).toEqual({ East: 1, West: 2 });
});

it('lets an error stand in a column that is not read', async () => {
  const error = { attributes: 't="e"', xml: '<v>#N/A</v>' };
  const book = workbook({
    plants: [
      ['name', 'cost', 'capacity', 'check'],
      ['A', 1, 2, error],
    ],
  });
  expect((await read('book.xlsx', book)).plants).toEqual([{ name: 'A', cost: 1, capacity: 2, open: true }]);
});

it('refuses a sheet that fills nothing, and two sheets for one datum', async () => {
  expect(
    await refusal(
      read(
        'b.xlsx',
        workbook({
          ...demand(1),
          Working: [
            ['a', 'b'],
            ['c', 'd'],
          ],
        }),
      ),
    ),
  ).toMatch(/sheet "Working"/);
  const twice = workbook({ A: [['price', 1]], B: [['price', 2]] });
  expect(await refusal(read('b.xlsx', twice))).toMatch(/price is also given by sheet "A"/);
});

it('notices one damaged digit', async () => {
  const bytes = zip(workbookParts(demand(777)), 0);
  bytes.write('8', bytes.indexOf('777'));
  expect(await refusal(read('b.xlsx', bytes))).toMatch(/damaged/);
});

it.each([
  [2 ** 30, /unpacks to more than 256 MB/],
  [10, /damaged/],
])('unpacks no further than a declared size of %d allows', async (size, message) => {
  const bytes = workbook(demand(1));
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  expect(await refusal(read('b.xlsx', bytes))).toMatch(message);
});

it('refuses a far-off cell before the rows up to it are made', async () => {
  const far = workbook(demand({ at: 'XFD1000000', xml: '<v>1</v>' }));
  expect(await refusal(read('b.xlsx', far))).toMatch(/1,000,000 rows by 16,384 columns/);
});

it('says what to do with other kinds of file', async () => {
  expect(await refusal(read('b.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex')))).toMatch(
    /Save it as plain xlsx/,
  );
  expect(await refusal(read('b.xlsx', 'price,4'))).toMatch(/not an xlsx workbook/);
});
