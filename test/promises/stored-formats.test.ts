import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit, branch, exportLp, importRun, openLog, resume, runs, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { FORMAT_VERSION } from '../../store/schema.ts';
import { scratchFolder } from '../command-line.ts';

// Each folder was written by the release that brought in its format, and is never written again.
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

    // A later method may take other steps, so running the model again is not asked to give the same events.
    it('the chain, the chart and the LPs pass the audit', async () => {
      const log = await open();
      for (const run of Object.keys(expected)) {
        const { checks } = await audit(log, run);
        const outcomes = Object.fromEntries(checks.map(({ name, outcome }) => [name, outcome]));
        expect(outcomes).toMatchObject({ chain: 'passed', chart: 'passed', records: 'passed' });
        expect(outcomes.lps).toBe(run === 'infeasible' ? 'not-applicable' : 'passed');
      }
    });

    it('its runs can be resumed and branched', async () => {
      const log = await open();
      expect((await resume(log, 'paused', { trust: true })).values.profit).toBeCloseTo(1500);
      const pooled = await branch(log, 'pooling', { at: 1, rule: 'trust-region', trust: true });
      expect(pooled.status).toBe('converged');
    });
  });
});
