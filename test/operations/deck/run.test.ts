import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import blend from '../../../examples/blend.ts';
import { branch, openLog, resume, run, runs } from '../../../index.ts';
import { readDeck, runDeck } from '../../../operations/deck/deck.ts';
import { cappedDisc } from '../../phased-models.ts';
import { hasSharedData, sharedPath } from '../../shared-data.ts';

const TRACE = readFileSync(new URL('../../../examples/trace.deck', import.meta.url), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'relinear-deck-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Options that drive a run with `text`, and what it printed under each use of a command. */
function deckOf(text) {
  const deck = join(mkdtempSync(join(folder, 'deck-')), 'my.deck');
  writeFileSync(deck, text);
  const blocks = [];
  const print = (line) =>
    line.startsWith(' ') ? blocks.at(-1).push(line.trim().replace(/ +/g, ' ')) : blocks.push([line]);
  const under = (command) => blocks.filter(([heading]) => heading === command).map((block) => block.slice(1));
  return { options: { deck, print }, under };
}

it.skipIf(!hasSharedData())("runs the paper's Figure 4.1 as printed", async () => {
  const [figure] = readFileSync(sharedPath('paper.txt'), 'utf8').match(/^TITLE +BLEND[^`]+/m);
  const { options, under } = deckOf(figure);
  const result = await run(openLog(':memory:'), blend, options);
  expect(result).toMatchObject({
    status: 'converged',
    iterations: 5,
    values: { profit: expect.closeTo(1500, 9) },
  });
  expect(under('TITLE BLEND CHECKOUT RUNS')).toHaveLength(1);
  expect(under('PRINT FIXED DATA')[0].length).toBeGreaterThan(5);
  expect(under('PRINT ITERATIVE VARIABLES').flat()).toEqual(
    [200, 400, 400, 600, 600, 800, 800, 1000, 1000].map((barrels) => `cracked ${barrels}`),
  );
  expect(under('PRINT RE-ESTIMATED VARIABLES').slice(0, 2)).toEqual([['cost1 4.3'], ['cost1 4.25']]);
  expect(under('PRINT LP VARIABLES')[1]).toContain('naphtha2 4600');
  expect(under('PRINT POST-LP VARIABLES')[3]).toContain('octane 84.9');
  expect(under('TEST FOR FINAL SOLUTION').flat().slice(3)).toEqual([
    'Solution not acceptable; octane is off by 0.1',
    'Solution acceptable',
  ]);
  expect(under('PRINT SOLUTION VARIABLES')).toEqual([['profit 1500']]);
  expect(under('PRINT FINAL SOLUTION')[0].join()).toContain('1500');
});

it('records the same events as a run with no deck', async () => {
  const plain = await run(openLog(':memory:'), blend);
  expect((await run(openLog(':memory:'), blend, deckOf(TRACE).options)).head).toBe(plain.head);
});

it.each([
  ['END', TRACE.replace('SOLVE LP', 'END')],
  ['its last line', TRACE.slice(0, TRACE.indexOf('SOLVE LP'))],
])('pauses at %s, and can be resumed with a deck or without', async (_, text) => {
  const log = openLog(':memory:');
  const whole = await run(log, 'example:blend');
  for (const options of [{}, deckOf(TRACE).options]) {
    const paused = await run(log, 'example:blend', deckOf(text).options);
    expect(paused).toMatchObject({ status: 'paused', lpSolves: 0 });
    expect((await resume(log, paused.run, options)).head).toBe(whole.head);
  }
});

it('checks a deck for resume or branch from the step that the run is at, before anything changes', async () => {
  const log = openLog(':memory:');
  const upTo = (command) => deckOf(TRACE.slice(0, TRACE.indexOf(command))).options;
  await run(log, 'example:blend', { name: 'a', ...upTo('SOLVE LP') });
  const onward = deckOf('SOLVE LP\nREAD LP SOLUTION\nCALC POST-LP VARIABLES').options;
  const before = runs(log);
  await expect(resume(log, 'a', upTo('GENERATE LP'))).rejects.toThrow(/The next step is SOLVE LP/);
  expect(runs(log)).toEqual(before);
  expect(await resume(log, 'a', onward)).toMatchObject({ status: 'paused', lpSolves: 1 });

  await expect(branch(log, 'a', { at: 0, ...upTo('SOLVE LP') })).rejects.toThrow(/The next step is TEST FOR/);
  expect(runs(log)).toHaveLength(1);
  const oneMove = deckOf('TEST FOR FINAL SOLUTION\nADJUST ITERATIVE VARIABLES\nFINAL END').options;
  expect(await branch(log, 'a', { at: 0, ...oneMove })).toMatchObject({
    status: 'paused',
    values: { cracked: 400 },
  });
});

it('prints the iteration before when a PRINT comes ahead of its step', async () => {
  const { options, under } = deckOf(TRACE.replace('PRINT ITERATIVE', 'PRINT RE-ESTIMATED'));
  await run(openLog(':memory:'), blend, options);
  expect(under('PRINT RE-ESTIMATED VARIABLES').slice(0, 2)).toEqual([
    ['(not calculated yet)'],
    ['(from iteration 0)', 'cost1 4.3'],
  ]);
});

it.each([
  ['iteration-limit', { maxIterations: 2 }, 'ADJUST ITERATIVE VARIABLES'],
  ['infeasible', { set: { cracked: 20_000 } }, 'SOLVE LP'],
])('stops when the run ends as %s', async (status, settings, command) => {
  const { options, under } = deckOf(TRACE);
  const result = await run(openLog(':memory:'), blend, { ...settings, ...options });
  expect(result.status).toBe(status);
  expect(under(command).at(-1)).toEqual([result.message]);
  expect(under('PRINT FINAL SOLUTION')).toEqual([]);
});

it('goes on to ADJUST when a rule takes over from an LP with no optimum', async () => {
  const unsolved = { status: 'infeasible', message: 'No point fits.' };
  const session = {
    state: { phase: 'solve', settings: { solver: 'highs' } },
    async step() {
      if (this.state.phase === 'adjust') return undefined;
      this.state = { phase: 'adjust', matrix: {}, unsolved };
      return { type: 'lp.unsolved', ...unsolved };
    },
  };
  const lines = [];
  await runDeck(readDeck(TRACE, 'my.deck'), session, (line) => lines.push(line.trim()));
  expect(lines).toEqual(['SOLVE LP', 'No point fits.', 'ADJUST ITERATIVE VARIABLES']);
});

it.each(['curvature', 'curvature:barrier=true'])(
  'takes presolve and each phase of %s in its stride',
  async (rule) => {
    const { options, under } = deckOf(TRACE);
    const driven = await run(openLog(), cappedDisc, { ...options, rule });
    expect(driven).toMatchObject({
      status: 'converged',
      head: (await run(openLog(), cappedDisc, { rule })).head,
    });
    expect(under('INIT ITERATIVE VARIABLES')).toEqual([
      [expect.stringMatching(/^Presolve found/), 'Iteration 0'],
    ]);
  },
);
