import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.ts';
import { defaults, read, refusal } from './files.ts';

describe('single values', () => {
  it.each([
    'price,5.5\nregion,south\nexports,no',
    'Settings\n\nName,Value\nPrice,5.5\nREGION,south\nexports,FALSE',
    'parameter,unit,value\nprice,$/bbl,5.5\nregion,,south\nexports,,0',
    'value,name\n5.5,price\nsouth,region\nno,exports',
    'price,region,exports\n5.5,south,no',
  ])('reads %j', async (content) => {
    expect(await read('case.csv', content)).toEqual({
      ...defaults,
      price: 5.5,
      region: 'south',
      exports: false,
    });
  });

  it('reads one value from a file named after it', async () => {
    expect((await read('price.csv', '6\n')).price).toBe(6);
    expect((await read('price.csv', 'price\n6\n')).price).toBe(6);
  });

  it.each([
    ['prise,5', /:1:1: There is no fixed datum "prise". Did you mean "price"\?/],
    ['regoin,south\nprice,5', /:1:1: .*Did you mean "region"/],
    ['price,\nmarket,5', /:1:\d: .*(empty|no value)/],
    ['price\n\nmarket,5', /:1:1: .*no value/],
    ['price,abc\nmarket,5', /:1:2: price is "abc"/],
    ['price,4,5', /:1:3: More than one column/],
    ['price,4\nPrice,5', /:2:1: "price" names more than one/],
    ['price,0', /:1:2: price is 0, but must be above 0/],
  ])('refuses %j', async (content, message) => {
    expect(await refusal(read('case.csv', content))).toMatch(message);
  });
});

describe('a record with free keys', () => {
  it.each([
    'market,tons\nEast,3\nnorth,4\nWest,5',
    'East,3\nNorth,4\nWest,5',
    'Demand by market\n\nEast,3\nNorth,4\nWest,5',
    'Demand\n,0\nEast,3\nNorth,4\nWest,5',
    'market,code,Demand\nEast,1,3\nNorth,2,4\nWest,3,5',
    'East,North,West\n3,4,5',
  ])('reads %j', async (content) => {
    expect((await read('demand.csv', content)).demand).toEqual({ East: 3, North: 4, West: 5 });
  });

  it.each([
    ['East,n/a\nWest,4', /:1:2: /],
    ['East,3o\nWest,4', /:1:2: /],
    ['North,abc\nWest,4', /:1:2: /],
    ['East,3\n\nWest,4,t,rough,May', /:1:1: "East" is above/],
    ['East,\nWest,4', /:1:1: "East" has no value/],
    ['East\nWest,4', /:1:1: "East" has no value/],
    ['East,3\nWest', /:2:2: .* is empty/],
    ['market,2024\nWest,4', /:1:2: "2024" may be a heading/],
    ['market,low,high\nWest,4,5', /:1:3: More than one column/],
    ['market,tons\n,4\nWest,5', /:2:1: .*has no name/],
  ])('does not lose a row of %j', async (content, message) => {
    expect(await refusal(read('demand.csv', content))).toMatch(message);
  });

  it('treats the names of built-in properties as names', async () => {
    const { demand } = await read('demand.csv', 'key,value\n__proto__,1\nconstructor,2');
    expect(Object.entries(demand)).toEqual([
      ['__proto__', 1],
      ['constructor', 2],
    ]);
  });
});

