import { findRun, History } from '../../machine/history.ts';
import { checkRunnable, runnerOf } from '../../machine/kinds.ts';
import type { Session } from '../../machine/session.ts';
import type { RunState } from '../../machine/state.ts';
import { flatten } from '../../model/values.ts';
import { branch, resume } from '../../operations/drive.ts';
import { storedEquipment } from '../../operations/equip.ts';
import type { Model } from '../../operations/loading/models.ts';
import { loadRule } from '../../operations/loading/rules.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import {
  type BranchOptions,
  type DriveOptions,
  refuseUnknownOptions,
  STORED,
  type StoredOptions,
} from '../../operations/options.ts';
import { infoOf } from '../../operations/result.ts';
import { BUDGET_OPTIONS, Budget, type BudgetOptions, secondsPerPass } from '../budget.ts';
import { diagnose } from './diagnose.ts';
import type { Attempt, Diagnosis, Finding, FindingKind, Remedy, Repair } from './finding.ts';
import { afterShare, earlierTrial, mostFixPasses, type Trial, trialsOf } from './trials.ts';

export interface FixOptions extends StoredOptions, BudgetOptions, Omit<DriveOptions, 'deck' | 'print'> {
  /** Seconds for each branch. Default: the run's own limit, if it has one. */
  readonly timeLimit?: number;
  /** Called as each branch ends, or is paused for the budget. */
  readonly onAttempt?: (attempt: Attempt) => void;
}

const KNOWN = [
  ...BUDGET_OPTIONS,
  'onAttempt',
  'timeLimit',
  ...STORED,
  'signal',
  'onProgress',
  'onEvent',
  'onInterrupt',
];

/** The harm of these is a poor objective, so a branch with a poorer one has not mended them. */
const isAboutWorth = (kind: FindingKind): boolean => kind === 'overshoot' || kind === 'zero-gradient';

/** What `branch` takes to try a remedy, with the reason for the record. */
export function branchOptionsOf({ options, description }: Remedy): BranchOptions {
  return { ...options, reason: description };
}

/** The log does not hold a model's bounds, so a guess at a value may lie outside them. */
function keepsBounds(model: Model, state: RunState, { options: { set } }: Remedy): boolean {
  const runner = runnerOf(model);
  if (!set || runner.projectsOntoBounds) return true;
  const { names } = flatten(state.iterative, state.labels);
  const { lower, upper } = runner.bounds(model, state);
  return names.every(
    (name, j) => !Object.hasOwn(set, name) || (set[name] >= lower[j] && set[name] <= upper[j]),
  );
}

/** The remedies that can be tried, each with the branch that has begun to try it, if there is one. */
async function possibleTrials(
  history: History,
  trials: readonly Trial[],
  options: FixOptions,
): Promise<Map<Trial, string | undefined>> {
  const possible = new Map<Trial, string | undefined>();
  if (trials.length === 0) return possible;
  const state = history.stateAt();
  const { model, ...current } = await storedEquipment(history.log, history.run, state, options);
  for (const trial of trials.filter(({ remedy }) => keepsBounds(model, state, remedy))) {
    const wanted = trial.remedy.options;
    const rule =
      wanted.rule === undefined ? undefined : (await loadRule(wanted.rule, model, current)).setting;
    // A model that is given again as an object may have been changed.
    const earlier = options.model
      ? undefined
      : earlierTrial(history, wanted, { rule, timeLimit: options.timeLimit });
    possible.set(trial, earlier?.run.name);
  }
  return possible;
}

/** `isSound` means that the branch has no new fault with a remedy of its own. */
async function judged(
  parent: History,
  diagnosis: Diagnosis,
  { kind, remedy }: Trial,
  run: string,
): Promise<{ attempt: Attempt; isSound: boolean }> {
  const { status, iterations, objective } = infoOf(parent.log, findRun(parent.log, run));
  const { objective: reached = Number.NaN, matrix } = parent.stateAt();
  const isWorse =
    diagnosis.status === 'converged' &&
    (matrix?.sense === 'max' ? -1 : 1) * ((objective ?? reached) - reached) > 1e-6 * Math.abs(reached);
  const { findings } = await diagnose(parent.log, run);
  const faults = findings.map((finding) => finding.kind);
  const mended = status === 'converged' && !faults.includes(kind) && !(isAboutWorth(kind) && isWorse);
  const isOld = (finding: Finding) => diagnosis.findings.some((old) => old.kind === finding.kind);
  return {
    attempt: { kind, remedy, run, status, iterations, objective, faults, mended },
    isSound: findings.every((finding) => finding.branches.length === 0 || isOld(finding)),
  };
}

/** Tries the remedies of a run's findings as branches, best first, until one converges with no fault in their place. */
export async function fix(log: Log, run: string, options: FixOptions = {}): Promise<Repair> {
  refuseUnknownOptions('fix', options, KNOWN);
  const { onAttempt, maxPasses, onForecast, timeLimit, ...driving } = options;
  const budget = new Budget(options);
  const history = History.of(storeOf(log), run);
  checkRunnable(run, history.summary);
  const diagnosis = await diagnose(log, run);
  const branches = await possibleTrials(history, trialsOf(diagnosis), options);
  const trials = [...branches.keys()];
  const hasEnded = (trial: Trial): boolean => {
    const name = branches.get(trial);
    return name !== undefined && History.of(history.log, name).summary.ending !== undefined;
  };
  const open = trials.filter((trial) => !hasEnded(trial));
  budget.announce(mostFixPasses(history, open), secondsPerPass(history.log, history.run));

  const attempts = new Map<Trial, Attempt>();
  const repair = (fixed?: string, interrupted = false): Repair => {
    const outOfPasses = !fixed && !interrupted && !trials.every(hasEnded);
    return {
      ...diagnosis,
      attempts: [...attempts.values()],
      fixed: fixed ?? [...attempts.values()].find(({ mended }) => mended)?.run ?? null,
      interrupted,
      passes: budget.spent,
      outOfPasses,
      untried: outOfPasses ? trials.flatMap((trial) => (attempts.has(trial) ? [] : trial.remedy)) : [],
    };
  };
  // First each remedy has its share of the budget, and then those that were paused have what is left.
  for (const isShared of [true, false]) {
    for (const trial of trials) {
      if (options.signal?.aborted) return repair(undefined, true);
      const canGoOn = !hasEnded(trial) && budget.left > 0;
      let name = branches.get(trial);
      if (canGoOn) {
        const share = isShared ? afterShare(budget, open.length - 1 - open.indexOf(trial)) : undefined;
        const paid = { ...driving, driver: (session: Session) => budget.advance(session, share) };
        const going =
          name === undefined
            ? branch(log, run, { ...paid, timeLimit, ...branchOptionsOf(trial.remedy) })
            : resume(log, name, paid);
        name = (await going).run;
        branches.set(trial, name);
      } else if (name === undefined || attempts.has(trial)) continue;
      const { attempt, isSound } = await judged(history, diagnosis, trial, name);
      attempts.set(trial, attempt);
      onAttempt?.(attempt);
      if (attempt.mended && isSound) return repair(name);
      if (canGoOn && attempt.status === 'interrupted') return repair(undefined, true);
    }
  }
  return repair();
}
