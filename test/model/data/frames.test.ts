// Tables as pandas, R and spreadsheets write them.
import { describe, expect, it } from 'vitest';
import { read, refusal } from './files.ts';
import { workbook } from './xlsx.ts';

const number = { kind: 'number' };
const record = (of) => ({ kind: 'record', of });

const modelWith = (demand) => ({
  defaults: { demand, price: 1, market: 2, profile: [1], grid: [[1]], plants: [{ name: 'Old', cost: 1 }] },
  shapes: { demand: record(number) },
});
const twoWay = (shape) => ({
  defaults: {
    flows:
      shape.kind === 'matrix'
        ? { rows: ['A'], columns: ['East'], cells: [[0]] }
        : { A: { East: 0, West: 0 } },
  },
  shapes: { flows: shape },
});
const FLOWS = twoWay(record(record(number)));

const asCell = (text) => (text === '' ? null : Number.isNaN(Number(text)) ? text : Number(text));

/** The CSV file and, unless it depends on its quotation marks, the same table as a workbook. */
function readings(name, csv, model) {
  const rows = csv.split('\n').map((line) => line.split(',').map(asCell));
  const files = [
    [`${name}.csv`, csv],
    ...(csv.includes('"') ? [] : [[`${name}.xlsx`, workbook({ Sheet1: rows })]]),
  ];
  return files.map(
    ([file, content]) =>
      () =>
        read(file, content, model),
  );
}

async function expectValue(name, csv, value, model = modelWith({ North: 1 })) {
  for (const reading of readings(name, csv, model)) expect((await reading())[name]).toEqual(value);
}

async function expectRefusal(name, csv, message, model = modelWith({ North: 1 })) {
  for (const reading of readings(name, csv, model)) expect(await refusal(reading())).toMatch(message);
}

describe('names and values', () => {
  it.each([
    ',region,value\n0,East,120\n1,West,80',
    ',region,tons\n7,East,120\n3,West,80',
    ',tons,region\n0,120,East\n1,80,West',
    ',region,note,value\n0,East,firm,120\n1,West,rough,80',
    'Unnamed: 0,region,tons\n0,East,120\n1,West,80',
    ',level_0,index,region,tons\n0,0,0,East,120\n1,1,1,West,80',
    ',0,1\n0,East,120\n1,West,80',
    '0,1\nEast,120\nWest,80',
    '0,East,120\n1,West,80',
    ',East,West\nvalue,120,80\n',
    '"","region","value"\n"1","East",120\n"2","West",80',
    '"","X","region","tons"\n"1",1,"East",120\n"2",2,"West",80',
    '"region","tons"\n"1","East",120\n"2","West",80',
    '"x"\n"East",120\n"West",80',
    '"Demand"\n"region","tons"\n"East",120\n"West",80',
    'id,region,value\n1,East,120\n2,West,80',
    'value,region,id\n120,East,1\n80,West,2',
    'value,id,region\n120,1,East\n80,2,West',
    '"",region,value\n0.0,East,120\n1.0,West,80',
    'region_id,region,tons\n501,East,120\n77,West,80',
    'id,name,value\nR1,East,120\nR2,West,80',
  ])('reads %j', (csv) => expectValue('demand', csv, { East: 120, West: 80 }));

  it.each([
    'East,West\n120,80',
    ',East,West\n0,120,80',
    '"East","West"\n"1",120,80',
    'id,region,value\nE,East,120\nW,West,80',
  ])('reads %j by a name that the model knows', (csv) =>
    expectValue('demand', csv, { East: 120, West: 80 }, modelWith({ West: 1 })),
  );

  it.each([
    ['id,region,value\n1,East,120\n2,West,80', { 1: 120, 2: 80 }, { 1: 0 }],
    ['key,region,value\n1,East,120\n2,West,80', { 1: 120, 2: 80 }, { East: 0 }],
    ['hour,unit,value\n1,MW,120\n2,GW,80', { 1: 120, 2: 80 }, {}],
    [',low,value\n2024,3,120\n2025,4,80', { 2024: 120, 2025: 80 }, {}],
    [',code,tons\n0,11,120\n1,12,80', { 11: 120, 12: 80 }, {}],
    ['hour,MW\n7,80', { 7: 80 }, { 7: 0 }],
    ['hour,value\n7,80', { 7: 80 }, {}],
    ['0,0\n1,5\n2,6', { 0: 0, 1: 5, 2: 6 }, {}],
    ['0,East,120\n1,West,80\n2,North,5', { East: 120, West: 80, North: 5 }, { North: 0 }],
    ['ID,TX,CA\n5,6,7', { ID: 5, TX: 6, CA: 7 }, {}],
    ['X,Y,Z\n0,6,7', { X: 0, Y: 6, Z: 7 }, {}],
    ['id,region,tons\n1,East,120', { East: 120 }, { North: 0 }],
  ])('keeps the names of %j', (csv, value, known) => expectValue('demand', csv, value, modelWith(known)));

  it.each([
    ['East,West\n120,80', /:1:1: "East" and "West" may be two names in demand/],
    ['id,region,value\nE,East,120\nW,West,80', /:1:2: The names in demand could be in this column/],
    [',hour,value\n0,5,120\n1,6,80', /:1:2: The names in demand could be in this column/],
    [',region,value\n0,East,120\n1,East,80', /:3:2: "East" names more than one/],
    [',value\n0,120\n1,80', /:2:1: These look like row numbers/],
    ['tons,region,rank\n120.5,East,1\n80.5,West,2', /:1:1: More than one column could hold the values/],
    ['region,0\nEast,120\nWest,80', /:1:2: "0" may be a heading/],
    ['id,region,2024\n1,East,120\n2,West,80', /:1:3: "2024" may be a heading/],
    ['region,value\nEast,1,200\nWest,2,300', /:2:3: This cell has no heading/],
  ])('refuses %j', (csv, message) => expectRefusal('demand', csv, message));

  it('asks which column has the names when the model knows none', () =>
    expectRefusal(
      'demand',
      'id,region,value\n1,East,120\n2,West,80',
      /Head the right one "key"/,
      modelWith({}),
    ));

  it.each([',name,value\n0,price,5\n1,market,7', ',price,market\n0,5,7', '0\n5', '"x"\n5'])(
    'reads a single value from %j',
    (csv) => expectValue('price', csv, 5),
  );
});

