import type { Audit, AuditCheck } from '../analysis/audit/result.ts';
import { OUTCOME_WORDS, placeText, verdictText } from '../analysis/audit/wording.ts';
import { commandText } from '../operations/command-text.ts';
import type { Log } from '../operations/log.ts';
import { table } from './output.ts';

function rowsOf({ title, outcome, message, mismatch, notes }: AuditCheck): string[][] {
  const details = mismatch
    ? [
        `at        ${placeText(mismatch)}: ${mismatch.field}`,
        `expected  ${mismatch.expected}`,
        `found     ${mismatch.found}`,
      ]
    : [];
  const word = outcome === 'failed' ? 'FAILED' : OUTCOME_WORDS[outcome];
  return [[title, word, message], ...[...details, ...notes].map((line) => ['', '', line])];
}

export function auditText(log: Log, result: Audit): string {
  const { run, head, checks, needsTrust } = result;
  const isSound = checks.some(({ name, outcome }) => name === 'chain' && outcome === 'passed');
  const trusting = [
    `To read its code: ${commandText(log, 'show', run, '--source')}`,
    `To run it:        ${commandText(log, 'audit', run, '--trust')}`,
  ];
  return [
    table(checks.flatMap(rowsOf)),
    '',
    `Head hash${isSound ? '' : ', as the log claims it'}: ${head}`,
    verdictText(result),
    ...(needsTrust ? trusting : []),
  ].join('\n');
}
