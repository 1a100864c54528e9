import type { RunBranched } from '../../machine/events.ts';
import { evolve } from '../../machine/evolve.ts';
import { History } from '../../machine/history.ts';
import { Recorder } from '../../machine/recorder.ts';
import type { Session } from '../../machine/session.ts';
import type { RuleChoice } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';
import { startBranch } from '../../operations/branch.ts';
import { finishRuns, MOST_WORKERS, type PoolOptions } from '../../operations/jobs/pool.ts';
import { loadModel, type Model, stemOf } from '../../operations/loading/models.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import {
  checkRunName,
  checkWhole,
  type RunOptions,
  refuseUnknownOptions,
  SETTINGS,
  type SettingOptions,
  STORED,
  type StoredOptions,
} from '../../operations/options.ts';
import { deleteRun } from '../../operations/remove.ts';
import { startRun } from '../../operations/start.ts';
import type { EventLog } from '../../store/event-log.ts';
import { type CompareOptions, type Comparison, checkSameWithin, compare } from './compare.ts';
import { expandRules, type RuleSweep } from './sweep.ts';

export interface CompareRulesOptions
  extends Omit<SettingOptions, 'rule' | 'name'>,
    Pick<RunOptions, 'data' | 'workers' | 'signal'>,
    StoredOptions,
    CompareOptions {
  readonly rules: readonly RuleSweep[];
  /** Take the subject for a stored run, and branch from this iteration of it. */
  readonly at?: number;
  /** The new group's name. Its runs are NAME.1, NAME.2 and so on. */
  readonly name?: string;
  /** Called as each run comes back. `failure` says why a run was left interrupted, if its worker died. */
  readonly onJob?: (
    report: { readonly run: string; readonly failure?: string },
    done: number,
    total: number,
  ) => void;
}

const OPTIONS = [
  ...SETTINGS.filter((name) => name !== 'rule'),
  ...['rules', 'at', 'data', 'workers', 'signal', 'onInterrupt', ...STORED, 'sameWithin', 'onJob'],
];

const NOT_COPIED = ['run.branched', 'run.resumed', 'step.failed'];

interface Opener {
  readonly stem: string;
  open(choice: { rule: RuleChoice | string; name: string; group: string }): Promise<Session>;
}

async function openerFor(
  log: EventLog,
  subject: string | Model,
  options: CompareRulesOptions,
): Promise<Opener> {
  if (options.at === undefined) {
    const loaded = await loadModel(subject, options);
    return { stem: stemOf(loaded.info), open: (choice) => startRun(log, loaded, { ...options, ...choice }) };
  }
  if (typeof subject !== 'string') throw new InputError('To compare from an iteration, name a stored run.');
  if (options.data !== undefined)
    throw new InputError('A branch keeps the data of its parent. Change a datum with --set.');
  return {
    stem: `${subject.slice(0, 170)}@${options.at}`,
    open: (choice) => startBranch(log, subject, { ...options, ...choice, reason: 'to compare rules' }),
  };
}

/** A branch that changes nothing would only take its parent's steps again. */
function copyIfUnchanged(log: EventLog, name: string): void {
  const history = History.of(log, name);
  const { run } = history;
  if (history.summary.changes.length > 0 || (history.event(run.head) as RunBranched).changes) return;
  const recorder = Recorder.claim(log, run, history.stateAt());
  const parent = new History(log, log.runs.byId(run.parent as number));
  for (const { row, event } of parent.events({ from: run.head })) {
    // What a clock or a fault decided may go otherwise this time.
    if (NOT_COPIED.includes(event.type) || ('status' in event && event.status === 'time-limit')) break;
    recorder.record(event, evolve(recorder.state, event), row.ms);
  }
  recorder.commit('paused');
}

/**
 * Runs a model under each rule on the worker pool, and compares the runs. With `at`, the subject is a stored
 * run, each rule gets a branch of it, and the run itself comes first in the comparison.
 */
export async function compareRules(
  log: Log,
  subject: string | Model,
  options: CompareRulesOptions,
): Promise<Comparison> {
  refuseUnknownOptions('compareRules', options, OPTIONS);
  const store = storeOf(log);
  const sameWithin = checkSameWithin(options.sameWithin);
  checkRunName(options.name);
  checkWhole('The number of workers', options.workers, 1, MOST_WORKERS);
  const rules = expandRules(options.rules ?? []);
  if (rules.length === 0) throw new InputError('Name the rules to compare.');
  const { stem, open } = await openerFor(store, subject, options);
  const group = options.name ?? store.runs.nextName(stem);
  if (store.runs.all().some((run) => !run.deleted && (run.name === group || run.group === group)))
    throw new InputError(
      `There is already a run or a group named "${group}". Choose another name, or delete it.`,
    );
  const names: string[] = [];
  try {
    for (const rule of rules) {
      const session = await open({ rule, group, name: `${group}.${names.length + 1}` });
      await session.setAside();
      names.push(session.run);
      if (options.at !== undefined && !options.model) copyIfUnchanged(store, session.run);
    }
  } catch (error) {
    // One bad rule must not leave the others behind, paused before their first step.
    if (names.length > 0) deleteRun(store, ...names);
    throw error;
  }
  await finishRuns(store, names, options satisfies PoolOptions);
  return compare(store, options.at === undefined ? names : [subject as string, ...names], { sameWithin });
}
