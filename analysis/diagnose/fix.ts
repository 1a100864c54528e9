import { History } from '../../machine/history.ts';
import { checkRunnable, runnerOf } from '../../machine/kinds.ts';
import { flatten } from '../../model/values.ts';
import { branch } from '../../operations/drive.ts';
import { storedEquipment } from '../../operations/equip.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import {
  type BranchOptions,
  type DriveOptions,
  refuseUnknownOptions,
  STORED,
  type StoredOptions,
} from '../../operations/options.ts';
import { diagnose } from './diagnose.ts';
import type { Attempt, FindingKind, Remedy, Repair } from './finding.ts';

export interface FixOptions extends StoredOptions, Omit<DriveOptions, 'deck' | 'print'> {
  /** Seconds for each branch. Default: the run's own limit, if it has one. */
  readonly timeLimit?: number;
  /** Called as each branch ends. */
  readonly onAttempt?: (attempt: Attempt) => void;
}

const KNOWN = ['timeLimit', ...STORED, 'signal', 'onProgress', 'onEvent', 'onInterrupt'];

/** The harm of these is a poor objective, so a branch with a poorer one has not mended them. */
const isAboutWorth = (kind: FindingKind): boolean => kind === 'overshoot' || kind === 'zero-gradient';

/** What `branch` takes to try a remedy, with the reason for the record. */
export function branchOptionsOf({ options, description }: Remedy): BranchOptions {
  return { ...options, reason: description };
}

/** The log does not hold a model's bounds, so a guess at a value may lie outside them. */
async function keepsBounds(
  history: History,
  { options: { set } }: Remedy,
  stored: StoredOptions,
): Promise<boolean> {
  if (!set) return true;
  const state = history.stateAt();
  const { model } = await storedEquipment(history.log, history.run, state, stored);
  const runner = runnerOf(model);
  if (runner.projectsOntoBounds) return true;
  const { names } = flatten(state.iterative, state.labels);
  const { lower, upper } = runner.bounds(model, state);
  return names.every(
    (name, j) => !Object.hasOwn(set, name) || (set[name] >= lower[j] && set[name] <= upper[j]),
  );
}

/** Tries the remedies of a run's findings as branches, best first, until one converges with no fault in their place. */
export async function fix(
  log: Log,
  run: string,
  { onAttempt, ...options }: FixOptions = {},
): Promise<Repair> {
  refuseUnknownOptions('fix', options, KNOWN);
  const history = History.of(storeOf(log), run);
  checkRunnable(run, history.summary);
  const diagnosis = await diagnose(log, run);
  const kinds = diagnosis.findings.map(({ kind }) => kind);
  const remedies = diagnosis.findings.flatMap(({ kind, branches }) =>
    branches.map((remedy) => ({ kind, remedy })),
  );
  const { objective: reached = Number.NaN, matrix } = history.stateAt();
  const isWorse = (objective: number | null): boolean =>
    diagnosis.status === 'converged' &&
    (matrix?.sense === 'max' ? -1 : 1) * ((objective ?? reached) - reached) > 1e-6 * Math.abs(reached);
  const attempts: Attempt[] = [];
  const repair = (fixed: string | null, interrupted = false) => ({
    ...diagnosis,
    attempts,
    fixed,
    interrupted,
  });
  const firstMended = (): string | null => attempts.find(({ mended }) => mended)?.run ?? null;
  for (const { kind, remedy } of remedies) {
    if (options.signal?.aborted) return repair(firstMended(), true);
    if (attempts.some((attempt) => attempt.remedy.command === remedy.command)) continue;
    if (!(await keepsBounds(history, remedy, options))) continue;
    const {
      run: tried,
      status,
      iterations,
      objective,
    } = await branch(log, run, { ...options, ...branchOptionsOf(remedy) });
    const { findings } = await diagnose(log, tried);
    const faults = findings.map((finding) => finding.kind);
    const mended =
      status === 'converged' && !faults.includes(kind) && !(isAboutWorth(kind) && isWorse(objective));
    const attempt = { kind, remedy, run: tried, status, iterations, objective, faults, mended };
    attempts.push(attempt);
    onAttempt?.(attempt);
    const isSound = findings.every(
      (finding) => finding.branches.length === 0 || kinds.includes(finding.kind),
    );
    if (mended && isSound) return repair(tried);
    if (status === 'interrupted') return repair(firstMended(), true);
  }
  return repair(firstMended());
}
