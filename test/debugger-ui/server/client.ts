import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { ErrorBody } from '../../../debugger-ui/protocol/common.ts';
import { ROUTES } from '../../../debugger-ui/protocol/routes.ts';
import { STREAM } from '../../../debugger-ui/protocol/runs.ts';
import { openLog, serveDebugger } from '../../../index.ts';
import { scratchFolder } from '../../command-line.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 25 });

/** Parsing drops what a schema does not name, so this fails for a missing field and for an undocumented one. */
function conforming(schema, json) {
  expect(schema.parse(json)).toEqual(json);
  return json;
}

/** Talks to a debugger as its page does, and holds every answer to the protocol. */
export function clientOf(url) {
  const send = (method, path, request = {}, signal = undefined) => {
    const address = new URL(`api/${path}`, url);
    if (method === 'POST') {
      const headers = { 'content-type': 'application/json' };
      return fetch(address, { method, headers, body: JSON.stringify(request), signal });
    }
    for (const [key, value] of Object.entries(request))
      for (const item of [value ?? []].flat()) address.searchParams.append(key, item);
    return fetch(address, { signal });
  };
  const call = (method) => async (path, request, signal) => {
    const response = await send(method, path, request, signal);
    const json = await response.json();
    if (response.ok) return conforming(ROUTES[`${method} /api/${path}`].response, json);
    throw Object.assign(new Error(json.error), conforming(ErrorBody, json), { status: response.status });
  };
  const [get, post] = [call('GET'), call('POST')];
  const find = async (name) => (await get('runs')).runs.find(({ run }) => run === name);

  /** The run, once nothing is taking its steps. */
  const halted = ({ run }) =>
    eventually(async () => {
      const found = await find(run);
      expect(found.status !== 'running' && !found.live?.driving).toBe(true);
      return found;
    });

  /** Collects the stream's events, and keeps the list of runs from them as a page would. */
  const listen = async () => {
    const leave = new AbortController();
    const { body } = await send('GET', 'stream', {}, leave.signal);
    const heard = { events: [], runs: new Map(), close: () => leave.abort() };
    const read = async () => {
      let text = '';
      for await (const piece of body.pipeThrough(new TextDecoderStream())) {
        const messages = (text + piece).split('\n\n');
        text = messages.pop();
        for (const [, name, json] of messages.flatMap((one) => [
          ...one.matchAll(/^event: (\w+)\ndata: ([^\n]*)$/g),
        ])) {
          const data = conforming(STREAM[name], JSON.parse(json));
          heard.events.push({ name, ...data });
          for (const run of data.changed ?? []) heard.runs.set(run.run, run);
          for (const run of data.removed ?? []) heard.runs.delete(run);
        }
      }
    };
    read().catch((error) => {
      if (error.name !== 'AbortError' && error.message !== 'terminated') throw error;
    });
    return heard;
  };
  return { url, get, post, find, halted, listen, download: (path, query) => send('GET', path, query) };
}

/** A debugger on a new log, which offers each of these model files. */
export async function debuggerWith(files = {}, options = {}, folder = scratchFolder(files)) {
  const path = (name) => join(folder, name);
  const log = openLog(path('relinear.db'));
  const server = await serveDebugger(log, { port: 0, models: Object.keys(files).map(path), ...options });
  const close = async () => {
    await server.close();
    log.close();
  };
  return { ...clientOf(server.url), log, path, close };
}
