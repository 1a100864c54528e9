import { describe, expect, it } from 'vitest';
import { read, refusal } from './files.ts';

const clean = 'name,cost,capacity,open\nCafé – Nord,4.25,12500.5,true\nSouth,-0.5,1200,false\n';
const plants = [
  { name: 'Café – Nord', cost: 4.25, capacity: 12500.5, open: true },
  { name: 'South', cost: -0.5, capacity: 1200, open: false },
];
const semicolons = clean.replaceAll(',', ';').replaceAll('.', ',');

describe('a table as people save it', () => {
  it.each(
    Object.entries({
      clean,
      'byte-order mark': `\ufeff${clean}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le'),
      'Windows-1252': Buffer.from(clean.replace('–', '\x96'), 'latin1'),
      'separate accents': clean.normalize('NFD'),
      'mixed line ends': clean.replace('\n', '\r').replace('\n', '\r\n'),
      'decimal commas': semicolons,
      'thousands points': semicolons.replace('12500', '12.500').replace('1200', '1.200'),
      'thousands commas': clean.replace('12500.5', '"12,500.5"').replace('1200', '"1,200"'),
      'thousands spaces': semicolons.replace('12500', '12\u202f500').replace('1200', '1 200'),
      'a separator line': `sep=;\n${semicolons}`,
      titles: `Plants, by cost\nExported:,2024-01-31\n\n${clean}`,
      'titles with commas over semicolons': `Plants, by cost\nDraft, May\nIn euros, net\nRough, sorry\n${semicolons}`,
      'empty rows': `\n${clean.replaceAll('\n', '\n,,,\n \n')}`,
      'case and spaces': clean
        .replace('name,cost,capacity', ' NAME , Cost,"capacity "')
        .replace('true', 'TRUE'),
      'an index column and a note': clean.replace(/^(?=.)/gm, ',').replace(/(?<=.)$/gm, ',note'),
      footnotes: `${clean}\nSource: our own survey\nRounded to the nearest ton\n`,
      'a code fence': `\`\`\`csv\n${clean}\`\`\`\n`,
    }),
  )('%s', async (_, content) => {
    expect((await read('plants.csv', content)).plants).toEqual(plants);
  });

  it('keeps empty cells in place between tabs', async () => {
    const data = await read('plants.tsv', 'name\topen\tcost\tcapacity\n"A"\t\t1.125\t2\n');
    expect(data.plants).toEqual([{ name: 'A', cost: 1.125, capacity: 2, open: true }]);
  });
});

describe('a table with a fault', () => {
  it.each([
    [
      'an empty number',
      clean.replace('-0.5', ''),
      /^plants.csv:3:2: .*cost.* is empty.*\(row 3, column B\)$/,
    ],
    ['a misspelt number', clean.replace('1200', '12OO'), /:3:3: .*"12OO", but must be a number/],
    ['a number out of range', clean.replace('1200', '-1'), /:3:3: .*must be at least 0/],
    ['a short row', clean.replace(',1200,false', ''), /:3:3: .* is empty/],
    ['an unquoted separator', clean.replace('1200', '1,200'), /:3:5: This cell has no heading/],
    [
      'a shift into an empty cell',
      'name,cost,capacity,note\nA,1,2,x\nB,1,200,3,\n',
      /:3:5: This row has 5 cells/,
    ],
    [
      'a misspelt heading',
      clean.replace('capacity', 'capcity'),
      /:1:3: .*no column "capacity". Is "capcity"/,
    ],
    ['a misspelt optional heading', clean.replace('open', 'opem'), /:1:4: .*no column "open"/],
    ['a repeated heading', clean.replace('open', 'Cost'), /:1:4: "cost" names more than one column/],
    ['a repeated key', `${clean}South,1,2,no\n`, /:4:1: "South" names more than one row.*first at row 3/],
    [
      'a subtotal among the rows',
      `${clean}Subtotal,3.75,13700.5,\nlast,1,2,\n`,
      /:4:1: "Subtotal" looks like a total/,
    ],
    ['a totals row', `${clean}Total,3.75,13700.5,\n`, /:4:1: "Total" looks like a total/],
    ['an open quotation', clean.replace('South', '"South'), /:3:1: The quotation marks/],
    ['a fault below a cell of two lines', 'name,cost,capacity\n"A\nB",1,2\nC,x,2\n', /:4:2: /],
    ['no rows', 'name,cost,capacity\n', /:1:1: There is no data below/],
    ['nothing', ' \n', /holds no data/],
    [
      'Windows-1251',
      Buffer.from(clean.replace(/Café – Nord/, '\xd1\xe5\xe2\xe5\xf0'), 'latin1'),
      /:2: .*UTF-8/,
    ],
    [
      'two encodings',
      Buffer.concat([Buffer.from(clean), Buffer.from('\xe9,1,2\n', 'latin1')]),
      /:2: .*UTF-8/,
    ],
    ['too many columns', `name${','.repeat(20_000)}\n`, /past the limit/],
    ['too many cells', `name${','.repeat(9_000)}\n${'a\n'.repeat(500)}`, /past the limit/],
  ])('%s', async (_, content, message) => {
    expect(await refusal(read('plants.csv', content))).toMatch(message);
  });
});
