import { describe, expect, it } from 'vitest';
import { readTrace } from '../../../model/trace/trace.ts';

const read = (text, options) => readTrace(Buffer.from(text), 'loop.csv', options);
const points = async (text, options) => (await read(text, options)).passes.map(({ iterative }) => iterative);

const PRICES = [
  { coal: 10, gas: 4.5 },
  { coal: 12.25, gas: 0 },
  { coal: 11, gas: 3 },
];

it.each([
  ['wide', 'iter,coal,gas\n0,10,4.5\n1,12.25,0\n2,11,3'],
  ['with no counter', 'coal,gas\n10,4.5\n12.25,0\n11,3'],
  [
    'with a title and decimal commas',
    'Prices, May\nTolerance;0,01\n\nIteration;coal;gas\n1;10;4,5\n2;12,25;0\n3;11;3',
  ],
  ['with units below the headings', 'k\tcoal\tgas\n\t$/t\t$/GJ\n1\t10\t4.5\n2\t12.25\t0\n3\t11\t3'],
  ['from pandas', ',iteration,coal,gas\n0,1,10,4.5\n1,2,12.25,0\n2,3,11,3'],
  ['from a put file', '"","coal","gas"\n"it01",10.00,4.50\n"it02",12.25,EPS\n"it03",11.00,3.00'],
  ['with a start and a footer', 'iter,coal,gas\ninit,10,4.5\niter1,12.25,0\niter2,11,3\nmean,11.08,2.5'],
  ['with its headings again', 'iter,coal,gas\n1,10,4.5\n2,12.25,0\niter,coal,gas\n3,11,3'],
  ['cut short', 'iter,coal,gas\n1,10,4.5\n2,12.25,0\n3,11,3\n4,11.'],
  ['with rows to spare', 'iter,coal,gas\n1,10,4.5\n2,12.25,0\n3,11,3\n4,,\n5,NA,NA'],
  [
    'with a clock and a status',
    'iter,coal,status,gas,cpu time\n1,10,Optimal,4.5,1\n2,12.25,Optimal,0,2\n3,11,Locally optimal,3,3',
  ],
  ['newest first', 'iter,coal,gas\n3,11,3\n2,12.25,0\n1,10,4.5'],
  ['long', 'iter,name,value\n1,coal,10\n1,gas,4.5\n2,coal,12.25\n2,gas,0\n3,coal,11\n3,gas,3'],
  ['long, by name', 'fuel,pass,value\ncoal,1,10\ncoal,2,12.25\ncoal,3,11\ngas,1,4.5\ngas,2,0\ngas,3,3'],
  [
    'from gdxdump',
    '"Dim1","Dim2","Val"\n"iter1","coal",10\n"iter1","gas",4.5\n"iter2","coal",12.25\n"iter3","coal",11\n"iter3","gas",3',
  ],
  ['with iterations across', 'Prices\nIteration,1,2,3\ncoal,10,12.25,11\ngas,4.5,0,3'],
  ['with labels across', '"fuel","it1","it2","it3"\n"coal",10,12.25,11\n"gas",4.5,Eps,3'],
  [
    'aligned by spaces',
    'Price loop\n\niter    coal     gas\n--------------------\n   1   10.00    4.50\n   2   12.25    0.00\n   3   11.00  3.0D+00\nDone in 3 iterations',
  ],
  ['of pairs', 'iter 0: coal=10 gas=4.5\niter 1: coal=12.25 gas=0\niter 2: gas=3 coal=1.1e1\nDone'],
  ['of pairs with commas', 'k=1,coal=10,gas=4.5\nk = 2, coal = 12.25, gas = 0\nk=3 | coal=11 | gas=3'],
  ['of pairs after bare numbers', '[1] coal=10 gas=4,5\n[2] coal=12,25 gas=0\n[3] coal=11 gas=3'],
  [
    'of pairs from a logger',
    '09:15:01 INFO Iteration 1/9 - coal=10 gas=4.5\n09:15:02 INFO Iteration 2/9 - coal=12.25 gas=0\n09:15:04 INFO Iteration 3/9 - coal=11 gas=3',
  ],
  ['among lines of pairs', 'pass 1: tol=1\npass 2: tol=2\niter,coal,gas\n0,10,4.5\n1,12.25,0\n2,11,3'],
  ['aligned, with decimal commas', 'iter  coal  gas\n1  10  4,5\n2  12,25  0\n3  11  3,0'],
  [
    'from a display',
    '----     52 PARAMETER report  by iteration\n\n           coal         gas\n\nit1      10.000       4.500\nit2      12.250\nit3      11.000       3.000\n\nEXECUTION TIME = 0.1 SECONDS',
  ],
  [
    'from a display in blocks',
    '----     52 PARAMETER report\n\n           coal\n\nit1      10.000\nit2      12.250\nit3      11.000\n\n  +         gas\n\nit1       4.500\nit3       3.000',
  ],
  [
    'from two displays',
    '----  9 PARAMETER coal\n\nit1 10.000,    it2 12.250\nit3 11.000\n\n----  9 PARAMETER gas\n\nit1 4.500,    it3 3.000',
  ],
])('reads a table %s', async (_, text) => {
  expect(await points(text)).toEqual(PRICES);
});

it('keeps a heading of two words whole, in a frame that pandas has printed', async () => {
  const text = '   coal price  gas\n0       10.00  4.5\n1       12.25  0.0\n2       11.00  3.0';
  expect((await points(text))[1]).toEqual({ 'coal price': 12.25, gas: 0 });
});

