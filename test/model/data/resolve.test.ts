import { createHash } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkData } from '../../../model/data/check.ts';
import { resolveData } from '../../../model/data/resolve.ts';
import { defaults, fileOf, folderOf, read, refusal, shapes } from './files.ts';

const resolve = (...given) => resolveData(defaults, shapes, given);
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

describe('files and folders', () => {
  it('reads the data files of a folder and hashes them by base name', async () => {
    const wanted = { 'Demand.CSV': 'East,3', 'case.json': '{"price": 6}' };
    const others = {
      'README.md': 'x',
      '.hidden.csv': 'x',
      '~$book.xlsx': 'x',
      '_old.csv': 'x',
      'old/a.csv': 'x',
    };
    expect(await resolve(folderOf({ ...wanted, ...others }))).toEqual({
      data: { ...defaults, price: 6, demand: { East: 3 } },
      files: { 'Demand.CSV': sha256('East,3'), 'case.json': sha256('{"price": 6}') },
    });
  });

  it('lets later data win, and keeps the hashes of files with one name', async () => {
    const { data, files } = await resolve(
      fileOf('a.csv', 'price,6\nmarket,1'),
      { market: 2 },
      fileOf('a.csv', 'price,7'),
    );
    expect(data).toEqual({ ...defaults, price: 7, market: 2 });
    expect(Object.keys(files)).toEqual(['a.csv', 'a.csv (2)']);
  });

  it('refuses what it cannot read or order', async () => {
    const twice = folderOf({ 'a.csv': 'price,6', 'b.json': '{"price": 7}' });
    expect(await refusal(resolve(twice))).toMatch(/^b.json: price is also given by a.csv/);
    expect(await refusal(resolve(join(twice, 'b.jsn')))).toMatch(/no such file.*Did you mean "b.json"/);
    expect(await refusal(resolve(folderOf({ 'a.md': '' })))).toMatch(/has no JSON, CSV/);
    const large = fileOf('a.csv', '');
    truncateSync(large, 65 * 2 ** 20);
    expect(await refusal(resolve(large))).toMatch(/limit of 64 MB/);
  });
});

describe('a file whose name is not a datum', () => {
  const flows = ',Coal,Households\nCoal,1,2\nWages,3,4';

  it('goes to the datum whose names it has', async () => {
    expect((await read('2022.csv', flows)).flows.cells).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect((await read('2022.json', '[{"name": "A", "cost": 1, "capacity": 2}]')).plants[0].name).toBe('A');
  });

  it('reports its fault, and does not fall through to a looser datum', async () => {
    expect(await refusal(read('2022.csv', flows.replace('Wages', 'Pay')))).toMatch(
      /flows has no row "Wages"/,
    );
    expect(await refusal(read('2022.csv', flows.replace('3', '')))).toMatch(/^2022.csv:3:2: /);
  });

  it('is refused when it could fill several', async () => {
    expect(await refusal(read('sales.csv', 'city,tons\nNorth,3\nWest,4'))).toMatch(
      /meant for demand or freight/,
    );
  });

  it('is not given to another datum because a value is out of range', async () => {
    const model = { defaults: { demand: {}, profile: [1] }, shapes: { demand: shapes.demand } };
    expect(await refusal(read('sales.csv', 'city,tons\nEast,-3\nWest,4', model))).toMatch(/:2:2: demand/);
    expect((await read('sales.csv', 'tons\n3\n4', model)).profile).toEqual([3, 4]);
  });

  it('does not take single values under wrong names for a record', async () => {
    const model = { defaults: { price: 1, demand: { North: 1 } }, shapes: { demand: shapes.demand } };
    expect(await refusal(read('case.csv', 'cost,3', model))).toMatch(/No name here is that of a fixed datum/);
    expect(await refusal(read('case.json', '{"cost": 3}', model))).toMatch(/No name here/);
    expect((await read('case.csv', 'North,3\nEast,4', model)).demand).toEqual({ North: 3, East: 4 });
  });

  it('is refused when its name is a slip for another datum', async () => {
    const model = { defaults: { supply: [1], demand: { a: 1 } } };
    expect(await refusal(read('demnd.csv', 'city,tons\nEast,3\nWest,4', model))).toMatch(/entry of demand/);
  });
});

describe('data passed by a program', () => {
  it.each([
    [{ prize: 1 }, /Did you mean "price"/],
    [{ market: Infinity }, /must be a finite number/],
    [{ market: '1' }, /must be a number/],
    [{ demand: new Map() }, /must be a record/],
    [{ profile: [1, undefined] }, /profile\[1\] is empty/],
  ])('refuses %o', async (given, message) => {
    expect(await refusal(resolve(given))).toMatch(message);
  });

  it('accepts every default as data', async () => {
    const odd = {
      cap: [1, Infinity],
      mixed: [1, 'a', { b: [] }],
      ragged: [{ a: 1 }, { b: 2 }],
      none: {},
      K: 1,
      k: 2,
    };
    const given = structuredClone(odd);
    expect((await resolveData(odd, undefined, [given])).data).toEqual(odd);
  });

  it('refuses an object that holds itself', async () => {
    const loop = {};
    loop.demand = loop;
    expect(await refusal(resolve(loop))).toMatch(/holds itself/);
  });
});

describe('checkData', () => {
  it('holds data to its declared shapes', () => {
    expect(() => checkData(defaults, shapes)).not.toThrow();
    expect(() => checkData({ ...defaults, demand: { North: -1 } }, shapes)).toThrow('demand[North] is -1');
  });

  it.each([
    [{ kind: 'number', integer: true }, 1.5, 'a whole number'],
    [{ kind: 'number', max: 1 }, 2, 'at most 1'],
    [{ kind: 'number', below: 1 }, 1, 'below 1'],
    [{ kind: 'text', oneOf: ['coal', 'gas'] }, 'cola', 'Did you mean "coal"?'],
    [{ kind: 'list', of: { kind: 'number' }, length: 2 }, [1], 'must have 2'],
    [{ kind: 'record', of: { kind: 'number' }, required: ['a'] }, { b: 1 }, 'no entry "a"'],
    [{ kind: 'number', minimum: 0 }, 1, 'no option "minimum"'],
    [{ kind: 'tabel' }, 1, 'Did you mean "table"?'],
    [{ kind: 'list' }, [], 'needs "of"'],
  ])('applies or refuses %j', (shape, x, message) => {
    expect(() => checkData({ x }, { x: shape })).toThrow(message);
  });

  it('asks for a datum that has a shape and no value', () => {
    expect(() => checkData({}, { x: { kind: 'number' } })).toThrow('has no value');
  });
});
