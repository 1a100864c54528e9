import { InputError } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import type { RunRow } from '../../store/runs.ts';
import { type Conclusion, failed, passed } from './auditor.ts';

const FEWEST_DIGITS = 8;

export function checkedHash(given: string): string {
  const hash = String(given).trim().toLowerCase();
  if (new RegExp(`^[0-9a-f]{${FEWEST_DIGITS},64}$`).test(hash)) return hash;
  throw new InputError(
    `"${given}" is not a hash. Give the 64 hexadecimal digits that an audit printed, or at least the first ${FEWEST_DIGITS}.`,
  );
}

/**
 * A chain shows that no part was changed alone. Only a hash kept elsewhere shows that not all of it was.
 * The run's chain must be known to hold.
 */
export function checkHead(log: EventLog, run: RunRow, expected: string): Conclusion {
  if (run.headHash.startsWith(expected)) {
    const notes =
      expected.length < 64 ? [`Only the first ${expected.length} of its 64 digits were given.`] : [];
    return passed('The head hash is the one expected.', notes);
  }
  let message =
    'The head hash is not the one expected: this is another history, or it was rewritten or cut short.';
  for (const { idx, hash } of log.rows(run)) {
    if (hash.startsWith(expected))
      message = `The expected hash is that of event ${idx}. The history is as expected up to there, and has gone on since.`;
  }
  const { iteration, type } = log.row(run, run.head);
  const place = { run: run.name, event: run.head, iteration, type };
  return failed(message, { ...place, field: 'head hash', expected, found: run.headHash });
}
