import { InputError, unknownName } from '../model/errors.ts';
import type { RuleFamily, RuleInfo } from './rules/rule.ts';
import * as stepRules from './rules/step-rules.ts';
import * as slpRules from './slp/rules.ts';

const definitionsIn = (module: Record<string, { definition: RuleInfo }>): RuleInfo[] =>
  Object.values({ ...module }).map((rule) => rule.definition);

/** The built-in rules, and the models that they are for. */
export const FAMILIES: Record<RuleFamily, { readonly models: string; readonly rules: readonly RuleInfo[] }> =
  {
    steps: { models: 'step-by-step models', rules: definitionsIn(stepRules) },
    algebraic: { models: 'algebraic models', rules: definitionsIn(slpRules) },
  };

export const RULES: readonly RuleInfo[] = Object.values(FAMILIES).flatMap(({ rules }) => rules);

export function builtInRule(name: string): RuleInfo {
  const rule = RULES.find((candidate) => candidate.name === name);
  if (rule) return rule;
  const names = RULES.map((candidate) => candidate.name);
  throw new InputError(`${unknownName('rule', name, names)} "relinear rules" lists them.`);
}
