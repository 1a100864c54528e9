import type { Comparison } from '../analysis/compare/compare.ts';
import { gapText } from '../analysis/compare/parting.ts';
import { formatNumber } from '../model/numbers.ts';
import { csv } from './csv.ts';
import { type Cell, table } from './output.ts';

const LONGEST_SETTING = 60;
const MOST_NAMED = 6;

const rounded = (value: number | null): number | null => value && Number(value.toPrecision(3));

function shortened(text: string | null): string | null {
  return text && text.length > LONGEST_SETTING ? `${text.slice(0, LONGEST_SETTING - 1)}…` : text;
}

function named(runs: readonly string[]): string {
  const rest = runs.length > MOST_NAMED ? ` and ${runs.length - MOST_NAMED} more` : '';
  return runs.slice(0, MOST_NAMED).join(', ') + rest;
}

function resultTable({ runs, settings }: Comparison): string {
  const measures = ['outcome', 'iterations', 'LP solves', 'pivots', 'seconds', 'objective', 'rate', 'answer'];
  const rows = runs.map((run, i): Cell[] => [
    run.run,
    ...settings.map(({ values }) => shortened(values[i])),
    ...[run.status, run.iterations, run.lpSolves, run.pivots, rounded(run.seconds), run.objective],
    ...[rounded(run.rate), run.answer],
  ]);
  return table([['run', ...settings.map(({ setting }) => setting), ...measures], ...rows]);
}

function partings({ runs: [first, ...others] }: Comparison): string {
  const rows = others.map(({ run, parting }) =>
    parting ? [run, `iteration ${parting.iteration}`, parting.message] : [run, 'nowhere'],
  );
  return rows.length === 0 ? '' : `Where each parts from ${first.run}\n${table(rows, '  ')}`;
}

function answerLines({ runs, answers, sameAnswer }: Comparison): string {
  if (answers.length === 0) return 'No run converged, so there are no answers to compare.';
  if (sameAnswer === null) return `Only ${answers[0].runs[0]} converged.`;
  const converged = runs.filter(({ answer }) => answer !== null).length;
  const which = converged === runs.length ? 'The runs' : `The ${converged} runs that converged`;
  if (sameAnswer) return `${which} reached the same answer.`;
  const rows = answers.map(({ runs, objective, difference }, i) => [
    `answer ${i + 1}`,
    `objective ${formatNumber(objective ?? Number.NaN, 10)}`,
    named(runs),
    difference && gapText(difference),
  ]);
  return `${which} reached ${answers.length} different answers\n${table(rows, '  ')}`;
}

export function comparisonText(comparison: Comparison): string {
  return [resultTable(comparison), partings(comparison), answerLines(comparison)]
    .filter(Boolean)
    .join('\n\n');
}

const FIELDS = [
  'run',
  'model',
  'rule',
  'solver',
  'status',
  'iterations',
  'lpSolves',
  'pivots',
  'seconds',
  'objective',
  'distance',
  'rate',
] as const;

/** The same columns whatever the runs, so that a script can rely on them. */
export function comparisonCsv({ runs }: Comparison): string {
  const rows = runs.map((run): Cell[] => [
    ...FIELDS.map((field) => run[field]),
    ...[run.answer, run.parting?.iteration, run.parting?.message, run.changes.join(', ')],
  ]);
  return csv([[...FIELDS, 'answer', 'partsAt', 'parting', 'changes'], ...rows]);
}
