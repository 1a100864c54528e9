import { existsSync } from 'node:fs';
import { InputError } from '../../model/errors.ts';
import { commandText } from '../../operations/command-text.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { checkRunName, checkWhole, refuseUnknownOptions } from '../../operations/options.ts';
import { IN_MEMORY } from '../../store/database.ts';
import { EventLog } from '../../store/event-log.ts';
import { diagnose } from '../diagnose/diagnose.ts';
import { Examiner, PROPERTIES } from './examiner.ts';
import { chosenQuantities, withAnswer } from './quantities.ts';
import { openCase } from './run-case.ts';
import type { Search } from './search.ts';
import { CASE_OPTIONS, templateOf } from './template.ts';
import type { Case, CheckOptions, CheckResult, Counterexample, Quantity, Subject } from './types.ts';

const MOST_CASES = 1_000_000;
const OPTIONS = [...CASE_OPTIONS, ...PROPERTIES, 'vary', 'cases', 'name', 'onCase'];

function spreadOf(iterations: readonly number[]): CheckResult['iterations'] {
  const sorted = iterations.toSorted((a, b) => a - b);
  if (sorted.length === 0) return null;
  return { least: sorted[0], median: sorted[(sorted.length - 1) >> 1], most: sorted[sorted.length - 1] };
}

/** The values that need saying. A model's own start may follow from its data, so other data leave it unsure. */
function essentials(values: Case, varied: readonly Quantity[]): Case {
  const changed = varied.filter(({ name, own }) => values[name] !== own);
  const hasOtherData = changed.some(({ kind }) => kind === 'data');
  const needed = varied.filter((one) => changed.includes(one) || (hasOtherData && one.kind === 'start'));
  return Object.fromEntries(needed.map(({ name }) => [name, values[name]]));
}

/** Runs the failing case again, to its end this time, and keeps it. */
async function keep(
  log: EventLog,
  examiner: Examiner,
  varied: readonly Quantity[],
  { failed: { original, values, failure }, shrinks }: Required<Search>,
  options: CheckOptions,
): Promise<{ run: string; counterexample: Counterexample }> {
  // Ctrl-C during shrinking asks for the case found so far.
  const controls = options.signal?.aborted ? {} : options;
  const store = async (values: Case, name?: string) => {
    const session = openCase(log, examiner.template, essentials(values, varied), { ...controls, name });
    return { ...(await examiner.follow(session, values)), run: session.run };
  };
  const { run, ...outcome } = await store(values, options.name);
  const otherName = `${run.slice(0, 180)}-reference`;
  const reference =
    failure.property === 'same-answer'
      ? await store(
          examiner.referenceFor(values),
          log.runs.named(otherName) ? log.runs.nextName(otherName) : otherName,
        )
      : undefined;
  const again = outcome.failure ?? (reference && examiner.disagreement(outcome, reference));
  const doubt = ' It did not fail so when it was run again: the model may depend on time or chance.';
  const wasCut = [outcome, reference].some((either) => either?.status === 'interrupted');
  const { property, iteration, message } =
    again?.sort === failure.sort ? again : { ...failure, message: failure.message + (wasCut ? '' : doubt) };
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
  const template = await templateOf(logFor('reading'), subject, options);
  const ranges = Object.values(options.vary ?? {});
  const isTold = ranges.length > 0 && !ranges.includes(true);
  const varied = chosenQuantities(isTold ? template : await withAnswer(template, options), options.vary);
  const examiner = new Examiner(template, varied, options);
  // Loading fast-check would slow every import of the library.
  const { search } = await import('./search.ts');
  const { passed, failed, shrinks } = await search(examiner, varied, options);
  const interrupted = options.signal?.aborted ?? false;
  const kept =
    failed && (await keep(logFor('keeping'), examiner, varied, { passed, failed, shrinks }, options));
  return {
    ok: !failed && !interrupted,
    interrupted,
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
