import type { RequestOf, ResponseOf } from '../../protocol/index.ts';
import { windowOn } from '../reading/window.ts';
import type { TaskContext } from './messages.ts';

const MOST_LISTED = 200;

/** Tasks that try a run's model on other values. */
export const CASE_TASKS = {
  async quantities(
    { log, trust, controls }: TaskContext,
    { run, ...window }: RequestOf<'GET /api/quantities'>,
  ): Promise<ResponseOf<'GET /api/quantities'>> {
    const { quantities } = await import('../../../analysis/check/quantities.ts');
    const all = await quantities(log, { run }, { trust, ...controls });
    return windowOn<(typeof all)[number], never>(
      { names: all.map(({ name }) => name), keys: {}, row: (i) => all[i] },
      window,
    );
  },

  async check(
    { log, trust, controls, progress }: TaskContext,
    { run, task, ...options }: RequestOf<'POST /api/check'>,
  ): Promise<ResponseOf<'POST /api/check'>> {
    const { check } = await import('../../../analysis/check/check.ts');
    const onCase = ({ cases, total }: { cases: number; total: number }) => progress(cases, total);
    const { varied, counterexample, ...result } = await check(
      log,
      { run },
      { ...options, trust, ...controls, onCase },
    );
    const listed = { ...result, varied: varied.slice(0, MOST_LISTED) };
    if (!counterexample) return { ...listed, counterexample };
    const { property, message, iteration, reference, changed } = counterexample;
    const values = Object.fromEntries(changed.map((name) => [name, counterexample.values[name]]));
    return { ...listed, counterexample: { property, message, iteration, reference, values } };
  },

  async map(
    { log, trust, controls, progress }: TaskContext,
    { run, task, ...options }: RequestOf<'POST /api/map'>,
  ): Promise<ResponseOf<'POST /api/map'>> {
    const { outcomeMap } = await import('../../../analysis/check/map.ts');
    return outcomeMap(
      log,
      { run },
      { ...options, trust, ...controls, onCell: (cell, done, total) => progress(done, total, cell) },
    );
  },
};
