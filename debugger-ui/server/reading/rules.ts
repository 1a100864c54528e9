import type { RuleSetting } from '../../../machine/events.ts';
import type { History } from '../../../machine/history.ts';
import { RULES } from '../../../machine/rules/catalogue.ts';
import type { Parameter, RuleInfo } from '../../../machine/rules/rule.ts';
import type { Rule } from '../../protocol/index.ts';
import type { StateCache } from './state-cache.ts';

/** A user's rule states its schema in code, which looking at a run must not run. Its values say enough for a form. */
function outlineOf({ name, parameters }: RuleSetting, drives: RuleInfo['drives']): RuleInfo {
  const schema = Object.entries(parameters).map(([key, value]) => {
    const type = typeof value === 'string' ? 'text' : typeof value;
    return [key, { type, description: '', default: value } as Parameter];
  });
  return { name, summary: "This run's own rule", drives, parameters: Object.fromEntries(schema) };
}

const isBuiltIn = (name: string): boolean => RULES.some((rule) => rule.name === name);

export function rulesFor(states: StateCache, history?: History): Rule[] {
  const state = history && states.after(history, history.lastIteration);
  const fitting = RULES.filter(({ drives }) => !state || drives === state.model.kind);
  if (state && !isBuiltIn(state.settings.rule.name))
    fitting.unshift(outlineOf(state.settings.rule, state.model.kind));
  return fitting.map(({ name, summary, drives, parameters }) => ({ name, summary, drives, parameters }));
}
