import type { RuleSetting } from '../../../machine/events.ts';
import type { History } from '../../../machine/history.ts';
import { kindOf } from '../../../machine/kinds.ts';
import { FAMILIES, RULES } from '../../../machine/rule-catalogue.ts';
import type { Parameter, RuleFamily, RuleInfo } from '../../../machine/rules/rule.ts';
import type { RunState } from '../../../machine/state.ts';
import type { Rule } from '../../protocol/index.ts';
import type { StateCache } from './state-cache.ts';

/** A user's rule states its schema in code, which looking at a run must not run. Its values say enough for a form. */
function outlineOf({ name, parameters }: RuleSetting, drives: RuleFamily): RuleInfo {
  const schema = Object.entries(parameters).map(([key, value]) => {
    const type = typeof value === 'string' ? 'text' : typeof value;
    return [key, { type, description: '', default: value } as Parameter];
  });
  return { name, summary: "This run's own rule", drives, parameters: Object.fromEntries(schema) };
}

const isBuiltIn = (name: string): boolean => RULES.some((rule) => rule.name === name);

function fittingRules({ model, settings: { rule } }: RunState): RuleInfo[] {
  const { family } = kindOf(model);
  return [...(isBuiltIn(rule.name) ? [] : [outlineOf(rule, family)]), ...FAMILIES[family].rules];
}

export function rulesFor(states: StateCache, history?: History): Rule[] {
  const rules = history ? fittingRules(states.after(history, history.lastIteration)) : RULES;
  return rules.map(({ name, summary, drives, parameters }) => ({ name, summary, drives, parameters }));
}
