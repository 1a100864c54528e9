import type { RuleChoice } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';

const KEY = /^\s*([A-Za-z_][\w-]*)\s*=/;

/** Splits only at a comma that is outside brackets and quotes and comes before `key=`: a formula has others. */
function splitParameters(text: string): string[] {
  const parts: string[] = [];
  let [start, depth, quote] = [0, 0, ''];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if ('(['.includes(character)) depth++;
    else if (')]'.includes(character)) depth--;
    else if (character === ',' && depth === 0 && KEY.test(text.slice(i + 1))) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** Reads `name` or `name:key=value,key=value`. Values stay text until the rule's schema is known. */
export function parseRule(text: string): { name: string; parameters: Record<string, string> } {
  // A colon before a slash belongs to a Windows path.
  const colon = text.search(/:(?![\\/])/);
  const name = (colon < 0 ? text : text.slice(0, colon)).trim();
  const rest = colon < 0 ? '' : text.slice(colon + 1).trim();
  const parameters = new Map<string, string>();
  for (const part of rest === '' ? [] : splitParameters(rest)) {
    const key = KEY.exec(part);
    if (!key) throw new InputError(`"${part}" is not key=value. Write a rule as in fixed-step:step=300.`);
    if (parameters.has(key[1])) throw new InputError(`The rule ${name} is given "${key[1]}" twice.`);
    parameters.set(key[1], part.slice(key[0].length).trim());
  }
  return { name, parameters: Object.fromEntries(parameters) };
}

/** A rule as the command line takes it. */
export function ruleText({ name, parameters }: RuleChoice): string {
  const pairs = Object.entries(parameters).map(([key, value]) => `${key}=${value}`);
  return pairs.length === 0 ? name : `${name}:${pairs.join(',')}`;
}