describe('a list of numbers', () => {
  it.each([
    ',0\n0,10\n1,20',
    ',2024\n0,10\n1,20',
    ',MW\n0,10\n1,20',
    'id,MW\n1,10\n2,20',
    ',Jan,Feb\n0,10,20',
    ',0,1\n0,10,20',
    '"x"\n10\n20',
    '"","x"\n"1",10\n"2",20',
    'code,month\n10,Jan\n20,Feb',
  ])('reads %j', (csv) => expectValue('profile', csv, [10, 20]));

  it.each(['0\n10\n20', '2024\n10\n20', '2024\n2100\n1990', 'month,0\nJan,10\nFeb,20'])(
    'does not guess whether %j has a heading',
    (csv) => expectRefusal('profile', csv, /:1:\d: "(0|2024)" may be a heading or a value of profile/),
  );

  it('does not take text above numbers for one of them', async () => {
    const book = workbook({ profile: [['7'], [10], [20]] });
    expect(await refusal(read('b.xlsx', book, modelWith({})))).toMatch(/"7" may be a heading/);
  });

  it('reads a first 0 or year that a header, a length or the next years account for', async () => {
    await expectValue('profile', 'value\n0\n10', [0, 10]);
    await expectValue('profile', '2025\n2030\n2035', [2025, 2030, 2035]);
    const model = { defaults: {}, shapes: { profile: { kind: 'list', of: number, length: 2 } } };
    await expectValue('profile', '0\n10', [0, 10], model);
    await expectRefusal('profile', '0\n10\n20', /may be a heading/, model);
  });
});

describe('a grid', () => {
  it.each(['a,b\n5,6\n7,8', ',0,1\n0,5,6\n1,7,8', '"","V1","V2"\n"1",5,6\n"2",7,8'])('reads %j', (csv) =>
    expectValue('grid', csv, [
      [5, 6],
      [7, 8],
    ]),
  );

  it.each(['0,1\n5,6\n7,8', '2024,2025\n5,6\n7,8'])('does not guess whether %j has a header', (csv) =>
    expectRefusal('grid', csv, /:1:1: This row may be a header/),
  );
});

