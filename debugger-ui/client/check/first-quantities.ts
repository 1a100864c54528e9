import type { Quantity, Run } from '../../protocol/index.ts';
import { api } from '../api.ts';

/** The two that the form opens with. The start of a linear variable makes no difference, so those come last. */
export async function firstQuantities({ run, isLinearised }: Run): Promise<Quantity[]> {
  const [{ rows }, curved] = await Promise.all([
    api('GET /api/quantities', { run, limit: 1000 }),
    isLinearised ? api('GET /api/step/bounds', { run, iteration: 0, limit: 2 }) : undefined,
  ]);
  const matters = ({ name, declared }: Quantity): number =>
    Number(declared || curved?.rows.some((row) => row.name === name) === true);
  return rows.toSorted((a, b) => matters(b) - matters(a)).slice(0, 2);
}
