import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import Sqlite from 'better-sqlite3';
import { openLog, runs, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { BIN, commandLine } from '../command-line.ts';
import { slowModel } from './slow-model.ts';

function withPaper(files) {
  const desk = commandLine(files);
  return {
    ...desk,
    paper: desk.json('run', 'example:blend', '--name', 'paper'),
    store: desk.path('relinear.db'),
  };
}

function execute(path, sql) {
  new Sqlite(path).exec(sql).close();
}

function expectRefusal({ status, stderr }, expected) {
  expect(stderr).toMatch(expected);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(status).toBe(2);
}

describe('a full disk', () => {
  it('stops the run with a message, and all that was stored can be resumed', () => {
    const { json, folder, paper } = withPaper({ 'slow.ts': slowModel() });
    // A cap on file size fails writes as a full disk does, and needs no privilege.
    const capped = ['-c', 'trap "" XFSZ; ulimit -f 600; exec "$@"', 'bash', process.execPath, BIN];
    const outcome = spawnSync('bash', [...capped, 'run', 'slow.ts'], { cwd: folder, encoding: 'utf8' });
    expectRefusal(outcome, /disk .*full\. Everything stored before this is intact/);
    expect(json('runs')).toMatchObject([{ head: paper.head }, { run: 'slow-1', status: 'interrupted' }]);
    expect(json('resume', 'slow-1').head).toBe(json('run', 'slow.ts').head);
  });
});

describe('deleting on a full disk', () => {
  const kilobytes = (path) => statSync(path).size / 1024;
  const inShell = (shell, script, folder, ...args) =>
    spawnSync(shell[0], [...shell.slice(1), '-c', script, 'bash', process.execPath, BIN, ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
  const capped = (limit, folder, ...args) =>
    inShell(['bash'], `ulimit -f ${limit}; exec "$@"`, folder, ...args);

  function expectOnly(store, names) {
    const log = openLog(store);
    expect(runs(log).map(({ run }) => run)).toEqual(names);
    for (const name of names) expect(show(log, name).iteration).toBeGreaterThan(0);
    expect(log.db.all('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
    expect(log.db.get('PRAGMA journal_mode')).toEqual({ journal_mode: 'wal' });
    log.close();
  }

  it('frees the run that filled it, whose commits are stuck in the write-ahead file', () => {
    const { folder, store } = withPaper({ 'slow.ts': slowModel() });
    expect(capped(600, folder, 'run', 'slow.ts').status).toBe(2);
    expect(capped(600, folder, 'delete', 'slow-1')).toMatchObject({ status: 0, stderr: '' });
    expect(kilobytes(store)).toBeLessThan(100);
    expectOnly(store, ['paper']);
  });

  it('refuses, and loses nothing, when not even what would be left can be written', () => {
    const { folder, store, json } = withPaper({ 'slow.ts': slowModel() });
    json('run', 'slow.ts', '--max-iterations', '60');
    const before = readFileSync(store);
    expectRefusal(capped(16, folder, 'delete', 'paper'), /too full to delete from it. Free \d+ MB/);
    expect(readFileSync(store).equals(before)).toBe(true);
    expect(capped(100, folder, 'delete', 'slow-1').status).toBe(0);
    expectOnly(store, ['paper']);
  });

  // A private mount needs no privilege where the kernel allows it, and some hosts of CI do not.
  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'small', tmpdir()]).status === 0;
  it.runIf(canMount)('lists and deletes on a file system that has no byte free', () => {
    const { folder, json, path } = withPaper({ 'slow.ts': slowModel(), 'small/.keep': '' });
    json('run', 'slow.ts', '--max-iterations', '60');
    const script = `mount -t tmpfs -o size=2m small small && cp relinear.db small && cd small
      cat /dev/zero > filler 2> /dev/null
      "$@" runs && "$@" delete slow-1 && cp relinear.db ../after.db`;
    const { status, stdout } = inShell(['unshare', '-rm', 'bash'], script, folder);
    expect({ status, stdout }).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/slow-1.*Deleted slow-1/s),
    });
    expect(kilobytes(path('after.db'))).toBeLessThan(100);
    expectOnly(path('after.db'), ['paper']);
  });
});

describe('a read-only folder', () => {
  // Root may write anywhere, unless it gives that power up.
  const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : ['env'];

  it('can be read, and refuses a new run', () => {
    const { folder, store, paper } = withPaper();
    const relinear = (...args) =>
      spawnSync(unprivileged[0], [...unprivileged.slice(1), process.execPath, BIN, ...args], {
        cwd: folder,
        encoding: 'utf8',
      });
    const before = readFileSync(store);
    chmodSync(folder, 0o555);
    try {
      expect(JSON.parse(relinear('show', 'paper', '--json').stdout).head).toBe(paper.head);
      expectRefusal(relinear('run', 'example:blend'), /read-only.*--store/);
      expectRefusal(relinear('run', 'example:blend', '--store', 'new.db'), /read-only.*--store/);
      expect(readFileSync(store).equals(before)).toBe(true);
    } finally {
      chmodSync(folder, 0o755);
    }
  });
});

describe('a file that cannot be used as a log is left as it is', () => {
  const halve = (store) => writeFileSync(store, readFileSync(store).subarray(0, 20_000));
  it.each([
    ['text', (store) => writeFileSync(store, 'notes\n'.repeat(300)), /not a Relinear log/],
    ['one byte', (store) => writeFileSync(store, 'x'), /not a Relinear log/],
    [
      "another program's database",
      (store) => execute(store, 'PRAGMA application_id = 7'),
      /not a Relinear log/,
    ],
    ['a newer format', (store) => execute(store, 'PRAGMA user_version = 99'), /format 99.*Upgrade/],
    ['a log cut short', halve, /is damaged/],
  ])('%s', (_, spoil, expected) => {
    const { relinear, store } = withPaper();
    spoil(store);
    const before = readFileSync(store);
    expectRefusal(relinear('run', 'example:blend'), expected);
    expect(readFileSync(store).equals(before)).toBe(true);
  });
});

describe('a damaged log is never read as numbers', () => {
  it.each([
    [
      "DROP TRIGGER events_never_change; UPDATE events SET body = replace(body, '4600', '4601')",
      /event 12 .* does not match its hash/,
    ],
    ['DROP TRIGGER events_go_only_with_their_run; DELETE FROM events WHERE idx = 9', /event 9 .* is missing/],
    ["DROP TRIGGER blobs_never_change; UPDATE blobs SET data = x'00'", /vector .* cannot be read/],
  ])('%s', (sql, expected) => {
    const { relinear, store } = withPaper();
    execute(store, sql);
    expectRefusal(relinear('show', 'paper', '--json'), expected);
  });
});
