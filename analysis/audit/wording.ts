import type { Audit, AuditCheck, Mismatch } from './result.ts';

export const OUTCOME_WORDS: Record<AuditCheck['outcome'], string> = {
  passed: 'passed',
  failed: 'failed',
  'not-made': 'not made',
  'not-applicable': 'not applicable',
};

export function placeText({ run, event, iteration, type }: Mismatch): string {
  return `event ${event} of ${run}${type === null ? '' : ` (${type}, iteration ${iteration})`}`;
}

export function verdictText({ run, verdict, mismatch, checks }: Audit): string {
  if (mismatch) return `${run} fails the audit at ${placeText(mismatch)}.`;
  if (verdict === 'passed') return `${run} passes the audit.`;
  const unmade = checks
    .filter(({ outcome }) => outcome === 'not-made')
    .map(({ title }) => title.toLowerCase());
  return `The audit of ${run} is incomplete. No check failed, but these were not made: ${unmade.join(', ')}.`;
}
