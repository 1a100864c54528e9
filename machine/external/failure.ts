import { messageOf } from '../../model/errors.ts';
import { formatNumber } from '../../model/numbers.ts';
import { flatten } from '../../model/values.ts';
import type { RunState } from '../state.ts';
import { ClientError } from './protocol.ts';

const MOST_INPUTS_LISTED = 12;

/** What went wrong in a client, with its own traceback. `advice` is on a package that it lacks. */
export function failureText(error: unknown, advice?: string): string {
  const traceback = error instanceof ClientError ? error.traceback : undefined;
  return [messageOf(error), advice, traceback].filter(Boolean).join('\n');
}

export function inputsText({ iterative, labels }: RunState): string {
  const { names, numbers } = flatten(iterative, labels);
  if (names.length === 0) return '';
  const listed = names
    .slice(0, MOST_INPUTS_LISTED)
    .map((name, i) => `${name} = ${formatNumber(numbers[i], 10)}`);
  const more = names.length > listed.length ? `, and ${names.length - listed.length} more` : '';
  return `\nThe pass was given ${listed.join(', ')}${more}.`;
}
