import { describeParameter } from '../machine/rules/parameters.ts';
import type { Parameter, RuleInfo } from '../machine/rules/rule.ts';

const HEADINGS = { steps: 'For step-by-step models', algebraic: 'For algebraic models' };
const USAGE = 'Write --rule NAME or --rule NAME:KEY=VALUE,KEY=VALUE, or give the path of your own module.';

function parameterLines(name: string, parameter: Parameter): string[] {
  const need = parameter.optional ? 'optional' : 'required';
  const usual = parameter.default === undefined ? need : `default ${parameter.default}`;
  const indent = (label: string): string => `    ${label.padEnd(9)} `;
  return [indent(name) + parameter.description, `${indent('')}${describeParameter(parameter)}; ${usual}`];
}

function ruleLines({ name, summary, parameters }: RuleInfo): string[] {
  const lines = Object.entries(parameters).flatMap(([key, parameter]) => parameterLines(key, parameter));
  return [`  ${name}: ${summary}`, ...lines, ''];
}

export function rulesText(rules: readonly RuleInfo[]): string {
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => [
    heading,
    '',
    ...rules.filter(({ drives }) => drives === kind).flatMap(ruleLines),
  ]);
  return [...sections, USAGE].join('\n');
}