describe('a list', () => {
  it.each([
    '3\n4\n5',
    '3,4,5',
    'profile,3,4,5',
    'Load\n\nMW\n3\n4\n5',
    'Load\nprofile\n3\n4\n5',
    'hour,profile\n1,3\n2,4\n3,5',
    'month,MW\nJan,3\nFeb,4\nMar,5',
    'Jan,Feb,Mar\n3,4,5',
  ])('reads %j', async (content) => expect((await read('profile.csv', content)).profile).toEqual([3, 4, 5]));

  it.each([
    ['3\n\n5', /:2:1: This empty row may be a missing item/],
    ['profile\n\n4\n5', /:2:1: This empty row may be a missing item/],
    ['3,,5', /:1:2: .* is empty/],
    [',4,5', /:1:1: .* is empty/],
    ['3,4,', /:1:3: .* is empty/],
    ['MW\nabc\n4\n5', /:2:1: .*"abc"/],
    ['3o\n4\n5', /:1:1: .*"3o"/],
    ['hour,MW\n1,3\n2,4', /More than one column/],
  ])('does not lose an item of %j', async (content, message) => {
    expect(await refusal(read('profile.csv', content))).toMatch(message);
  });

  it('keeps a typed array typed, and reads lists of lists and of text', async () => {
    const model = { defaults: { typed: new Float64Array(1), grid: [[0]], crops: ['rye'] } };
    expect((await read('typed.csv', '1\n2', model)).typed).toEqual(Float64Array.of(1, 2));
    expect((await read('grid.csv', '1,2\n3,4', model)).grid).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect((await read('crops.csv', 'Crop\noats\nrice', model)).crops).toEqual(['oats', 'rice']);
    expect(await refusal(read('crops.csv', 'oats\nrice', model))).toMatch(/:1:1: This may be a heading/);
    expect(await refusal(read('grid.csv', '1,,\n3,4,5\n6,7,8', model))).toMatch(/:1:2: .* is empty/);
  });
});

describe('a two-way table', () => {
  const content =
    'Flows\n\n,COAL,steel ,households\nCoal,1,2,3\nSteel,4,5,6\nwages,7,8,0\nEmployees,9,n/a,\n';

  it('spells names as the model and the rows do, and leaves ignored rows unread', async () => {
    expect((await read('flows.csv', content)).flows).toEqual({
      rows: ['Coal', 'Steel', 'Wages'],
      columns: ['Coal', 'Steel', 'Households'],
      cells: [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 0],
      ],
    });
  });

  it.each([
    [content.replace('5', ''), /:5:3: flows\[Steel\]\[Steel\] is empty/],
    [content.replace('wages', 'wagez'), /no row "Wages". Is "wagez" meant to be it\?/],
    [content.replace('Steel', 'Coal'), /:5:1: "Coal" names more than one row/],
    [content.replace('steel ', ''), /:3:3: This column of flows has no name/],
    [`${content}Total,1,2,3`, /:8:1: "Total" looks like a total/],
  ])('refuses a fault', async (faulty, message) => {
    expect(await refusal(read('flows.csv', faulty))).toMatch(message);
  });

  it('reads a blank as a value only where the shape says so', async () => {
    const model = { defaults: {}, shapes: { m: { kind: 'matrix', cells: { kind: 'number', blank: 0 } } } };
    expect((await read('m.csv', ',a,b\nx,,2\ny,3', model)).m.cells).toEqual([
      [0, 2],
      [3, 0],
    ]);
    expect(await refusal(read('m.csv', ',a,b\nx,?,2', model))).toMatch(/:2:2: /);
  });

  it('fills a record of records, with free or with fixed columns', async () => {
    expect((await read('freight.csv', 'from,north,2030\nA,1,2')).freight).toEqual({
      A: { North: 1, 2030: 2 },
    });
    const model = { defaults: { foods: { oats: { cost: 1, energy: 2 }, milk: { cost: 3, energy: 4 } } } };
    expect((await read('foods.csv', 'Energy,food,cost\n5,Milk,6\n7,oats,8', model)).foods).toEqual({
      oats: { cost: 8, energy: 7 },
      milk: { cost: 6, energy: 5 },
    });
    expect(await refusal(read('foods.csv', 'food,cost,energy\noats,1,2', model))).toMatch(/no entry "milk"/);
    expect(await refusal(read('freight.csv', 'A,1.5,2\nB,3,4'))).toMatch(/:1:1: freight needs a header/);
  });
});

describe.skipIf(!hasSharedData())('the Australian input-output table', () => {
  it('gives what splitting its lines gives', async () => {
    const text = readFileSync(sharedPath('data', 'io', 'abs-io-2022-detailed.csv'), 'utf8');
    const table = {
      kind: 'matrix',
      rows: ['Compensation of employees'],
      ignore: ['Value Added', 'Employees'],
    };
    const model = { defaults: { growth: 0, shares: { a: 1 } }, shapes: { table } };
    const [header, ...rows] = text
      .trimEnd()
      .split(/\r?\n/)
      .slice(0, -2)
      .map((line) => line.split(','));
    expect((await read('abs.csv', text, model)).table).toEqual({
      rows: rows.map((row) => row[0]),
      columns: header.slice(1),
      cells: rows.map((row) => row.slice(1).map(Number)),
    });
  });
});
