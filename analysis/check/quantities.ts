import { History } from '../../machine/history.ts';
import { findVariable } from '../../machine/variables.ts';
import { InputError, unknownName } from '../../model/errors.ts';
import { defaultsOf } from '../../operations/loading/models.ts';
import { type Log, storeOf } from '../../operations/log.ts';
import { refuseUnknownOptions } from '../../operations/options.ts';
import { Budget } from '../budget.ts';
import { type Candidate, candidatesOf } from './candidates.ts';
import { saved } from './precedent.ts';
import { checkedRange, snapped } from './ranges.ts';
import { beginningOfCase, openCase, RULE_PREFIX } from './run-case.ts';
import { CASE_OPTIONS, convergedPoint, inScratchLog, type Template, templateOf } from './template.ts';
import type { CaseOptions, CheckOptions, Quantity, Subject } from './types.ts';

/** The quantity of that name, or each number in the array or record of that name. */
function matching(name: string, candidates: readonly Candidate[], { state }: Template): Candidate[] {
  const exact = candidates.find((candidate) => candidate.name === name);
  if (exact) return [exact];
  const [, prefix, plain = name] = /^(data|iterative)\.(.*)$/s.exec(name) ?? [];
  for (const kind of ['start', 'data'] as const) {
    if (prefix === (kind === 'start' ? 'data' : 'iterative')) continue;
    const found = candidates.filter(
      (candidate) =>
        candidate.kind === kind && candidate.paths.some((path) => `${path}[`.startsWith(`${plain}[`)),
    );
    if (found.length > 0) return found;
  }
  if (findVariable(state, name)) throw new InputError(`${name} cannot be varied, since it holds no number.`);
  const what = name.startsWith(RULE_PREFIX)
    ? `numeric parameter of ${state.settings.rule.name} named`
    : 'starting value, fixed datum or rule parameter';
  throw new InputError(
    unknownName(
      what,
      name,
      candidates.map((candidate) => candidate.name),
    ),
  );
}

/** Every candidate, with the model's own ranges in place. */
function declaredIn(template: Template): Candidate[] {
  const candidates = candidatesOf(template);
  const declared = new Map<string, Candidate>();
  const { vary = {} } = defaultsOf(template.model);
  for (const [name, range] of Object.entries(vary)) {
    // A range for a parameter of the model's own rule says nothing about another rule.
    if (name.startsWith(RULE_PREFIX) && !template.hasOwnRule) continue;
    for (const found of matching(name, candidates, template)) {
      declared.set(found.name, { ...found, range: checkedRange(name, range, found.whole), declared: true });
    }
  }
  return [...declared.values(), ...candidates.filter(({ name }) => !declared.has(name))];
}

function quantityOf({ name, kind, own, range, declared }: Candidate): Quantity {
  if (range) return { name, kind, own, range, declared };
  throw new InputError(`${name} has no range of its own. Give it one, as in ${name}=0..10.`);
}

/** A range whose ends the model or the rule would refuse is refused now, and not many cases later. */
function checkEnds(template: Template, varied: readonly Quantity[]): void {
  for (const end of [0, 1]) {
    const values = varied.map(({ name, range }) => [name, snapped(range[end] as number, range)]);
    beginningOfCase(template, Object.fromEntries(values));
  }
}

/** Ranges that Relinear suggests are better for knowing where the model ends up, which takes one run. */
export async function withAnswer(
  template: Template,
  options: CaseOptions,
  budget = new Budget({}),
): Promise<Template> {
  const { signal, onInterrupt } = options;
  if (template.hasRun) return template;
  return inScratchLog(async (log) => {
    const session = openCase(log, template, {}, { signal, onInterrupt });
    await budget.advance(session);
    session.close();
    const precedent = saved(History.of(log, session.run));
    return { ...template, hasRun: true, answer: convergedPoint(session.state), precedent };
  });
}

/** What was asked for, or else what the model's `vary` names, or else the starting values that matter. */
export function chosenQuantities(template: Template, vary: CheckOptions['vary'] = {}): Quantity[] {
  const candidates = declaredIn(template);
  const asked = new Map<string, Candidate>();
  for (const [name, given] of Object.entries(vary)) {
    for (const found of matching(name, candidates, template)) {
      const range = given === true ? found.range : checkedRange(name, given, found.whole);
      asked.set(found.name, { ...found, range });
    }
  }
  const chosen = [
    [...asked.values()],
    candidates.filter(({ declared }) => declared),
    candidates.filter(({ usual, range }) => usual && range),
  ].find((list) => list.length > 0);
  if (!chosen)
    throw new InputError('The model has no starting values to vary. Name a datum, as in --vary price=4..5.');
  const varied = chosen.map(quantityOf);
  checkEnds(template, varied);
  return varied;
}

/** All that can be varied in a model, each with a range to try. Those in the model's `vary` come first. */
export async function quantities(log: Log, subject: Subject, options: CaseOptions = {}): Promise<Quantity[]> {
  refuseUnknownOptions('quantities', options, CASE_OPTIONS);
  const candidates = declaredIn(await withAnswer(await templateOf(storeOf(log), subject, options), options));
  return candidates.filter(({ range }) => range).map(quantityOf);
}
