import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { resolveData } from '../../../model/data/resolve.ts';
import { InputError } from '../../../model/errors.ts';
import { flatten } from '../../../model/values.ts';
import { defaults, fileOf, read, refusal, shapes } from './files.ts';
import { workbook, workbookParts, zip } from './xlsx.ts';

const TABLES = {
  'plants.csv': 'name,cost,capacity\n"Mill, A",4.25,12\nB,-0.5,13\nC,7,14\n',
  'flows.csv': ';Coal;Households\nCoal;1,5;2\nWages;3;1.204,5\n',
  'demand.tsv': 'market\ttons\nEast\t3\nWest\t4.5\n',
  'freight.csv': 'from,North,South\nA,1,2\nB,3,4\n',
  'profile.csv': 'MW\n3\n4\n5\n',
  'settings.csv': 'price,5\nmarket,7\nregion,south\n',
  'unnamed.csv': ',Coal,Households\nCoal,1,2\nWages,3,4\n',
};
const SHEETS = {
  demand: [
    ['market', 'tons'],
    ['East', 3],
    ['West', { xml: '<f>B2</f><v>3</v>' }],
  ],
  more: [['price', 5]],
};

const insertion = fc.oneof(
  fc.constantFrom(...',;\t\n\r"\\{}[]:.-e09<>/ ', '', '\0', '\xff', '\n\n', '99999999', '__proto__'),
  fc.string({ maxLength: 4 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(2), fc.nat(40)), insertion), {
  minLength: 1,
  maxLength: 4,
});

const mutate = (original, changes) =>
  changes.reduce((text, [place, length, inserted]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + inserted + text.slice(at + length);
  }, original);

const asBytes = (text) => (changes) => Buffer.from(mutate(text, changes), 'latin1');
const inPart = (path) => (changes) => {
  const parts = workbookParts(SHEETS);
  return zip({ ...parts, [path]: mutate(parts[path], changes) });
};

it.each([
  ...Object.entries(TABLES).map(([name, text]) => [name, asBytes(text)]),
  ['case.json', asBytes(JSON.stringify(defaults, null, 1))],
  ['bytes.xlsx', asBytes(workbook(SHEETS).toString('latin1'))],
  ['sheet.xlsx', inPart('xl/worksheets/sheet1.xml')],
  ['book.xlsx', inPart('xl/workbook.xml')],
])('a mutated %s gives finite numbers or an error that names it', async (name, damage) => {
  const file = fileOf(name, damage([]));
  expect((await resolveData(defaults, shapes, [file])).files).toHaveProperty([name]);
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      writeFileSync(file, damage(changes));
      const outcome = await resolveData(defaults, shapes, [file]).catch((error) => error);
      if (outcome instanceof InputError) expect(outcome.file).toBe(file);
      else if (outcome instanceof Error) throw outcome;
      else expect(flatten(outcome.data).numbers.every(Number.isFinite)).toBe(true);
    }),
    { seed: 1977, numRuns: 250 },
  );
});

it.each(Object.entries(TABLES))(
  'no number of %s can be emptied or misspelt unnoticed',
  async (name, text) => {
    for (const { 0: number, index } of text.matchAll(name === 'flows.csv' ? /[\d.,]+/g : /-?[\d.]+/g)) {
      const line = text.slice(0, index).split('\n').length;
      for (const wrong of ['', `${number}x`, 'O', 'n/a']) {
        // A list that has lost its last line is a shorter list.
        if (name === 'profile.csv' && wrong === '' && number === '5') continue;
        const damaged = text.slice(0, index) + wrong + text.slice(index + number.length);
        expect(await refusal(read(name, damaged)), damaged).toContain(`${name}:${line}:`);
      }
    }
  },
);
