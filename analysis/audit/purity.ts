import type { RunEvent } from '../../machine/events.ts';
import type { Passage } from './auditor.ts';

const NOT_A_FUNCTION = 'The pass is not a function of its arguments';

/** Why a pass that was made again gave other results: at once, or only when it was made out of its turn. */
export const IMPURITY = {
  inTurn: (iteration: number): string =>
    `Made again with the same arguments, the pass of iteration ${iteration} gives other results. ${NOT_A_FUNCTION}, ` +
    'unless the record is false. Look for an unseeded random number, a clock, a solver with a time limit or ' +
    'several threads, a file that has changed, or state that is kept between passes.',
  outOfTurn: (iteration: number): string =>
    `The earlier passes come out the same in their turn, but that of iteration ${iteration} gives other results in a new ` +
    `process. ${NOT_A_FUNCTION}, unless the record is false, so a resume or a branch would not repeat it. It keeps something between passes, ` +
    'such as a global variable or a solver\'s warm start. Return that as "carry", or make it afresh in each pass.',
};

/** A licence, a file or memory may be lacking on one day and not on another, which says nothing of the record. */
export function failureExcuse(again: RunEvent, { event }: Passage): string | undefined {
  if (event.type === 'step.failed')
    return `The pass of iteration ${event.iteration} does not fail here as it did.`;
  return again.type === 'step.failed'
    ? `The loop cannot be run here. ${again.message.split('\n')[0]}`
    : undefined;
}
