import fc from 'fast-check';
import {
  audit,
  branch,
  deleteRun,
  exportRun,
  InputError,
  importRun,
  openLog,
  run,
  runs,
  show,
} from 'relinear';
import { describe, expect, it } from 'vitest';
import { resumeRun } from '../../operations/resume.ts';
import { startRun } from '../../operations/start.ts';

const log = openLog();
await run(log, 'example:blend', { name: 'paper' });
await branch(log, 'paper', { at: 1, rule: 'fixed-step:step=600', name: 'bold' });
const text = [...exportRun(log, 'bold')].join('');

describe('an export', () => {
  it('is one JSON value on each line, with values that a person can read', () => {
    const lines = text.trimEnd().split('\n').map(JSON.parse);
    const adjusted = lines.filter(({ run, event }) => run === 'bold' && event?.type === 'variables.adjusted');
    expect(adjusted.map(({ event }) => event.values.cracked)).toEqual([1000]);
  });

  it.each([
    ['Windows line ends', () => [text.replaceAll('\n', '\r\n')]],
    ['a byte-order mark', () => [Buffer.from(`\uFEFF${text}`)]],
    ['UTF-16', () => [Buffer.from(`\uFEFF${text}`, 'utf16le')]],
  ])('is imported with %s', async (_, pieces) => {
    const other = openLog();
    await importRun(other, pieces());
    expect(runs(other)).toEqual(runs(log));
  });
});

describe('an import', () => {
  it('adds nothing twice, and renames a run whose name is taken', async () => {
    const other = openLog();
    await run(other, 'example:cobweb', { name: 'paper', maxIterations: 2 });
    expect(await importRun(other, [text])).toEqual([
      { run: 'paper~2', was: 'paper', outcome: 'added' },
      { run: 'bold', was: 'bold', outcome: 'added' },
    ]);
    expect((await importRun(other, [text])).at(-1).outcome).toBe('present');
    expect(runs(other)).toHaveLength(3);
  });

  it('extends a run of which the log has only the start', async () => {
    const other = openLog();
    const session = await startRun(other, 'example:blend', { name: 'paper' });
    await session.advance(({ iteration }) => iteration === 2);
    session.close();
    expect((await importRun(other, [text]))[0].outcome).toBe('extended');
    expect(show(other, 'paper').head).toBe(show(log, 'paper').head);
  });

  it('takes back runs that went on elsewhere, whatever each log had done meanwhile', async () => {
    const visit = fc.record({ here: fc.nat(9), there: fc.nat(30) });
    const advance = async (where, steps) => {
      if (show(where, 'tour').status === 'converged') return;
      const session = await resumeRun(where, 'tour');
      for (let k = 0; k < steps; k++) await session.step();
      session.close();
    };
    const tour = fc.asyncProperty(fc.array(visit, { minLength: 1, maxLength: 4 }), async (visits) => {
      const [home, away] = [openLog(), openLog()];
      (await startRun(home, 'example:blend', { name: 'tour', rule: 'fixed-step:step=80' })).close();
      for (const { here, there } of visits) {
        await importRun(away, exportRun(home, 'tour'));
        await advance(home, here);
        await advance(away, there);
        await importRun(home, exportRun(away, 'tour'));
      }
      expect(runs(home)).toHaveLength(1);
      for (const each of [home, away]) expect((await audit(each, 'tour')).mismatch).toBeNull();
    });
    await fc.assert(tour, { seed: 1, numRuns: 12 });
  });

  it('carries the history that a branch shares with a deleted run', async () => {
    const [middle, other] = [openLog(), openLog()];
    await importRun(middle, [text]);
    deleteRun(middle, 'paper');
    await importRun(other, exportRun(middle, 'bold'));
    expect(runs(other)).toMatchObject([{ run: 'bold', parent: null }]);
    expect(show(other, 'bold', { at: 0 }).iterative).toEqual({ cracked: 200 });
  });

  it('refuses a legacy encoding, which would garble a name', async () => {
    const garbled = Buffer.from(text.replace('"name":"bold"', '"name":"böld"'), 'latin1');
    await expect(importRun(openLog(), [garbled])).rejects.toThrow(/not UTF-8/);
  });

  it('refuses a newer format', async () => {
    const newer = text.replace(/"format":\d+/, '"format":999');
    await expect(importRun(openLog(), [newer])).rejects.toThrow(/format 999.*Upgrade/);
  });

  /** The error, once it is known to be located and to have left the log empty. */
  async function refusal(other, changed) {
    const error = await importRun(other, [changed]).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error === undefined) return undefined;
    expect(error).toBeInstanceOf(InputError);
    expect(error.line).toBeGreaterThan(0);
    expect(runs(other)).toEqual([]);
    return error;
  }

  it('of an export cut short anywhere adds nothing', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(text.length - 2), async (length) => {
        expect((await refusal(openLog(), text.slice(0, length))).message).toMatch(/Nothing was imported/);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('of a mutated export gives the same history or a located error', async () => {
    const insertion = fc.constantFrom('', '0', '9', '-', '"', '{', '}', ',', '\n', 'null', '1e999', 'é');
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat(text.length)), fc.nat(4), insertion, async (at, cut, inserted) => {
        const other = openLog();
        if (await refusal(other, text.slice(0, at) + inserted + text.slice(at + cut))) return;
        expect(runs(other).map(({ head }) => head)).toEqual(runs(log).map(({ head }) => head));
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});
