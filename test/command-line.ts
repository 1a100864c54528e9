import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const BIN = join(process.env.RELINEAR_DIST, 'relinear.cjs');

/** A new folder that holds these files, and goes when the tests end. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(process.env.RELINEAR_SCRATCH, 'case-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** The built program, run in a new folder. */
export function commandLine(files = {}, env = {}) {
  const folder = scratchFolder(files);
  const options = { cwd: folder, env: { ...process.env, ...env } };
  const relinear = (...args) =>
    spawnSync(process.execPath, [BIN, ...args], { ...options, encoding: 'utf8', maxBuffer: 1 << 28 });
  const json = (...args) => {
    const { stdout, stderr } = relinear(...args, '--json');
    if (stdout === '') throw new Error(stderr);
    return JSON.parse(stdout);
  };
  /** Starts it without waiting. `ended` gives its status and all that it printed. */
  const start = (...args) => {
    const child = spawn(process.execPath, [BIN, ...args], options);
    const printed = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (printed[stream] += text));
    const ended = new Promise((resolve) =>
      child.on('close', (status, signal) => resolve({ status, signal, ...printed })),
    );
    return { child, printed, ended };
  };
  return { folder, path: (name) => join(folder, name), relinear, json, start };
}

export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // A container may have nothing that collects the dead.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