describe('lines of pairs', () => {
  it('have their parts, and what is left out is told', async () => {
    const text = 'tol=1e-6\niter 0: price[n,1]=1.0 gap=3\niter 1: price[n,1]=-2 gap=0.5\nfinal price[n,1]=7';
    const { passes, reading } = await read(text);
    expect(passes).toHaveLength(2);
    expect(passes[1]).toMatchObject({ iterative: { price: { n: { 1: -2 } } }, gaps: { gap: 0.5 } });
    expect(reading.notes).toEqual(['Left out, as no iteration: 2 lines with "=", from line 1.']);
  });

  it.each([
    ['price=[1.0, 2.0]', /is not only name=value pairs/],
    ['price=1 250', /is not only name=value pairs/],
    ['price= gap=3', /is not only name=value pairs/],
    ['price=1 price=2', /gives price twice/],
  ])('are refused with %s', async (pairs, message) => {
    await expect(read(`iter 0: price=1\niter 1: ${pairs}`)).rejects.toThrow(message);
  });
});

it('nests the indices in headings', async () => {
  const text = 'iter,price[n][2030],"price(s,2030)"\n1,1,2\n2,3,4';
  expect((await points(text))[1]).toEqual({ price: { n: { 2030: 3 }, s: { 2030: 4 } } });
});

it('takes several index columns, and years among them', async () => {
  const rows = [1, 2].flatMap((k) =>
    ['n', 's'].flatMap((region, r) =>
      [2030, 2040].map((year, y) => `${region},${year},${k},${100 * k + 10 * r + y},7`),
    ),
  );
  const { passes } = await read(['region,year,iter,price,target', ...rows].join('\n'));
  expect(passes[1].iterative).toEqual({
    price: { n: { 2030: 200, 2040: 201 }, s: { 2030: 210, 2040: 211 } },
  });
  expect(passes[1].targets.price.s).toEqual({ 2030: 7, 2040: 7 });
});

describe('the part of each column', () => {
  it.each(['price_target', 'target price', 'Price (target)', 'priceNew', 'price_new', 'pricenew', 'target'])(
    'has %s for a target',
    async (heading) => {
      const { reading, passes } = await read(`iter,price,${heading},obj,gap\n1,1,5,100,4\n2,3,4,90,1`);
      expect(reading).toMatchObject({ variables: ['price'], objective: 'obj', gaps: ['gap'], watched: [] });
      expect(passes[1]).toMatchObject({ targets: { price: 4 }, objective: 90, gaps: { gap: 1 } });
    },
  );

  it('finds targets among the labels of a long table', async () => {
    const rows = [1, 2].flatMap((k) => [
      `it${k},New York,price,${k}`,
      `it${k},New York,target,9`,
      `it${k},York,price,5`,
      `it${k},York,target,6`,
    ]);
    const { passes } = await read(['Dim1,Dim2,Dim3,Val', ...rows].join('\n'));
    expect(passes[1]).toMatchObject({
      iterative: { price: { 'New York': 2, York: 5 } },
      targets: { price: { 'New York': 9, York: 6 } },
    });
  });

  it('leaves z a variable beside x and y, and a new thing with no old one', async () => {
    expect((await read('x,y,z,new_capacity\n5,2,3,4\n2,3,4,5')).reading.variables).toEqual([
      'x',
      'y',
      'z',
      'new_capacity',
    ]);
  });

  it('is what the options say', async () => {
    const options = { iteration: 'none', targets: { a: 'b' }, objective: 'c', gap: 'd' };
    expect((await read('n,a,b,c,d\n1,2,3,4,5\n2,3,4,5,6', options)).reading).toMatchObject({
      ...{ variables: ['a'], targets: ['b'], objective: 'c', gaps: ['d'], watched: ['n'] },
    });
  });
});

it('says what it left out or filled in', async () => {
  const notes = async (text, options) => (await read(text, options)).reading.notes.join(' ');
  expect(await notes('iter,a,b\n1,1,2\n2,3,4\n3,5')).toBe('Left out, as unfinished: iteration 3.');
  expect(await notes('iter,a\n10,1\n20,3')).toMatch(/skips iterations, first between 10 and 20/);
  const holed = 'iter,a,b\n1,1,2\n2,3,\n3,5,6';
  expect(await notes(holed, { missing: 'previous' })).toBe('Read as the value before: 1 missing value.');
  expect((await points(holed, { missing: 'previous' }))[1]).toEqual({ a: 3, b: 2 });
  expect(await points('a;b\n1,250;2\n3,500;4', { decimal: 'comma' })).toEqual([
    { a: 1.25, b: 2 },
    { a: 3.5, b: 4 },
  ]);
});

it.each([
  ['iter,a,b\n1,1,2\n2,3,NA\n3,5,6', /:3:3: b is NA in iteration 2.*--missing/],
  ['iter,a\n1,1\n2,3\n1,5', /:4:2: a has a second value in iteration 1/],
  ['iter,a,b\n1,1,2\n2,3,4\n3,5,\n4,6,\n5,7,', /b has no value in iteration 3/],
  ['iter,a,a\n1,1,2\n2,3,4', /a has a second value/],
  ['iter,a\n1,1\n2,3\n3,4x\n4,5', /a is "4x", which is not a number/],
  ['iter,a\n1,1,5\n2,3,25', /no heading/],
  ['a;b\n1,250;2\n3,500;4', /may mean 1250 or 1.25.*--decimal/],
  ['Dim1,Dim2,Val\ni1,r1,1\ni1,r2,2\ni2,r1,3\ni2,r2,4', /"Dim1" and "Dim2" could count.*--iteration/],
  ['iter,a,b\n1,1,2\n2,3', /1 whole iteration/],
  ['iter,a,a[x]\n1,1,2\n2,3,4', /both one number and the name of several/],
  ['Dear all,\nit does not converge.', /neither an export nor a table/],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
