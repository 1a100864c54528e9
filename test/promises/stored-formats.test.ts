import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit, branch, exportLp, importRun, openLog, resume, runs, show } from 'relinear';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FORMAT_VERSION } from '../../store/migrations.ts';
import { scratchFolder } from '../command-line.ts';

// Each folder was written by a release in that format, and is never written again.
const formats = readdirSync('test/fixtures').filter((name) => name.startsWith('format-'));

it('the current format has fixtures', () => {
  expect(formats).toContain(`format-${FORMAT_VERSION}`);
});

describe.each(formats)('%s', (format) => {
  const fixture = (name) => join('test/fixtures', format, name);
  const expected = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

  function storedLog() {
    const copy = join(scratchFolder(), 'log.db');
    copyFileSync(fixture('log.db'), copy);
    return openLog(copy);
  }

  it('the log is migrated when a run is added, and not when it is read', async () => {
    const log = storedLog();
    await audit(log, 'paper', { trust: true });
    log.close();
    expect(readFileSync(log.path).equals(readFileSync(fixture('log.db')))).toBe(true);
    const written = openLog(log.path);
    await branch(written, 'paper', { trust: true });
    expect(written.db.get('PRAGMA user_version')).toEqual({ user_version: FORMAT_VERSION });
    expect(written.db.all('SELECT sql FROM sqlite_schema')).toEqual(
      openLog().db.all('SELECT sql FROM sqlite_schema'),
    );
  });

  it.skipIf(process.platform === 'win32')('the log opens in a folder that is read-only', () => {
    const folder = scratchFolder();
    copyFileSync(fixture('log.db'), join(folder, 'log.db'));
    chmodSync(join(folder, 'log.db'), 0o444);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
    expect(runs(openLog(join(folder, 'log.db'))).map(({ run }) => run)).toEqual(Object.keys(expected));
  });

  async function importedLog() {
    const log = openLog();
    for (const name of readdirSync(fixture('.')).filter((file) => file.endsWith('.jsonl')))
      await importRun(log, fixture(name));
    return log;
  }

  describe.each([
    ['the log', storedLog],
    ['the exports', importedLog],
  ])('%s', (_, open) => {
    it('every iteration of every run reads as it did', async () => {
      const log = await open();
      expect(
        runs(log)
          .map(({ run }) => run)
          .sort(),
      ).toEqual(Object.keys(expected).sort());
      for (const [run, { status, head, iterations, lastLp }] of Object.entries(expected)) {
        expect(show(log, run)).toMatchObject({ status, head });
        expect(iterations.map((_, at) => show(log, run, { at }).values)).toMatchObject(iterations);
        expect(exportLp(log, run)).toBe(lastLp);
      }
    });

    // A later revision may take other steps, so the rerun may be left unmade.
    it('no check of the audit fails', async () => {
      const log = await open();
      for (const run of Object.keys(expected)) {
        const { checks } = await audit(log, run, { trust: true });
        const outcomes = Object.fromEntries(checks.map(({ name, outcome }) => [name, outcome]));
        expect(outcomes).toMatchObject({ chain: 'passed', chart: 'passed', records: 'passed' });
        expect(outcomes.lps).toBe(run === 'infeasible' ? 'not-applicable' : 'passed');
        expect(outcomes.final).toBe(expected[run].status === 'converged' ? 'passed' : 'not-applicable');
        const rerun = checks.find(({ name }) => name === 'rerun');
        if (rerun.outcome !== 'passed') expect(rerun.message).toMatch(/recorded with revision \d+ of the/);
      }
    });

    it('a step model whose solves repeat passes, whatever revision of the solver made them', async () => {
      expect((await audit(await open(), 'paper', { trust: true })).verdict).toBe('passed');
    });

    it('its runs can be resumed and branched', async () => {
      const log = await open();
      expect((await resume(log, 'paused', { trust: true })).values.profit).toBeCloseTo(1500);
      for (const { run, status } of runs(log).filter(({ status }) => /paused|interrupted/.test(status))) {
        expect(await resume(log, run, { trust: true }), status).toMatchObject({ status: 'converged' });
        expect((await audit(log, run)).mismatch).toBeNull();
      }
      const pooled = await branch(log, 'pooling', { at: 1, rule: 'trust-region', trust: true });
      expect(pooled.status).toBe('converged');
    });
  });
});