describe('a two-way table', () => {
  it.each([
    ',plant,East,West\n0,A,1,2\n1,B,3,5',
    'id,plant,East,West\n1,A,1,2\n2,B,3,5',
    '"East","West"\n"A",1,2\n"B",3,5',
  ])('reads %j', async (csv) => {
    const flows = { A: { East: 1, West: 2 }, B: { East: 3, West: 5 } };
    await expectValue('flows', csv, flows, FLOWS);
    await expectValue(
      'flows',
      csv,
      flows,
      twoWay(record({ kind: 'fields', fields: { East: number, West: number } })),
    );
  });

  it('names its rows by years after row numbers, and by the row numbers only if there is nothing else', async () => {
    await expectValue(
      'flows',
      ',year,East\n0,2024,1\n1,2025,3',
      { 2024: { East: 1 }, 2025: { East: 3 } },
      FLOWS,
    );
    await expectValue('flows', ',East,West\n0,1,2', { 0: { East: 1, West: 2 } }, FLOWS);
  });
});

describe('totals', () => {
  const NAMES = [
    'Total demand',
    'All',
    'Grand total',
    'Sum',
    'TOTAL:',
    'Total (t)',
    'All regions',
    'Overall',
    'Coast Total',
    'Summe',
  ];

  it.each(NAMES)('refuses %j in every layout', async (total) => {
    const message = `"${total}" looks like a total`;
    await expectRefusal('demand', `region,value\nEast,120\nWest,80\n${total},200`, message);
    await expectRefusal('demand', `region,value\n${total},200\nEast,120\nWest,80`, message);
    await expectRefusal('demand', `,region,value\n0,East,120\n1,West,80\n2,${total},200`, message);
    await expectRefusal('demand', `East,West,${total}\n120,80,200`, message);
    await expectRefusal('profile', `month,MW\nJan,10\nFeb,20\n${total},30`, message);
    await expectRefusal('profile', `Jan,Feb,${total}\n10,20,30`, message);
    await expectRefusal('plants', `,name,cost\n0,A,1\n1,B,2\n2,${total},3`, message);
    await expectRefusal('flows', `plant,East,West\nA,1,2\nB,3,5\n${total},4,7`, message, FLOWS);
    await expectRefusal(
      'flows',
      `plant,East,West,${total}\nA,1,2,3\nB,3,5,8`,
      message,
      twoWay({ kind: 'matrix' }),
    );
  });

  it.each([
    'East,120\nWest,80\nAll,90',
    'East,120\nWest,80\nTotal demand,7',
    'East,120\nWest,80\nAll regions,350',
    'East,120\nWest,-80\nNet total,40',
    'East,120\nWest,80\nAverage,100',
  ])('refuses the last row of %j, which is not the largest or not the sum', (csv) =>
    expectRefusal('demand', `region,value\n${csv}`, /:4:1: .* looks like a total/),
  );

  it.each(['Totalville', 'Allentown', 'Summit', 'All Saints', 'Total fat', 'Mean'])(
    'reads %j as a name',
    (name) =>
      expectValue('demand', `region,value\nEast,120\nWest,80\n${name},30`, {
        East: 120,
        West: 80,
        [name]: 30,
      }),
  );

  it('reads a name that the model knows, and drops only what a matrix ignores', async () => {
    await expectValue(
      'demand',
      'region,value\nEast,120\nAll,120',
      { East: 120, All: 120 },
      modelWith({ All: 1 }),
    );
    const margins = 'plant,East,All\nA,1,1\nAll,1,1';
    const matrix = { rows: ['A'], columns: ['East'], cells: [[1]] };
    await expectValue('flows', margins, matrix, twoWay({ kind: 'matrix', ignore: ['All'] }));
    await expectRefusal(
      'flows',
      margins,
      /"All" looks like a total/,
      twoWay({ kind: 'matrix', ignore: ['Jobs'] }),
    );
  });
});

