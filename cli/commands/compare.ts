import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { Comparison } from '../../analysis/compare/compare.ts';
import { InputError } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import { addCommand, type CommonFlags, setPassed, withLog } from '../command.ts';
import {
  number,
  repeated,
  type SettingFlags,
  settingsFrom,
  withDataFlag,
  withSameWithinFlag,
  withSettingFlags,
  withTrustFlag,
  withWorkersFlag,
} from '../flags.ts';
import { interruptibly } from '../interrupt.ts';
import { liveLine, print, printJson, remark } from '../output.ts';
import { nextStep } from '../result-text.ts';

interface CompareFlags extends CommonFlags, Omit<SettingFlags, 'rule'> {
  readonly rule?: string[];
  readonly at?: number;
  readonly data?: string[];
  readonly workers?: number;
  readonly trust?: boolean;
  readonly sameWithin?: number;
  readonly csv?: boolean;
}

const USAGE = 'Name two runs or more, or one model or run with a --rule for each rule to try.';
const FOR_STORED_RUNS = ['store', 'json', 'csv', 'sameWithin'];

async function storedRuns(log: EventLog, names: string[], flags: CompareFlags): Promise<Comparison> {
  const { compare } = await import('../../analysis/compare/compare.ts');
  const comparison = compare(log, names, { sameWithin: flags.sameWithin });
  if (comparison.runs.length < 2)
    throw new InputError(`There is nothing to compare ${names[0]} with. ${USAGE}`);
  return comparison;
}

async function newRuns(log: EventLog, subject: string, flags: CompareFlags): Promise<Comparison> {
  const { compareRules } = await import('../../analysis/compare/rules.ts');
  const { rule: rules = [], data, workers, trust, sameWithin } = flags;
  const at = flags.at ?? (log.runs.named(subject) && !existsSync(subject) ? 0 : undefined);
  const comparison = await interruptibly((controls) =>
    compareRules(log, subject, {
      ...settingsFrom({ ...flags, rule: undefined }),
      ...{ rules, at, data, workers, trust, sameWithin, ...controls },
      onJob: ({ failure }, done, total) => {
        if (failure) remark(failure);
        liveLine(`${done} of ${total} runs`);
      },
    }),
  ).finally(() => liveLine(''));
  const made = comparison.runs.slice(at === undefined ? 0 : 1);
  const unfinished = made.filter(({ status }) => status === 'paused' || status === 'interrupted');
  for (const run of unfinished) remark(nextStep(log, run) ?? '');
  if (unfinished.length > 0) setPassed(false);
  return comparison;
}

async function perform(subjects: string[], flags: CompareFlags): Promise<void> {
  const { rule, at } = flags;
  if (rule && subjects.length > 1) throw new InputError(`--rule goes with one model or run. ${USAGE}`);
  const idle = rule ? undefined : Object.keys(flags).find((flag) => !FOR_STORED_RUNS.includes(flag));
  if (idle) {
    const flag = idle.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(`--${flag} is for new runs, so it needs --rule. ${USAGE}`);
  }
  if (!rule && subjects.length === 1 && (existsSync(subjects[0]) || subjects[0].startsWith('example:')))
    throw new InputError(USAGE);
  const comparison = await withLog(flags, rule && at === undefined ? 'create' : 'refuse', (log) =>
    rule ? newRuns(log, subjects[0], flags) : storedRuns(log, subjects, flags),
  );
  if (comparison.answers.length === 0) setPassed(false);
  if (flags.json) return printJson(comparison);
  const { comparisonCsv, comparisonText } = await import('../compare-text.ts');
  print(flags.csv ? comparisonCsv(comparison) : comparisonText(comparison));
}

export function register(program: Command): void {
  const command = addCommand(
    program,
    'compare <runs-or-model...>',
    'set runs, or rules on one model, side by side',
  )
    .addOption(new Option('--csv', 'print the result as CSV').conflicts('json'))
    .option('--rule <rule>', 'a rule to try; list values as in damped:factor=0.3,0.6 (repeatable)', repeated)
    .option('--at <iteration>', 'try the rules on branches from this iteration of a run', number)
    .option('--name <group>', 'what to call the group of new runs');
  withTrustFlag(withWorkersFlag(withSettingFlags(withDataFlag(withSameWithinFlag(command))))).action(perform);
}
