import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { commandLine } from '../command-line.ts';
import { workbookParts, zip } from '../model/data/xlsx.ts';
import { nlText } from '../model/nl/sample.ts';

const MODEL = `import { defineProblem } from 'relinear';
export default defineProblem({ data: { demand: [1] }, formulate: (_, { variable }) => void variable('x') });`;

/** Enough for the text of any file here, and too little for what the file describes. */
const HEAP_MEGABYTES = 200;

function tallWorkbook() {
  const parts = workbookParts({ demand: [] });
  const path = 'xl/worksheets/sheet1.xml';
  parts[path] = parts[path].replace('<sheetData>', `$&${'<row><c><v>1</v></c></row>'.repeat(2 ** 20 + 1)}`);
  return zip(parts, 0);
}

function sharedSum(size) {
  const terms = Array.from({ length: size }, (_, j) => `v${j}`).join(' ');
  return nlText({ variables: size, defined: [`o54 ${size} ${terms}`], rows: Array(size).fill(`v${size}`) });
}

const deepExpression = () =>
  nlText({ variables: 1, objective: 'v0' }).replace('v0', `${'o41\n'.repeat(2e7)}v0`);

const wideLp = () => `min\n${Array.from({ length: 5_000_001 }, (_, j) => `+x${j.toString(36)}`).join('')}`;

function refusal(file, contents, words, size) {
  const { relinear, path } = commandLine(
    { 'model.ts': MODEL, [file]: contents },
    { NODE_OPTIONS: `--max-old-space-size=${HEAP_MEGABYTES}` },
  );
  if (size) truncateSync(path(file), size);
  const { status, stderr } = relinear(...words, file);
  truncateSync(path(file), 0);
  return { status, stderr };
}

const DATA = ['run', 'model.ts', '--data'];

it.each([
  ['demand.csv', DATA, () => '"1","1","1","1"\r\n'.repeat(1_000_001), '1,000,001 rows by 4 columns'],
  ['demand.json', DATA, () => `[${'1,'.repeat(3_999_999)}1]`, 'more than 4,000,000 values'],
  ['demand.xlsx', DATA, tallWorkbook, '1,048,577 rows'],
  ['shared.nl', ['run'], () => sharedSum(7100), 'more than 50000000 terms'],
  ['deep.nl', ['run'], deepExpression, 'limit of 20000000 operators'],
  ['tall.mps', ['run'], () => `ROWS\n${' L r\n'.repeat(5_000_001)}`, 'more than 5000000 rows'],
  ['wide.lp', ['run'], wideLp, 'more than 5000000 columns'],
])('refuses %s, which is just past a limit, before the memory is spent', (file, words, contents, message) => {
  expect(refusal(file, contents(), words)).toEqual({ status: 2, stderr: expect.stringContaining(message) });
});

it.each([
  ['large.mps', ['run'], 2 ** 28 + 1, 'the limit is 256 MB'],
  ['large.jsonl', ['import'], 500_000_001, 'a line is over the limit of 500 MB'],
  ['large.deck', ['run', 'model.ts', '--deck'], 400_000_000, 'the limit is 1 MB'],
  ['large.nl', ['run'], 500_000_001, 'the limit is 500 MB'],
])('refuses %s by its size, without holding it', (file, words, size, message) => {
  expect(refusal(file, '', words, size)).toEqual({ status: 2, stderr: expect.stringContaining(message) });
});
