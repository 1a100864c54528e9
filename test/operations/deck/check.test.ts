import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../model/errors.ts';
import { COMMANDS } from '../../../operations/deck/commands.ts';
import { readDeck } from '../../../operations/deck/deck.ts';
import { mutationsOf } from '../../model/mutations.ts';

const TRACE = readFileSync(new URL('../../../examples/trace.deck', import.meta.url), 'utf8');

const cardsOf = (text) =>
  readDeck(text, 'my.deck').cards.map(({ label, command, operand }) => [label, command.name, operand]);

function faultsOf(text, from) {
  try {
    readDeck(text, 'my.deck', from);
    return [];
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message.split('\n').filter((line) => line.startsWith('my.deck:'));
  }
}

it('tells every command from the others by ten characters, in any case', () => {
  const cut = TRACE.replace(/^(.{10})((?!TITLE|GO TO).{10}).*/gm, '$1$2').toLowerCase();
  expect(cardsOf(cut).slice(1)).toEqual(cardsOf(TRACE).slice(1));
  expect(new Set(COMMANDS.map(({ name }) => name.slice(0, 10))).size).toBe(20);
});

it('passes over the colours of a deck that was copied from a terminal', () => {
  expect(cardsOf(TRACE.replace(/^.+$/gm, '\x1b[32m$&\x1b[0m'))).toEqual(cardsOf(TRACE));
});

it('does not offer a misspelt command as a label', () => {
  expect(faultsOf('PRNT FIXED DATA\nGO TO LOOP')[1]).toBe('my.deck:2: No command has the label LOOP.');
});

it('tells labels from commands, wherever they start', () => {
  expect(cardsOf('TITLE End\n\t* note\nread:\tread  fixed\ngoto end\nEND   END (done)')).toEqual([
    [undefined, 'TITLE', 'End'],
    ['READ', 'READ FIXED DATA', undefined],
    [undefined, 'GO TO', 'END'],
    ['END', 'END', undefined],
  ]);
});

it('lets the test name its own label', () => {
  const deck = TRACE.replace('FOR FINAL SOLUTION', '$& (BRANCH TO "DONE" IF SO)');
  expect(faultsOf(deck)).toEqual([expect.stringContaining('No command has the label DONE')]);
  expect(faultsOf(deck.replace(/^FINAL/m, 'DONE '))).toEqual([]);
});

it.each([
  ['SOLVE LP', 'SLOVE LP', ':9: "SLOVE LP" is not a command. Did you mean SOLVE LP?'],
  [
    'AGAIN     PRINT',
    'AGAIN     PRNT',
    ':6: "AGAIN PRNT ITERATIVE VARIABLES" is not a command. Did you mean PRINT IT',
  ],
  ['GENERATE LP MATRIX', 'GENERATE', 'first ten characters of GENERATE LP MATRIX'],
  ['GO TO AGAIN', 'GO TO AGIAN', ':16: No command has the label AGIAN. Did you mean AGAIN?'],
  ['GO TO AGAIN', 'GO TO', ':16: GO TO needs a label.'],
  ['FINAL     CALC', 'CALC', ':14: No command has the label FINAL. TEST FOR FINAL SOLUTION jumps there'],
  ['          SOLVE', 'AGAIN SOLVE', ':9: The label AGAIN is already on line 6.'],
  [
    'SOLVE LP',
    '*',
    ':10: READ LP SOLUTION cannot come here. After GENERATE LP MATRIX on line 8, the next step is SOLVE LP.',
  ],
  [
    'READ FIXED DATA',
    '*',
    ':5: INIT ITERATIVE VARIABLES cannot come here. The next step is READ FIXED DATA.',
  ],
  [
    'ADJUST ITERATIVE VARIABLES',
    '*',
    ':7: CALC RE-ESTIMATED VARIABLES cannot come here. After TEST FOR FINAL SOLUTION on line 14 fails',
  ],
  ['GO TO AGAIN', '*', ':17: CALC SOLUTION VARIABLES cannot come here'],
  ['PRINT FINAL SOLUTION', 'GO TO AGAIN', 'the run has ended on line 17'],
  ['PRINT FINAL SOLUTION', 'X PRINT FINAL\nGO TO X', ':19: GO TO X makes a loop with no step in it'],
  ['PRINT FINAL SOLUTION', 'GO TO B\nA GO TO B\nB GO TO A', ':20: GO TO A makes a loop'],
])('reports %j turned into %j, once', (good, bad, fault) => {
  expect(faultsOf(TRACE.replace(good, bad))).toEqual([expect.stringContaining(fault)]);
});

it('reports every fault at once, in order', () => {
  const deck = 'READ FIXED DATA\nSOLVE LP\nPRINT ALL\nGO TO NOWHERE\nSPIN GO TO SPIN';
  expect(faultsOf(deck).map((fault) => fault.split(':')[1])).toEqual(['2', '3', '4', '5']);
});

it('checks a deck from where a paused run stands', () => {
  expect(faultsOf('SOLVE LP\nREAD LP SOLUTION', 'solve')).toEqual([]);
  expect(faultsOf(TRACE, 'solve')).toEqual([]);
  expect(faultsOf('READ LP SOLUTION', 'solve')).toEqual([expect.stringContaining('next step is SOLVE LP')]);
});

it('refuses an empty deck and an oversized one', () => {
  expect(() => readDeck('* nothing\n', 'my.deck')).toThrow('no commands');
  expect(() => readDeck('END\n'.repeat(300_000), 'my.deck')).toThrow('at most 1 MB');
});

it('meets any mutation with a deck or located faults', () => {
  const outcomes = new Set();
  const survives = fc.property(mutationsOf(TRACE), (text) => {
    const faults = faultsOf(text);
    for (const fault of faults) expect(fault).toMatch(/^my\.deck:\d+: /);
    outcomes.add(faults.length > 0);
  });
  fc.assert(survives, { seed: 1977, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
});
