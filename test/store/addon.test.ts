import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../command-line.ts';

/** The built package, installed with this in place of SQLite's addon. */
function installedWith(addon) {
  const folder = scratchFolder({ 'package.json': '{ "type": "module" }' });
  const sqlite = join(folder, 'node_modules', 'better-sqlite3');
  cpSync(process.env.RELINEAR_DIST, join(folder, 'dist'), { recursive: true });
  for (const part of ['lib', 'package.json'])
    cpSync(join('node_modules', 'better-sqlite3', part), join(sqlite, part), { recursive: true });
  for (const name of readdirSync('node_modules').filter((name) => !/^\.|^better-sqlite3$/.test(name)))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  mkdirSync(join(sqlite, 'build'));
  if (addon) writeFileSync(join(sqlite, 'build', 'better_sqlite3.node'), addon);
  return folder;
}

it.each([
  ['cannot be loaded', 'no machine code', 'was built for another version of Node'],
  ['is missing', undefined, 'has not been built'],
])('an addon that %s gives one line that says how to rebuild', (_, addon, reason) => {
  const cwd = installedWith(addon);
  const { status, stderr } = spawnSync(process.execPath, ['dist/relinear.cjs', 'runs'], {
    cwd,
    encoding: 'utf8',
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(
    new RegExp(`^relinear: .*${reason}.* Run "npm rebuild better-sqlite3" in .*${basename(cwd)}\\.\\n$`),
  );
});
