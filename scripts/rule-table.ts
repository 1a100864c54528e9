// npx jiti scripts/rule-table.ts prints the tables in docs/rules.md: LP solves for every rule on every example.

import { examples, InputError, openLog, run } from '../index.ts';
import { kindOf } from '../machine/kinds.ts';
import { FAMILIES } from '../machine/rule-catalogue.ts';
import { loadModel } from '../operations/loading/models.ts';

/** A fixed step is in the model's own units, so it can have no default. */
const FIXED_STEP: Record<string, number> = { 'example:blend': 200, 'example:cobweb': 1 };
const FORMULA = 'value + 0.8 * (target - value)';

function choicesOf(rule: string): { label: string; text: (example: string) => string }[] {
  const as = (text: string) => ({ label: text, text: () => text });
  if (rule === 'fixed-step')
    return [{ label: rule, text: (example) => `${rule}:step=${FIXED_STEP[example] ?? 0.01}` }];
  if (rule === 'formula') return [as(`${rule}:next=${FORMULA}`)];
  return rule === 'damped' ? [as(rule), as('damped:factor=1')] : [as(rule)];
}

async function lpSolves(example: string, rule: string): Promise<string> {
  try {
    const { status, lpSolves } = await run(openLog(':memory:'), example, { rule });
    return status === 'converged' ? String(lpSolves) : `${lpSolves}, \`${status}\``;
  } catch (error) {
    if (error instanceof InputError && error.message.includes('cannot drive')) return 'refused';
    throw error;
  }
}

const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);

const models = await Promise.all(examples().map(async ({ name }) => ({ name, ...(await loadModel(name)) })));
for (const [family, { rules }] of Object.entries(FAMILIES)) {
  const names = models.filter(({ model }) => kindOf(model).family === family).map(({ name }) => name);
  printRow(['Rule', ...names.map((name) => `\`${name.split(':')[1]}\``)]);
  console.log(`|---|${'--:|'.repeat(names.length)}`);
  for (const rule of rules) {
    for (const { label, text } of choicesOf(rule.name)) {
      const cells: string[] = [];
      for (const name of names) cells.push(await lpSolves(name, text(name)));
      printRow([`\`${label}\``, ...cells]);
    }
  }
  console.log();
}
