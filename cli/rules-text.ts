import { FAMILIES } from '../machine/rule-catalogue.ts';
import { describeParameter } from '../machine/rules/parameters.ts';
import type { Parameter, RuleInfo } from '../machine/rules/rule.ts';

const USAGE = 'Write --rule NAME or --rule NAME:KEY=VALUE,KEY=VALUE, or give the path of your own module.';

function parameterLines(name: string, parameter: Parameter): string[] {
  const need = parameter.optional ? 'optional' : 'required';
  const usual = parameter.default === undefined ? need : `default ${parameter.default}`;
  const indent = (label: string): string => `    ${label.padEnd(10)} `;
  return [indent(name) + parameter.description, `${indent('')}${describeParameter(parameter)}; ${usual}`];
}

function ruleLines({ name, summary, parameters }: RuleInfo): string[] {
  const lines = Object.entries(parameters).flatMap(([key, parameter]) => parameterLines(key, parameter));
  return [`  ${name}: ${summary}`, ...lines, ''];
}

export function rulesText(): string {
  const sections = Object.values(FAMILIES).flatMap(({ models, rules }) => [
    `For ${models}`,
    '',
    ...rules.flatMap(ruleLines),
  ]);
  return [...sections, USAGE].join('\n');
}
