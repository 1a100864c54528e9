import { branch } from '../../machine/operations/drive.ts';
import type { Log } from '../../machine/operations/log.ts';
import type { BranchOptions, DriveOptions, StoredOptions } from '../../machine/operations/options.ts';
import { diagnose } from './diagnose.ts';
import type { Attempt, Remedy, Repair } from './finding.ts';

export interface FixOptions extends StoredOptions, Omit<DriveOptions, 'deck' | 'print'> {
  /** Called as each branch ends. */
  readonly onAttempt?: (attempt: Attempt) => void;
}

/** What `branch` takes to try a remedy, with the reason for the record. */
export function branchOptionsOf({ options, description }: Remedy): BranchOptions {
  return { ...options, reason: description };
}

/** Tries the remedies of a run's findings as branches, until one converges without the fault. */
export async function fix(
  log: Log,
  run: string,
  { onAttempt, ...options }: FixOptions = {},
): Promise<Repair> {
  const diagnosis = await diagnose(log, run);
  const attempts: Attempt[] = [];
  for (const { kind, branches } of diagnosis.findings) {
    for (const remedy of branches) {
      const tried = await branch(log, run, { ...options, ...branchOptionsOf(remedy) });
      const { status, iterations, objective } = tried;
      const faults = (await diagnose(log, tried.run)).findings.map((finding) => finding.kind);
      const mended = status === 'converged' && !faults.includes(kind);
      attempts.push({ kind, remedy, run: tried.run, status, iterations, objective, faults, mended });
      onAttempt?.(attempts[attempts.length - 1]);
      if (mended) return { ...diagnosis, attempts, fixed: tried.run };
    }
  }
  return { ...diagnosis, attempts, fixed: null };
}
