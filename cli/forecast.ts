import type { Command } from 'commander';
import type { BudgetOptions } from '../analysis/budget.ts';
import { forecastText } from '../model/wording.ts';
import { number } from './flags.ts';
import { remark } from './output.ts';

export interface BudgetFlags {
  readonly maxPasses?: number;
}

export const withBudgetFlag = (command: Command): Command =>
  command.option('--max-passes <n>', "the most passes through the model's loop to make in all", number);

/** Says what the work may cost, before it begins. */
export function budgetFrom({ maxPasses }: BudgetFlags): BudgetOptions {
  const hint = maxPasses === undefined ? ' --max-passes sets a budget.' : '';
  return {
    maxPasses,
    onForecast: (forecast) => forecast.passes > 0 && remark(forecastText(forecast) + hint),
  };
}