describe('numbers where names belong', () => {
  it.each([
    ['East,West\n120,80\n130,90', /:1:1: "East" and "West" may be two names in demand, each over several/],
    [',East,West\n0,120,80\n1,130,90', /More than one column|may be two names/],
    ['East,West\n1.5,2.5\n3.5,4.5\n1,2', /may be two names/],
    ['0,120\n1,80', /look like row numbers/],
  ])('%j is refused', (csv, message) => expectRefusal('demand', csv, message));

  it.each([
    ['key,load', [101, 205]],
    ['bus id,load', [101, 205]],
    ['zone,demand', [101, 205]],
    ['bus,load', [7, 8]],
    ['year,load', [2030, 2040]],
  ])('under %s, %j are names', (header, [a, b]) =>
    expectValue('demand', `${header}\n${a},120\n${b},80`, { [a]: 120, [b]: 80 }),
  );

  it('they are names after a column headed value', () =>
    expectValue('demand', 'value,key\n120,101\n80,205', { 101: 120, 205: 80 }));

  it("they are names where the model's are numbers", () =>
    expectValue('demand', 'zone,load\n101,120\n205,80', { 101: 120, 205: 80 }, modelWith({ 300: 1 })));
});

const sized = (length, columns) => ({
  defaults: {},
  shapes: { grid: { kind: 'list', length, of: { kind: 'list', of: number, length: columns } } },
});

describe('row numbers with no header', () => {
  it.each(['0,1.5,2.5\n1,3.5,4.5', '0,7\n1,9\n2,4', 'index,a,b\n0,5,6\n1,7,8'])('%j is refused', (csv) =>
    expectRefusal('grid', csv, /may be row numbers or the first column of grid.*index=False/),
  );

  it('they are not taken for the names of a two-way table', () =>
    expectRefusal('flows', '0,10,20\n1,30,40\n2,50,60', /needs a header of column names/, FLOWS));

  it('a header, or a width that counts them, shows that they are data', async () => {
    const points = [
      [0, 7],
      [1, 9],
    ];
    await expectValue('grid', 'x,y\n0,7\n1,9', points);
    await expectValue('grid', '0,7\n1,9', points, sized(undefined, 2));
  });
});

describe('a sum with no label', () => {
  it.each([
    ['profile', 'value\n120\n80\n45\n245', /:5:1: The last item of profile is the sum of the others/],
    ['profile', '120,80,45,245', /last item/],
    ['profile', '33.3\n33.3\n33.3\n100', /last item/],
    ['profile', 'month,value\nJan,120\nFeb,80\nMar,45\n,245', /last item/],
    ['grid', '5,2\n3,4\n8,6', /last row of grid/],
    ['grid', '5,2,7\n3,9,12', /last column of grid/],
    ['grid', 'a,b,Total\n5,2,7\n3,9,12', /looks like a total/],
  ])('%s as %j is refused', (name, csv, message) => expectRefusal(name, csv, message));

  it('is refused at the foot of a table of figures', () =>
    expectRefusal('blocks', 'size,cost\n5,2\n3,4\n8,6', /last row of blocks/, {
      defaults: { blocks: [{ size: 1, cost: 1 }] },
    }));

  it.each([
    [[10, 20, 30]],
    [[5, 0, 0, 5]],
    [[1000, 1, 1, 1000]],
    [[4, -1, -3, 0]],
    [[1, 2, 4, 8, 16, 32, 64, 128, 256, 512]],
  ])('%j is data', (items) => expectValue('profile', `value\n${items.join('\n')}`, items));

  it('a label, or a length that counts it, shows that it is data', async () => {
    const items = [10, 20, 30, 60];
    await expectValue('profile', 'month,value\nJan,10\nFeb,20\nMar,30\nApr,60', items);
    await expectValue('profile', 'value,month\n10,Jan\n20,Feb\n30,Mar\n60,Apr', items);
    const shapes = { profile: { kind: 'list', of: number, length: 4 } };
    await expectValue('profile', items.join('\n'), items, { defaults: {}, shapes });
    await expectValue(
      'grid',
      '5,2\n3,4\n8,6',
      [
        [5, 2],
        [3, 4],
        [8, 6],
      ],
      sized(3),
    );
  });
});
