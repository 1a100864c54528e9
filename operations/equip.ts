import type { Engine } from '../machine/decide.ts';
import type { Software } from '../machine/events.ts';
import { checkRunnable, runnerOf } from '../machine/kinds.ts';
import type { RuleInfo } from '../machine/rules/rule.ts';
import type { Controls } from '../machine/session.ts';
import { revisionsOf } from '../machine/software.ts';
import { loadSolver } from '../machine/solvers/catalogue.ts';
import { NO_SOLVER, noSolver } from '../machine/solvers/none.ts';
import type { Solver } from '../machine/solvers/solver.ts';
import type { RunState } from '../machine/state.ts';
import { InputError } from '../model/errors.ts';
import type { EventLog } from '../store/event-log.ts';
import type { RunRow } from '../store/runs.ts';
import { type Model, storedModel } from './loading/models.ts';
import { packagesOf } from './loading/modules.ts';
import { pathsOf } from './loading/paths.ts';
import { type LoadedRule, storedRule } from './loading/rules.ts';
import type { StoredOptions } from './options.ts';
import { VERSION } from './package-files.ts';

/** What a run was started with. Objects have no source to store, so only this process can have them. */
export interface Held {
  readonly model: Model;
  readonly rule?: RuleInfo;
}

const heldByLog = new WeakMap<EventLog, Map<number, Held>>();

export function hold(log: EventLog, run: RunRow, held: Held): void {
  heldByLog.set(log, (heldByLog.get(log) ?? new Map()).set(run.id, held));
}

export function heldFor(log: EventLog, run: RunRow): Held | undefined {
  return heldByLog.get(log)?.get(run.id);
}

async function solverFor(model: Model, name: string): Promise<Solver> {
  if (runnerOf(model).mayHaveLp(model)) return loadSolver(name);
  if (name === NO_SOLVER) return noSolver;
  throw new InputError(
    `The model has no LP, so there is nothing for the solver "${name}" to solve. Name no solver.`,
  );
}

export async function makeEngine(model: Model, rule: RuleInfo, solverName: string): Promise<Engine> {
  const solver = await solverFor(model, solverName);
  const program = await runnerOf(model).program(model, { rule, solver });
  const packages = { ...packagesOf(rule), ...packagesOf(model), ...program.packages };
  return {
    rule,
    solver,
    program,
    reader: program.reader,
    packages: Object.keys(packages).length > 0 ? packages : undefined,
  };
}

/** What an event records of the software that takes the steps after it. */
export function softwareOf(engine: Engine): Software {
  const { solver, packages } = engine;
  const backEnd = solver === noSolver ? {} : { [solver.name]: solver.version };
  const versions = { relinear: VERSION, node: process.versions.node, ...backEnd };
  return { versions, revisions: revisionsOf(engine), packages };
}

/** The model and rule of a stored run as of `state`, from the log alone wherever it holds their source. */
export async function storedEquipment(
  log: EventLog,
  run: RunRow,
  state: RunState,
  options: StoredOptions & Pick<Controls, 'signal'> = {},
): Promise<{ model: Model } & LoadedRule> {
  checkRunnable(run.name, state.model);
  const held = heldFor(log, run);
  const { source } = state.model;
  const { trust, python, aside, signal } = options;
  const stored = { trust, python, aside, signal, timeLimit: state.settings.timeLimit, paths: pathsOf(run) };
  // Loading a loop again would cost a process.
  const loaded = python || aside ? undefined : held?.model;
  const model = source ? (loaded ?? (await storedModel(source, stored))) : (options.model ?? held?.model);
  if (!model) {
    throw new InputError(
      `The model of "${run.name}" was given to the library as an object, so the log does not hold it. ` +
        'Pass it again as the "model" option, or run models by their paths.',
    );
  }
  return { model, ...(await storedRule(state.settings.rule, model, held?.rule, stored)) };
}

/** What takes a stored run's next step from `state`. */
export async function storedEngine(
  log: EventLog,
  run: RunRow,
  state: RunState,
  options?: StoredOptions,
): Promise<Engine> {
  const { model, rule } = await storedEquipment(log, run, state, options);
  return makeEngine(model, rule, state.settings.solver);
}
