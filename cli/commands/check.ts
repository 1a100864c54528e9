import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { BudgetOptions } from '../../analysis/budget.ts';
import type { CaseOptions, Properties, Range, Subject } from '../../analysis/check/types.ts';
import { InputError } from '../../model/errors.ts';
import { parseNumber } from '../../model/numbers.ts';
import { addCommand, type CommonFlags, setPassed, withLog } from '../command.ts';
import {
  number,
  repeated,
  type SettingFlags,
  settingsFrom,
  splitAssignment,
  withDataFlag,
  withSameWithinFlag,
  withSettingFlags,
  withTrustFlag,
} from '../flags.ts';
import { type BudgetFlags, budgetFrom, withBudgetFlag } from '../forecast.ts';
import { interruptibly } from '../interrupt.ts';
import { liveLine, print, printJson } from '../output.ts';

interface CheckFlags extends CommonFlags, SettingFlags, BudgetFlags {
  readonly vary?: string[];
  readonly within?: number;
  readonly sameAnswer?: boolean;
  readonly sameObjective?: boolean;
  readonly sameWithin?: number;
  readonly invariant?: string[];
  readonly cases?: number;
  readonly map?: boolean;
  readonly size?: number;
  readonly data?: string[];
  readonly trust?: boolean;
}

type Varied = readonly [name: string, range: Range | true];

function variedIn(text: string): Varied {
  if (!text.replace(/\[[^\]]*\]/g, '').includes('=')) return [text.trim(), true];
  const [name, range] = splitAssignment('--vary', text);
  const [, ...parts] = /^([^:]+?)\.\.([^:]+)(?::(.*))?$/.exec(range) ?? [];
  const numbers = parts.filter((part) => part !== undefined).map(parseNumber);
  // 0...5 could mean up to 5 or up to .5.
  if (numbers.length < 2 || numbers.includes(undefined) || range.includes('...'))
    throw new InputError(`--vary ${text}: write NAME=LOW..HIGH, or NAME=LOW..HIGH:STEP.`);
  return [name, numbers as unknown as Range];
}

function optionsFrom(flags: CheckFlags): CaseOptions & Properties & BudgetOptions {
  const { within, sameWithin, data, trust, invariant = [] } = flags;
  const sameAnswer = flags.sameAnswer ?? (flags.sameObjective && 'objective');
  const invariants = Object.fromEntries(invariant.map((formula) => [formula, formula]));
  return {
    ...settingsFrom({ ...flags, name: undefined }),
    ...budgetFrom(flags),
    within,
    sameAnswer,
    sameWithin,
    invariants,
    data,
    trust,
  };
}

async function drawCases(subject: Subject, varied: readonly Varied[], flags: CheckFlags): Promise<boolean> {
  if (flags.size !== undefined)
    throw new InputError('--size goes with --map. Give the number of cases with --cases.');
  const { checkWithFile } = await import('../../analysis/check/check.ts');
  const result = await interruptibly((controls) =>
    checkWithFile(flags.store, subject, {
      ...optionsFrom(flags),
      ...{ ...controls, vary: Object.fromEntries(varied), cases: flags.cases, name: flags.name },
      onCase: ({ cases, total, shrinks }) =>
        liveLine(
          shrinks > 0 ? `case ${cases} failed; trying simpler case ${shrinks}` : `${cases} of ${total} cases`,
        ),
    }),
  ).finally(() => liveLine(''));
  if (flags.json) printJson(result);
  else print((await import('../../analysis/check/report.ts')).checkText(result));
  return result.ok;
}

async function drawMap(subject: Subject, varied: readonly Varied[], flags: CheckFlags): Promise<boolean> {
  if (varied.length !== 2)
    throw new InputError('--map needs two quantities: one --vary across, and one --vary up.');
  if (flags.cases !== undefined || flags.name !== undefined)
    throw new InputError(
      'A map runs a grid and keeps no run, so it takes --size, and not --cases or --name.',
    );
  const { outcomeMap } = await import('../../analysis/check/map.ts');
  const [x, y] = varied.map(([name, range]) => ({ name, range: range === true ? undefined : range }));
  const map = await withLog(flags, 'empty', (log) =>
    interruptibly((controls) =>
      outcomeMap(log, subject, {
        ...optionsFrom(flags),
        ...{ ...controls, x, y, size: flags.size },
        onCell: (_, done, total) => liveLine(`${done} of ${total} cases`),
      }),
    ),
  ).finally(() => liveLine(''));
  const ok = !map.interrupted && map.cells.every(({ violation }) => !violation);
  if (flags.json) printJson({ ok, ...map });
  else print((await import('../map-text.ts')).mapText(map));
  return ok;
}

async function perform(name: string, flags: CheckFlags): Promise<void> {
  const varied = (flags.vary ?? []).map(variedIn);
  const twice = varied.find(([name], i) => varied.findIndex(([other]) => other === name) < i);
  if (twice) throw new InputError(`--vary names ${twice[0]} twice.`);
  const isRun = !existsSync(name) && (await withLog(flags, 'empty', (log) => log.runs.named(name)));
  const ok = await (flags.map ? drawMap : drawCases)(isRun ? { run: name } : name, varied, flags);
  setPassed(ok);
}

export function register(program: Command): void {
  const command = addCommand(
    program,
    'check <model-or-run>',
    'test convergence over many starts, data and parameters',
  )
    .option(
      '--vary <name=low..high>',
      'a start, a datum or rule.NAME; add :STEP for a grid (repeatable)',
      repeated,
    )
    .option('--within <n>', 'require convergence in this many iterations (default: the limit)', number)
    .option('--same-answer', 'require one answer from every start')
    .option('--same-objective', 'require one objective from every start')
    .option('--invariant <formula>', 'require this at every iteration (repeatable)', repeated)
    .option('--cases <n>', 'how many cases to draw (default: 100)', number)
    .option('--map', 'print the outcomes on a grid over two varied quantities')
    .option('--size <n>', 'how many values along each side of the map (default: 11)', number)
    .option('--rule <rule>', 'NAME, NAME:key=value,… or the path of a module')
    .option('--name <run>', 'what to call the run of a failing case');
  withTrustFlag(withSettingFlags(withDataFlag(withSameWithinFlag(withBudgetFlag(command))))).action(perform);
}
