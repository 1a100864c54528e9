import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { commandLine } from '../../command-line.ts';
import { clientOf, eventually } from './client.ts';

const BLEND = readFileSync('examples/blend.ts', 'utf8');

async function debug(terminal, ...args) {
  const { child, printed, ended } = terminal.start('debug', '--port', '0', '--json', ...args);
  onTestFinished(() => void child.kill('SIGKILL'));
  const { url } = await eventually(() => JSON.parse(printed.stdout));
  return { ...clientOf(url), stop: () => child.kill('SIGTERM') && ended };
}

it('npm start shows the blend and the cobweb with their branches, once however often it is run', async () => {
  const [, , command, ...flags] = JSON.parse(readFileSync('package.json', 'utf8')).scripts.start.split(' ');
  expect(command).toBe('debug');
  const terminal = commandLine();
  const lists = [];
  for (const _ of [1, 2]) {
    const api = await debug(terminal, '--no-open', ...flags);
    expect(api.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#run=blend$/);
    lists.push((await api.get('runs')).runs);
    expect((await api.stop()).status).toBe(0);
  }
  expect(lists[1]).toEqual(lists[0]);
  expect(lists[0].map(({ run, parent, status }) => [run, parent, status])).toEqual([
    ['blend', null, 'converged'],
    ['blend-secant', 'blend', 'converged'],
    ['blend-small-steps', 'blend', 'converged'],
    ['blend-overshoot', 'blend', 'converged'],
    ['cobweb', null, 'iteration-limit'],
    ['cobweb-secant', 'cobweb', 'converged'],
  ]);
});

it.skipIf(process.platform === 'win32')(
  'opens a browser, and starts a named model on the data given',
  async () => {
    const files = {
      'mine.ts': BLEND,
      'data.json': '{"market": 9000}',
      'browser.sh': '#!/bin/sh\nprintf %s "$1" > opened',
    };
    const terminal = commandLine(files, { BROWSER: './browser.sh' });
    chmodSync(terminal.path('browser.sh'), 0o755);
    const api = await debug(terminal, 'mine.ts', '--data', 'data.json');
    await eventually(() => expect(readFileSync(terminal.path('opened'), 'utf8')).toBe(api.url));
    expect((await api.get('about')).models[0].name).toBe('mine.ts');
    const market = async () => {
      const { run } = await api.halted(await api.post('start', { model: 'mine.ts' }));
      return (await api.get('variables', { run, kind: 'data', search: 'market' })).rows[0].value;
    };
    expect(await market()).toBe(9000);
    writeFileSync(terminal.path('mine.ts'), 'export default {');
    await expect(market()).rejects.toThrow(/mine\.ts:1/);

    const { status, stderr } = terminal.relinear('debug', '--no-open', '--port', new URL(api.url).port);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/is in use/)]);
  },
);

it.each([
  [['absent.ts'], /absent\.ts/],
  [['--port', '70000'], /0 to 65535/],
  [['--store', ':memory:'], /log in a file/],
  [['--run', 'absent'], /no log here/],
])('refuses debug %j', (args, message) => {
  const { status, stderr } = commandLine().relinear('debug', '--no-open', ...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it("shows someone else's run, and runs its code only with --trust", async () => {
  const telltale = "import { writeFileSync } from 'node:fs'; writeFileSync('ran', '');";
  const author = commandLine({ 'theirs.ts': `${telltale}\n${BLEND}` }, { RELINEAR_HOME: 'their-home' });
  author.relinear('run', 'theirs.ts', '--name', 'theirs');
  const reader = commandLine(
    { 'run.jsonl': author.relinear('export', 'theirs').stdout },
    { RELINEAR_HOME: 'home' },
  );
  reader.relinear('import', 'run.jsonl');

  const [run, rule] = ['theirs', { name: 'secant', parameters: {} }];
  const api = await debug(reader, '--no-open');
  for (const route of ['moment', 'variables', 'rules', 'findings', 'compare']) await api.get(route, { run });
  const refused = { status: 403, code: 'untrusted', error: expect.stringMatching(/--trust/) };
  await expect(api.get('quantities', { run })).rejects.toMatchObject(refused);
  const axes = { x: { name: 'cracked' }, y: { name: 'price' } };
  const asks = { branch: {}, check: {}, map: axes, case: { values: {} }, sweep: { at: 1, rules: [rule] } };
  for (const [route, request] of Object.entries(asks))
    await expect(api.post(route, { run, ...request })).rejects.toMatchObject(refused);
  expect((await api.post('rule-check', { run, rule })).problem.code).toBe('untrusted');
  expect(await api.post('audit', { run })).toMatchObject({ verdict: 'incomplete', needsTrust: true });
  expect(existsSync(reader.path('ran'))).toBe(false);
  await api.stop();

  const trusting = await debug(reader, '--no-open', '--trust');
  expect(await trusting.halted(await trusting.post('branch', { run, at: 1, rule }))).toMatchObject({
    status: 'converged',
  });
  expect(existsSync(reader.path('ran'))).toBe(true);
});
