import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import {
  chromiumPath,
  type DebuggerProcess,
  launchChromium,
  startDebugger,
  VIEWPORT,
} from '../../../bench/browser.ts';
import { BIN } from '../../command-line.ts';
import { available } from '../../shared-data.ts';

export const hasChromium = () => available('Chromium on the PATH', chromiumPath !== undefined);

// Only against hangs.
const PATIENCE = 60_000;

/** For what the page will come to show: `await soon(() => page.title()).toBe('…')`. */
export const soon = (read) => expect.poll(read, { timeout: PATIENCE, interval: 25 });

/** What a person would read there, with white space made single. */
export const textOf = (locator) => async () => (await locator.innerText()).replace(/\s+/g, ' ').trim();

/**
 * A debugger on the log of `cli`, and a browser, for the tests of one file. Every test also fails on an
 * uncaught error, an alert, a breach of the content policy, or a request to any other address.
 */
export function debuggerOn(cli, args = []) {
  let browser: Browser;
  let page: Page;
  let server: DebuggerProcess;
  let faults = [];
  const start = async (...more) => {
    server = await startDebugger(BIN, [...args, ...more], { cwd: cli.folder });
  };

  beforeAll(async () => {
    [browser] = await Promise.all([launchChromium(), start()]);
    const context = await browser.newContext({ viewport: VIEWPORT });
    context.setDefaultTimeout(PATIENCE);
    context.on('weberror', (failure) => faults.push(failure.error().stack));
    context.on('dialog', (dialog) => faults.push(`An alert: ${dialog.message()}`) && dialog.dismiss());
    context.on('console', (line) => /Content.Security.Policy/.test(line.text()) && faults.push(line.text()));
    context.on('request', (request) => request.url().startsWith(server.url) || faults.push(request.url()));
    page = await context.newPage();
  });
  afterEach(() => {
    const seen = faults;
    faults = [];
    expect(seen).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  return {
    stop: () => server.stop(),
    restart: () => start('--port', new URL(server.url).port),
    async open(hash = '') {
      // One tab serves every test, since a new one costs a process. A new hash alone would not load it afresh.
      const isLoaded = page.url().startsWith(server.url);
      await page.goto(`${server.url}#${hash}`);
      if (isLoaded) await page.reload();
      if (hash.includes('run=')) await page.locator('main > *').first().waitFor();
      return partsOf(page);
    },
  };
}

function partsOf(page) {
  const exactly = (role) => (name) => page.getByRole(role, { name, exact: true });
  const region = exactly('region');
  return {
    page,
    region,
    button: exactly('button'),
    figure: exactly('figure'),
    field: (label) => page.getByLabel(label, { exact: true }),
    tab: (name) => exactly('navigation')('Views').getByRole('link', { name }),
    header: textOf(page.getByRole('banner')),
    position: textOf(page.getByLabel('Position')),
    inspector: textOf(region('Inspector')),
    runs: textOf(exactly('navigation')('Runs')),
    litState: textOf(page.locator('[aria-current=step]')),
    /** The row of a table that begins with this name. */
    row: (table, name) =>
      region(table)
        .getByRole('row')
        .filter({ has: page.getByRole('cell', { name, exact: true }) }),
    address: () => new URLSearchParams(new URL(page.url()).hash.slice(1)),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}
