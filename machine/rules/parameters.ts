import type { RuleChoice } from '../../model/define-model.ts';
import { InputError, unknownName } from '../../model/errors.ts';
import { parseNumber } from '../../model/numbers.ts';
import type { Parameter, RuleInfo } from './rule.ts';

type Given = RuleChoice['parameters'];

/** What a parameter accepts, in words, such as `a number above 0 and at most 2`. */
export function describeParameter(parameter: Parameter): string {
  if (parameter.type === 'text') return 'text';
  if (parameter.type === 'boolean') return 'true or false';
  const { above, atLeast, atMost } = parameter;
  const limits = Object.entries({ above, 'at least': atLeast, 'at most': atMost })
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => `${words} ${limit}`);
  return `${parameter.type === 'integer' ? 'a whole number' : 'a number'} ${limits.join(' and ')}`.trim();
}

function converted(parameter: Parameter, given: Given[string]): Given[string] | undefined {
  if (parameter.type === 'text') return typeof given === 'object' ? undefined : String(given);
  if (parameter.type === 'boolean') return [true, false].find((flag) => String(flag) === String(given));
  const number = typeof given === 'string' ? parseNumber(given) : given;
  if (typeof number !== 'number' || !Number.isFinite(number)) return undefined;
  const { above = -Infinity, atLeast = -Infinity, atMost = Infinity } = parameter;
  const fits = number > above && number >= atLeast && number <= atMost;
  return fits && (parameter.type === 'number' || Number.isInteger(number)) ? number : undefined;
}

/** Every parameter, checked and with defaults filled in. One with no default may come from `inherited`. */
export function checkedParameters(
  { name, parameters: schema }: RuleInfo,
  given: Given,
  inherited: Given = {},
): Given {
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(schema, key)) {
      throw new InputError(unknownName(`parameter of the rule ${name} named`, key, Object.keys(schema)));
    }
  }
  const entries = Object.entries(schema).flatMap(([key, parameter]) => {
    const value = given[key] ?? parameter.default ?? (parameter.optional ? undefined : inherited[key]);
    if (value === undefined && parameter.optional) return [];
    const wanted = describeParameter(parameter);
    if (value === undefined)
      throw new InputError(`The rule ${name} needs "${key}", ${wanted}. Write ${name}:${key}=VALUE.`);
    const checked = converted(parameter, value);
    if (checked === undefined)
      throw new InputError(`The "${key}" of the rule ${name} must be ${wanted}, not "${value}".`);
    if (parameter.type === 'text') parameter.check?.(String(checked));
    return [[key, checked]];
  });
  return Object.fromEntries(entries);
}
