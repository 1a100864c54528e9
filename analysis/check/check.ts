import { existsSync } from 'node:fs';
import { InputError } from '../../model/errors.ts';
import { commandText } from '../../operations/command-text.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { checkRunName, checkWhole, refuseUnknownOptions } from '../../operations/options.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import { BUDGET_OPTIONS, Budget } from '../budget.ts';
import { diagnose } from '../diagnose/diagnose.ts';
import { mostCheckPasses } from './cost.ts';
import { Examiner, type Outcome, PROPERTIES } from './examiner.ts';
import { chosenQuantities, withAnswer } from './quantities.ts';
import type { Search } from './search.ts';
import { CASE_OPTIONS, paceOf, templateOf } from './template.ts';
import type { CheckOptions, CheckResult, Counterexample, Quantity, Subject } from './types.ts';

const MOST_CASES = 1_000_000;
const OPTIONS = [...CASE_OPTIONS, ...PROPERTIES, 'vary', 'cases', 'name', 'onCase', ...BUDGET_OPTIONS];

function spreadOf(iterations: readonly number[]): CheckResult['iterations'] {
  const sorted = iterations.toSorted((a, b) => a - b);
  if (sorted.length === 0) return null;
  return { least: sorted[0], median: sorted[(sorted.length - 1) >> 1], most: sorted[sorted.length - 1] };
}

/** Keeps the failing case, and takes it on from where it was given up. */
async function keep(
  log: EventLog,
  examiner: Examiner,
  varied: readonly Quantity[],
  { failed: { original, culprit, failure }, shrinks }: Required<Search>,
  options: CheckOptions,
): Promise<{ run: string; counterexample: Counterexample }> {
  // Ctrl-C during shrinking asks for the case found so far.
  const { signal, onInterrupt } = options.signal?.aborted ? ({} as CheckOptions) : options;
  const store = ({ values, precedent }: Outcome, name?: string) =>
    examiner.follow(log, values, { signal, onInterrupt, name, precedent });
  const { run, values, ...outcome } = await store(culprit, options.name);
  const otherName = `${run.slice(0, 180)}-reference`;
  const reference =
    failure.property === 'same-answer' && culprit.reference
      ? await store(culprit.reference, log.runs.named(otherName) ? log.runs.nextName(otherName) : otherName)
      : undefined;
  const { property, iteration, message } = outcome.failure?.sort === failure.sort ? outcome.failure : failure;
  const counterexample = {
    ...{ property, message, iteration, values },
    changed: varied.filter(({ name, own }) => values[name] !== own).map(({ name }) => name),
    ...{ original, shrinks, reference: reference?.run ?? null },
    findings: (await diagnose(log, run)).findings,
    command: commandText(log, 'debug', '--run', run),
  };
  return { run, counterexample };
}

async function checkInto(
  logFor: (purpose: 'reading' | 'keeping') => EventLog,
  subject: Subject,
  options: CheckOptions,
): Promise<CheckResult> {
  refuseUnknownOptions('check', options, OPTIONS);
  checkWhole('The number of cases', options.cases, 1, MOST_CASES);
  checkRunName(options.name);
  if (options.name !== undefined && logFor('reading').runs.named(options.name))
    throw new InputError(
      `There is already a run named "${options.name}". Choose another name, or delete that run.`,
    );
  const budget = new Budget(options);
  const plain = await templateOf(logFor('reading'), subject, options);
  const most = mostCheckPasses(plain.started.settings.maxIterations, options);
  budget.announce(most, paceOf(logFor('reading'), subject, plain));
  const ranges = Object.values(options.vary ?? {});
  const isTold = ranges.length > 0 && !ranges.includes(true);
  const template = isTold ? plain : await withAnswer(plain, options, budget);
  const varied = chosenQuantities(template, options.vary);
  const examiner = new Examiner(template, varied, options, budget);
  // Loading fast-check would slow every import of the library.
  const { search } = await import('./search.ts');
  const { passed, failed, shrinks } = await search(examiner, varied, options);
  const interrupted = options.signal?.aborted ?? false;
  const kept =
    failed && (await keep(logFor('keeping'), examiner, varied, { passed, failed, shrinks }, options));
  return {
    ok: !failed && !interrupted && !budget.ranOut,
    interrupted,
    outOfPasses: budget.ranOut,
    passes: budget.spent,
    run: kept?.run ?? null,
    seed: template.started.settings.seed,
    cases: passed.length + (failed ? 1 : 0),
    varied,
    properties: examiner.properties,
    iterations: spreadOf(passed),
    counterexample: kept?.counterexample ?? null,
  };
}

/**
 * Tests a model on many starts, data and rule parameters. A case that fails is shrunk to a simple one and
 * stored as a run. Cases that pass are not kept.
 */
export async function check(log: Log, subject: Subject, options: CheckOptions = {}): Promise<CheckResult> {
  const store = storeOf(log);
  return checkInto(() => store, subject, options);
}

/** As `check`, with the log's path. The file is made only if there is a case to keep in it. */
export async function checkWithFile(
  path: string,
  subject: Subject,
  options: CheckOptions,
): Promise<CheckResult> {
  const logs = {
    reading: new EventLog(existsSync(path) ? path : IN_MEMORY),
    keeping: undefined as EventLog | undefined,
  };
  try {
    return await checkInto((purpose) => (logs[purpose] ??= new EventLog(path)), subject, options);
  } finally {
    for (const log of Object.values(logs)) log?.close();
  }
}
