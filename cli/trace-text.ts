import { abridged } from '../model/wording.ts';
import { commandText } from '../operations/command-text.ts';
import type { ImportedTrace } from '../operations/import/trace.ts';
import type { Log } from '../operations/log.ts';
import { table } from './output.ts';
import { headline } from './result-text.ts';

const MOST_NAMED = 8;

/** What was read as what, and how the table ends. */
export function traceText(log: Log, imported: ImportedTrace): string {
  const { iterations, variables, targets, objective, gaps, watched, notes } = imported.reading;
  const parts = { variables, targets, objective: objective === null ? [] : [objective], gaps, watched };
  const rows = Object.entries(parts).flatMap(([part, names]) =>
    names.length > 0 ? [[part, abridged(names, MOST_NAMED)]] : [],
  );
  return [
    `Read ${imported.model}`,
    table([['iterations', `${iterations}. Here they count from 0`], ...rows], '  '),
    ...notes.map((note) => `  ${note}`),
    '',
    headline(imported),
    imported.message,
    `To diagnose it: ${commandText(log, 'diagnose', imported.run)}`,
    `To plot it:     ${commandText(log, 'debug', '--run', imported.run)}`,
  ].join('\n');
}
