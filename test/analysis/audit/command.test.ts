import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { commandLine, scratchFolder } from '../../command-line.ts';
import { outcomesOf } from './forgery.ts';

const MODEL = `import { writeFileSync } from 'node:fs';
import { atMost, defineModel } from 'relinear';
writeFileSync('ran', '');
export default defineModel({
  solver: 'jslp',
  generate: (_, lp) => void lp.column('x', { cost: 1, lower: 2 }),
  read: (solution) => ({ x: solution.column('x').value }),
  test: ({ lp }) => ({ x: atMost(lp.x, 2) }),
});`;

it('runs the code in an imported log only after --trust', () => {
  const author = commandLine({ 'model.ts': MODEL });
  author.json('run', 'model.ts', '--name', 'theirs');
  const reader = commandLine({}, { RELINEAR_HOME: scratchFolder() });
  writeFileSync(reader.path('theirs.jsonl'), author.relinear('export', 'theirs').stdout);
  rmSync(author.path('model.ts'));
  reader.json('import', 'theirs.jsonl');

  const { status, stdout } = reader.relinear('audit', 'theirs', '--report', 'report.html', '--json');
  const wary = JSON.parse(stdout);
  expect([status, wary]).toMatchObject([1, { ok: false, verdict: 'incomplete', needsTrust: true }]);
  expect(outcomesOf(wary)).toMatchObject({
    chain: 'passed',
    lps: 'passed',
    rerun: 'not-made',
    final: 'not-made',
  });
  expect(readFileSync(reader.path('report.html'), 'utf8')).toContain('<strong>Incomplete</strong>');
  expect(reader.json('why', 'theirs', 'x').value).toBe(2);
  expect(existsSync(reader.path('ran'))).toBe(false);

  expect(reader.relinear('audit', 'theirs', '--trust').status).toBe(0);
  expect(existsSync(reader.path('ran'))).toBe(true);
});

it('prints the head hash, checks it, and writes a report over nothing but a page', () => {
  const { relinear, json } = commandLine();
  const { head } = json('run', 'example:blend', '--name', 'paper');
  expect(relinear('audit', 'paper', '--expect', head.toUpperCase())).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Head hash: ${head}\npaper passes the audit.`),
  });
  expect(relinear('audit', 'paper', '--expect', '0'.repeat(64))).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Expected head +FAILED/),
  });
  expect(relinear('audit', 'paper', '--report', 'relinear.db')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('must end in .html'),
  });
});
