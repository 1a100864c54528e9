import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll, expect } from 'vitest';
import { resolveData } from '../../../model/data/resolve.ts';
import { InputError } from '../../../model/errors.ts';

const root = mkdtempSync(join(tmpdir(), 'relinear-data-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const defaults = {
  price: 4.5,
  market: 10_000,
  region: 'north',
  exports: true,
  profile: [1, 2],
  demand: { North: 1, South: 2 },
  plants: [{ name: 'Old', cost: 1, capacity: 2, open: true }],
  freight: { Old: { North: 1 } },
  flows: { rows: ['Wages'], columns: ['Households'], cells: [[1]] },
};

export const shapes = {
  price: { kind: 'number', above: 0 },
  demand: { kind: 'record', of: { kind: 'number', min: 0 } },
  plants: {
    kind: 'table',
    key: 'name',
    columns: {
      name: { kind: 'text' },
      cost: { kind: 'number' },
      capacity: { kind: 'number', min: 0 },
      open: { kind: 'flag', blank: true },
    },
  },
  freight: { kind: 'record', of: { kind: 'record', of: { kind: 'number' } } },
  flows: { kind: 'matrix', rows: ['Wages'], columns: ['Households'], ignore: ['Employees'] },
};

/** Writes `contents` by file name into a new folder. */
export function folderOf(contents) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileOf = (name, content) => join(folderOf({ [name]: content }), name);

export async function read(name, content, model = { defaults, shapes }) {
  return (await resolveData(model.defaults, model.shapes, [fileOf(name, content)])).data;
}

/** The message of the InputError that `reading` ends in, less the temporary folder. */
export async function refusal(reading) {
  const error = await reading.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(root + sep, '').replace(/case-\w+[/\\]?/g, '');
}
