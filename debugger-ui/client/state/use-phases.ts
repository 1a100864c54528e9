import type { PhaseBand, Phases } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { useScene } from './scene.ts';
import { useRequest } from './use-request.ts';

const NONE: Phases = { bands: [], presolves: [], cascades: [] };

export function usePhases(): Phases {
  const { run, lastEvent } = useScene().run;
  const { data } = useRequest(
    async () => ({ run, phases: await api('GET /api/phases', { run }) }),
    [run, lastEvent],
  );
  return data?.run === run ? data.phases : NONE;
}

const holds = (iteration: number) => (span: { from: number; to: number }) =>
  span.from <= iteration && iteration <= span.to;

export const bandAt = ({ bands }: Phases, iteration: number): PhaseBand | undefined =>
  bands.findLast(holds(iteration));

export const isCascaded = ({ cascades }: Phases, iteration: number): boolean =>
  cascades.some(holds(iteration));
