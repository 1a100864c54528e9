// What the debugger's benchmark and its browser tests both need.
import { type SpawnOptions, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export const chromiumPath: string | undefined = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
).find(existsSync);

export const VIEWPORT = { width: 1280, height: 800 };

export function launchChromium(): Promise<Browser> {
  if (!chromiumPath) throw new Error('This needs chromium on the PATH.');
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
}

export interface DebuggerProcess {
  /** Without a hash. */
  readonly url: string;
  readonly stop: () => Promise<void>;
}

/** `relinear debug` as a process of its own, on a free port unless `args` name one. */
export function startDebugger(
  bin: string,
  args: readonly string[],
  options: SpawnOptions = {},
): Promise<DebuggerProcess> {
  const words = [bin, 'debug', '--port', '0', '--no-open', '--json', ...args];
  const child = spawn(process.execPath, words, { ...options, stdio: 'pipe' });
  const ended = new Promise<void>((resolve) => child.on('exit', () => resolve()));
  const stop = (): Promise<void> => {
    child.kill();
    return ended;
  };
  return new Promise((resolve, reject) => {
    let [printed, complaints] = ['', ''];
    child.stderr.on('data', (text) => {
      complaints += text;
    });
    child.stdout.on('data', (text) => {
      printed += text;
      const url = /"url":\s*"([^"#]+)["#]/.exec(printed)?.[1];
      if (url) resolve({ url, stop });
    });
    void ended.then(() => reject(new Error(`The debugger did not start: ${complaints}`)));
  });
}
