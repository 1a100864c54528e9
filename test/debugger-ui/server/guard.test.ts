import { existsSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { ROUTES } from '../../../debugger-ui/protocol/routes.ts';
import { createDebugger } from '../../../debugger-ui/server/debugger.ts';
import { LIMITS } from '../../../debugger-ui/server/limits.ts';
import { openLog, run } from '../../../index.ts';
import { commandLine } from '../../command-line.ts';

// Requests are injected, so nothing here opens a socket.
const TELLTALE =
  "import { writeFileSync } from 'node:fs'; writeFileSync(process.env.RELINEAR_SCRATCH + '/ran', '');";
const { path } = commandLine({ 'code.ts': TELLTALE });
const log = openLog(path('relinear.db'));
const offer = { models: [], trust: false };

await run(log, 'example:blend', { name: 'blend' });
const local = await createDebugger(log, offer, { host: '127.0.0.1' });
const shared = await createDebugger(log, offer, { host: '0.0.0.0', token: 'the-token' });
afterAll(async () => {
  await Promise.all([local.close(), shared.close()]);
  log.close();
});

const statusOf = async (app, headers, url = '/api/runs') => (await app.inject({ url, headers })).statusCode;
const post = (route, payload, headers) =>
  local.inject({ method: 'POST', url: `/api/${route}`, payload, headers });

it.each([
  [{ host: 'localhost:1977' }, 200],
  [{ host: '[::1]:8000' }, 200],
  [{ host: '127.0.0.1:1977', origin: 'http://127.0.0.1:1977', 'sec-fetch-site': 'same-origin' }, 200],
  [{ host: 'other.example:1977' }, 403],
  [{ host: 'localhost.other.example' }, 403],
  [{ host: '127.0.0.1.other.example' }, 403],
  [{ host: 'other.example@localhost' }, 403],
  [{ host: '192.0.2.1:1977' }, 403],
  [{ host: 'localhost:1977', origin: 'http://other.example' }, 403],
  [{ host: 'localhost:1977', origin: 'http://localhost:3000' }, 403],
  [{ host: 'localhost:1977', origin: 'null' }, 403],
  [{ host: 'localhost:1977', 'sec-fetch-site': 'cross-site' }, 403],
  [{ host: 'localhost:1977', 'sec-fetch-site': 'same-site' }, 403],
])('on loopback, %j gets %i', async (headers, status) => {
  expect(await statusOf(local, headers)).toBe(status);
});

it('guards every route', async () => {
  for (const name of [...Object.keys(ROUTES), 'GET /api/stream', 'GET /api/openapi.json', 'GET /']) {
    const [method, url] = name.split(' ');
    expect((await local.inject({ method, url, headers: { host: 'other.example' } })).statusCode).toBe(403);
    expect((await shared.inject({ method, url })).statusCode).toBe(403);
  }
});

it('serves the page to a link from elsewhere, allows it nothing from elsewhere, and serves no other file', async () => {
  const page = await local.inject({ url: '/', headers: { 'sec-fetch-site': 'cross-site' } });
  expect(page.headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': expect.stringMatching(/^default-src 'self';/),
  });
  const [, script] = /src="\.(\/assets\/.+?)"/.exec(page.body);
  expect(await statusOf(local, {}, script)).toBe(200);
  for (const url of ['/job.js', '/assets/..%2f..%2fjob.js']) expect(await statusOf(local, {}, url)).toBe(404);
});

it('on another address, wants the token, and trades the one in the address for a cookie', async () => {
  const host = '192.0.2.1:1977';
  expect(await statusOf(shared, { host, authorization: 'Bearer the-token' })).toBe(200);
  expect(await statusOf(shared, { host, authorization: 'Bearer the-toke' })).toBe(403);
  expect(await statusOf(shared, { host: 'other.example', authorization: 'Bearer the-token' })).toBe(403);
  expect(await statusOf(shared, { host }, '/?token=wrong')).toBe(403);
  const { statusCode, headers } = await shared.inject({ url: '/?token=the-token', headers: { host } });
  expect([statusCode, headers.location]).toEqual([302, './']);
  expect(headers['set-cookie']).toMatch(/HttpOnly/);
  expect(await statusOf(shared, { host, cookie: `a=b; ${headers['set-cookie'].split(';')[0]}` })).toBe(200);
});

describe('no request loads a file', () => {
  const file = path('code.ts');
  const named = { name: file, parameters: {} };
  it.each([
    ['start', { model: file }],
    ['start', { model: 'example:../test/global-setup' }],
    ['start', { model: 'example:blend', data: file }],
    ['start', { model: 'example:blend', deck: file }],
    ['start', { model: 'example:blend', rule: file }],
    ['start', { model: 'example:blend', rule: named }],
    ['start', { model: 'example:blend', solver: file }],
    ['start', { model: 'example:blend', set: { price: file } }],
    ['branch', { run: 'blend', rule: named }],
    ['branch', { run: 'blend', rule: { name: 'secant', parameters: {}, source: { files: {} } } }],
    ['branch', { run: 'blend', trust: true }],
    ['sweep', { run: 'blend', at: 1, rules: [file] }],
    ['sweep', { run: 'blend', at: 1, rules: [named] }],
    ['check', { run: 'blend', data: file }],
  ])('%s, case %#', async (route, payload) => {
    expect((await post(route, payload)).statusCode).toBe(400);
    expect(existsSync(`${process.env.RELINEAR_SCRATCH}/ran`)).toBe(false);
    expect(log.runs.all()).toHaveLength(1);
  });
});

it('takes only JSON, of a stated size', async () => {
  const json = { 'content-type': 'application/json' };
  expect((await post('delete', '{"run":"blend"}', { 'content-type': 'text/plain' })).statusCode).toBe(415);
  expect((await post('delete', '{"run":', json)).json()).toMatchObject({ code: 'input' });
  expect((await post('delete')).statusCode).toBe(400);
  const long = await post('delete', { run: 'x'.repeat(LIMITS.requestBytes) });
  expect([long.statusCode, long.json().error]).toEqual([
    413,
    expect.stringContaining(`${LIMITS.requestBytes} bytes`),
  ]);
});

it('describes every route in OpenAPI, with no reference left dangling', async () => {
  const { body } = await local.inject('/api/openapi.json');
  const { paths, components } = JSON.parse(body);
  const described = Object.entries(paths).flatMap(([url, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${url}`),
  );
  expect(described.sort()).toEqual([...Object.keys(ROUTES), 'GET /api/stream'].sort());
  const references = new Set(Array.from(body.matchAll(/"\$ref":"(.*?)"/g), ([, target]) => target));
  expect([...references].sort()).toEqual(
    Object.keys(components.schemas)
      .sort()
      .map((name) => `#/components/schemas/${name}`),
  );
  expect(paths['/api/moment'].get.parameters).toContainEqual(
    expect.objectContaining({ name: 'run', in: 'query', required: true }),
  );
  expect(paths['/api/branch'].post.requestBody.content['application/json'].schema.required).toEqual(['run']);
  expect(Object.keys(paths['/api/lp/mps'].get.responses[200].content)).toEqual(['text/plain']);
});
