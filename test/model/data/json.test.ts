import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readJson } from '../../../model/data/json.ts';
import { defaults, read, refusal } from './files.ts';

const plain = (given) => {
  if ('items' in given) return given.items.map(plain);
  if ('entries' in given)
    return Object.fromEntries(given.entries.map(([key, value]) => [key.value, plain(value)]));
  return given.value ?? null;
};

it('reads what JSON.parse reads', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 5 }), (text) => {
      expect(plain(readJson(text, 'a.json'))).toEqual(JSON.parse(text));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('reads data by name, or one datum from a file named after it', async () => {
  const expected = { ...defaults, demand: { East: 3 } };
  expect(await read('case.json', '{"Demand": {"East": 3}}')).toEqual(expected);
  expect(await read('demand.json', '{"demand": {"East": 3}}')).toEqual(expected);
  expect(await read('demand.json', '{"East": 3}')).toEqual(expected);
});

it('reads a two-way table in either form', async () => {
  const flows = { rows: ['Wages'], columns: ['Households', 'Coal'], cells: [[1, 2]] };
  expect((await read('flows.json', JSON.stringify(flows))).flows).toEqual(flows);
  expect((await read('flows.json', '{"wages": {"households": 1, "Coal": 2}}')).flows).toEqual(flows);
});

it.each([
  ['{\n  "price": 4,\n}', /^case.json:2:13: JSON allows no comma/],
  ['{\r\n  "price": 4\r\n  "market": 5}', /:3:3: Expected "," or "}"/],
  ['// prices\n{}', /:1:1: .*JSON has no comments/],
  ['{"price": 4,\n "price": 5}', /:2:2: "price" is given twice, first on line 1/],
  ['{"price": 4.}', /:1:11: Expected a value/],
  ['{"region": "north}', /:1:12: .*no closing quotation mark/],
  ['{"price": 4} 5', /:1:14: Expected the end of the file/],
  ['{"price": null}', /:1:11: price is empty/],
  ['{"price": "4"}', /:1:11: price is "4", but must be a number/],
  ['{"market": NaN}', /:1:12: market is NaN/],
  ['{"market": 1e-999}', /:1:12: .*too small/],
  ['{"prise": 4}', /:1:2: There is no fixed datum "prise". Did you mean "price"\?/],
  ['{"profile": 4}', /:1:13: profile is a single value, but must be a list/],
  ['{"plants": [{"name": "A", "cost": 1}]}', /:1:13: plants\[0\] has no entry "capacity"/],
  ['{"flows": {"rows": ["Wages"], "columns": ["Households"], "cells": [[1, 2]]}}', /has 1 columns, but/],
  ['['.repeat(100_000), /nested more than 64 deep/],
])('refuses faulty JSON (%#)', async (content, message) => {
  expect(await refusal(read('case.json', content))).toMatch(message);
});

it('does not count the commas in text as values', async () => {
  const region = `\\"${','.repeat(4_000_001)}`;
  expect((await read('case.json', JSON.stringify({ region }))).region).toBe(region);
});
