import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { commandLine } from '../command-line.ts';

/** Each is run with `--json`. A group may use the runs that the groups before it have made. */
export const SAMPLES = [
  ['run example:cobweb --name cycle --max-iterations 12'],
  [
    'branch cycle --at 1 --rule secant --name good',
    'run example:pooling --starts 2 --workers 1',
    'run example:blend --deck pause.deck --name paused',
    'init',
  ],
  [
    'resume paused',
    'runs',
    'show good --at 1',
    'show good --source',
    'lp good',
    'why good objective',
    'compare cycle good',
    'diagnose cycle',
    'audit good',
    'audit good --expect 0000000000000000',
    'check model.ts --vary tablePrice=60..100 --cases 1 --within 1',
    'check model.ts --map --size 2 --vary tablePrice=60..100 --vary hours=300..400',
    'examples',
    'check-client client',
    'rules',
    'run damaged.mps',
  ],
  ['diagnose cycle --fix', 'export good', 'debug --port 0 --no-open'],
  ['import export.jsonl --store other.db', 'import loop.csv', 'delete good'],
];

const FILES = {
  client: '#!/bin/sh\n',
  'loop.csv': 'iter,price,price_target\n1,2,4\n2,3,3\n',
  'pause.deck': 'READ FIXED DATA\n',
  'damaged.mps': 'NAME\nROWS\n Q  COST\nENDATA\n',
};

/** Their keys depend on the model or the rule. */
const DICTIONARIES =
  'values data iterative reestimated lp postLp final criteria parameters options original'.split(' ');

function fieldsIn(value, path) {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((item) => fieldsIn(item, path));
  const owner = path.split('.').at(-1);
  if (DICTIONARIES.includes(owner))
    return ['criteria', 'parameters'].includes(owner) ? fieldsIn(Object.values(value), `${path}.*`) : [];
  return Object.entries(value).flatMap(([key, item]) => [
    `${path}.${key}`,
    ...fieldsIn(item, `${path}.${key}`),
  ]);
}

/** What the built program prints for each sample, and how it exits. */
export async function commandSurface() {
  const { start, path } = commandLine(FILES);
  const [jsonFields, exitCodes] = [[], []];
  const take = async (sample) => {
    const [command, ...words] = sample.split(' ');
    const { child, ended } = start(command, ...words, '--json');
    // It serves until it is stopped.
    if (command === 'debug') void once(child.stdout, 'data').then(() => child.kill('SIGINT'));
    const { status, stdout, stderr } = await ended;
    if (stdout === '') throw new Error(`"relinear ${sample} --json" printed no result.\n${stderr}`);
    exitCodes.push(`${sample}: ${status}`);
    // An export is a stored format, which has a promise of its own.
    if (command === 'export') return writeFileSync(path('export.jsonl'), stdout);
    const result = JSON.parse(stdout);
    jsonFields.push(...fieldsIn(result, `${result.error ? 'error' : command} `));
  };
  for (const group of SAMPLES) await Promise.all(group.map(take));
  return { jsonFields, exitCodes };
}
