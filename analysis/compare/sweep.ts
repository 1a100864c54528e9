import { parseRule, ruleText } from '../../machine/rules/choice.ts';
import type { RuleChoice } from '../../model/define-model.ts';
import { InputError } from '../../model/errors.ts';
import { parseNumber } from '../../model/numbers.ts';

const MOST_RUNS = 1000;

type Setting = RuleChoice['parameters'][string];

/** A rule in which any parameter may list several values: `'damped:factor=0.3,0.6'`, or a record with arrays. */
export type RuleSweep =
  | string
  | {
      readonly name: string;
      readonly parameters?: { readonly [name: string]: Setting | readonly Setting[] };
    };

/** Only numbers and flags make a list, since a formula has commas of its own. */
function itemsIn(text: string): string[] {
  const items = text.split(',').map((item) => item.trim());
  const isPlain = (item: string) => parseNumber(item) !== undefined || item === 'true' || item === 'false';
  return items.every(isPlain) ? items : [text];
}

function refuseTooMany(count: number): void {
  if (count > MOST_RUNS)
    throw new InputError(`These rules make more than ${MOST_RUNS} runs. List fewer values.`);
}

function combinations(lists: readonly (readonly [string, readonly Setting[]])[]): RuleChoice['parameters'][] {
  let chosen: RuleChoice['parameters'][] = [{}];
  for (const [name, values] of lists) {
    if (values.length === 0) throw new InputError(`The parameter "${name}" lists no values.`);
    refuseTooMany(chosen.length * values.length);
    chosen = chosen.flatMap((earlier) => values.map((value) => ({ ...earlier, [name]: value })));
  }
  return chosen;
}

function expand(sweep: RuleSweep): (RuleChoice | string)[] {
  if (typeof sweep === 'function') return [sweep];
  if (typeof sweep !== 'string') {
    const lists = Object.entries(sweep.parameters ?? {}).map(
      ([key, value]) => [key, [value].flat()] as const,
    );
    return combinations(lists).map((parameters) => ({ ...sweep, parameters }));
  }
  // Text stays text, since only text may name a module.
  const { name, parameters } = parseRule(sweep);
  const lists = Object.entries(parameters).map(([key, text]) => [key, itemsIn(text)] as const);
  return combinations(lists).map((chosen) => ruleText({ name, parameters: chosen }));
}

/** One rule for each combination of the values listed. */
export function expandRules(sweeps: readonly RuleSweep[]): (RuleChoice | string)[] {
  const rules = sweeps.flatMap(expand);
  refuseTooMany(rules.length);
  return rules;
}
