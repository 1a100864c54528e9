import { counted } from '../../model/numbers.ts';
import { abridged } from '../../model/wording.ts';
import { rangeText } from './ranges.ts';
import type { CheckResult, Counterexample } from './types.ts';

const MOST_LISTED = 8;

function labelled(rows: readonly (readonly [label: string, text: string])[]): string[] {
  return rows.map(([label, text]) => `  ${label.padEnd(11)}${text}`);
}

function caseText({ values, changed }: Counterexample): string {
  const assigned = (names: readonly string[]) =>
    abridged(
      names.map((name) => `${name}=${values[name]}`),
      MOST_LISTED,
    );
  const all = Object.keys(values);
  if (changed.length === 0) return `${assigned(all)}, as in the model itself`;
  return assigned(changed) + (changed.length < all.length ? ', and the rest as in the model itself' : '');
}

function failureLines(run: string, counterexample: Counterexample): string[] {
  const { message, reference, findings, command } = counterexample;
  const other = reference === null ? '' : `, and the simplest start as ${reference}`;
  return [
    ...labelled([
      ['case', caseText(counterexample)],
      ['fault', message],
      ...findings
        .slice(0, 1)
        .flatMap(({ kind, message, remedy }) => [
          ['diagnosis', `${kind}: ${message}`] as const,
          ['remedy', remedy] as const,
        ]),
      ['stored as', run + other],
    ]),
    '',
    `To open it: ${command}`,
  ];
}

function shortfall({ passes, cases, counterexample }: CheckResult): string {
  const left = counterexample
    ? 'There may be a simpler case, and this one may not have reached its end.'
    : `Case ${cases + 1} was not finished, and those after it were not tried.`;
  return `All ${passes} passes are spent. ${left}`;
}

/** A check's result for people: the same words at the command line and in a failing test. */
export function checkText(result: CheckResult): string {
  const { ok, run, seed, cases, varied, properties, iterations, counterexample, outOfPasses } = result;
  const verdict = counterexample
    ? `Failed at case ${cases}`
    : `${ok ? 'Passed' : outOfPasses ? 'Out of passes after' : 'Interrupted after'} ${counted(cases, 'case')}`;
  const { least, median, most } = iterations ?? {};
  return [
    `${verdict}, with seed ${seed}`,
    ...labelled([
      [
        'varied',
        abridged(
          varied.map(({ name, range }) => `${name}=${rangeText(range)}`),
          MOST_LISTED,
        ),
      ],
      ...properties.map((text, i) => [i === 0 ? 'required' : '', text] as const),
      ...(outOfPasses ? [['budget', shortfall(result)] as const] : []),
    ]),
    ...(counterexample ? failureLines(run as string, counterexample) : []),
    ...(iterations && !counterexample
      ? labelled([['took', `${least} to ${most} iterations, median ${median}`]])
      : []),
  ].join('\n');
}
