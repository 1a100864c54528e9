import type { RunBranched } from '../../machine/events.ts';
import { History } from '../../machine/history.ts';
import type { StopWhen } from '../../machine/session.ts';
import { identical } from '../../model/values.ts';
import { VERSION } from '../../operations/package-files.ts';
import type { Budget } from '../budget.ts';
import type { Diagnosis, FindingKind, Remedy, RemedyOptions } from './finding.ts';

/** Fewer passes than this show nothing of a rule that learns from its moves. */
const LEAST_SHARE = 6;
/** The tests over which a branch is seen to be closing in. */
const WINDOW = 3;

export interface Trial {
  readonly kind: FindingKind;
  readonly remedy: Remedy;
}

/** Best first, and each once. */
export function trialsOf({ findings }: Diagnosis): Trial[] {
  const all = findings.flatMap(({ kind, branches }) => branches.map((remedy) => ({ kind, remedy })));
  return all.filter(
    ({ remedy }, k) => all.findIndex((other) => other.remedy.command === remedy.command) === k,
  );
}

/** If every branch goes on to its limit. One that is made late in a run is given that limit afresh. */
export function mostFixPasses(history: History, trials: readonly Trial[]): number {
  return trials.reduce((sum, { remedy: { options } }) => {
    const { at, maxIterations } = options;
    const { settings, criteria } = history.stateAfter(at);
    const own = settings.maxIterations;
    const limit = maxIterations ?? (2 * (at + 1) > own ? at + 1 + own : own);
    return sum + Math.max(0, limit - at - (criteria ? 1 : 0));
  }, 0);
}

/** Pauses a branch that has had its share of the budget, unless it is on course to pass with what is left. */
export function afterShare(budget: Budget, rivals: number): StopWhen {
  const end = budget.spent + Math.max(LEAST_SHARE, budget.left / (rivals + 1));
  const misses: number[] = [];
  return ({ phase }, event) => {
    if (event.type === 'solution.tested') {
      const verdicts = Object.values(event.criteria);
      misses.push(
        Math.max(...verdicts.map(({ distance, tolerance }) => distance / (tolerance || Number.EPSILON))),
      );
    }
    if (phase !== 'reestimate' || budget.spent < end) return false;
    const [was, now] = [misses.at(-1 - WINDOW) ?? 0, misses.at(-1) ?? 0];
    return !(now < was && (WINDOW * Math.log(now)) / Math.log(was / now) <= budget.left);
  };
}

/** A branch of the run that has tried this already, or has begun to. `rule` is as the log would record it. */
export function earlierTrial(
  { log, run }: History,
  { at, solver, set = {}, tolerances, maxIterations }: RemedyOptions,
  given: Pick<RunBranched['settings'], 'rule' | 'timeLimit'>,
): History | undefined {
  const branches = log.runs.all().filter(({ parent, deleted }) => parent === run.id && !deleted);
  return branches
    .map((branch) => new History(log, branch))
    .findLast((history) => {
      // A fault or a clock may go otherwise next time.
      if (history.summary.branchedAt !== at || ['running', 'failed', 'time-limit'].includes(history.status))
        return false;
      const [before, { event, state }] = history.replay(history.run.branchIndex, history.run.branchIndex + 1);
      const { versions, set: its } = event as RunBranched;
      const { settings } = before.state;
      const wanted = {
        ...settings,
        rule: given.rule ?? settings.rule,
        solver: solver ?? settings.solver,
        maxIterations: maxIterations ?? Math.max(state.settings.maxIterations, settings.maxIterations),
        tolerances: tolerances ? { ...settings.tolerances, ...tolerances } : settings.tolerances,
        timeLimit: given.timeLimit ?? settings.timeLimit,
      };
      const names = Object.keys({ ...wanted, ...state.settings }) as (keyof typeof wanted)[];
      return (
        versions.relinear === VERSION &&
        identical(its, { data: {}, iterative: set }) &&
        names.every((name) => identical(wanted[name], state.settings[name]))
      );
    });
}
