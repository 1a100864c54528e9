import { forecastText } from '../../../model/wording.ts';
import type { RequestOf } from '../../protocol/index.ts';
import { api } from '../api.ts';
import { useScene } from '../state/scene.ts';
import { useKept } from '../state/use-kept.ts';
import { useRequest } from '../state/use-request.ts';

type Work = Omit<RequestOf<'GET /api/forecast'>, 'run' | 'maxPasses'>;

/** The budget that was typed for this purpose. */
export function useMaxPasses(purpose: string): number | undefined {
  const [typed] = useKept(`budget ${purpose}`, '');
  return typed === '' ? undefined : Number(typed);
}

/** What the work may cost, before it is started, and a field to hold it to less. */
export function Budget({ purpose, work }: { purpose: string; work: readonly (Work & { label?: string })[] }) {
  const { run } = useScene();
  const [typed, kept] = useKept(`budget ${purpose}`, '');
  const maxPasses = useMaxPasses(purpose);
  const { data } = useRequest(
    () =>
      Promise.all(
        work.map(
          async ({ label = '', ...one }) =>
            label + forecastText(await api('GET /api/forecast', { ...one, run: run.run, maxPasses })),
        ),
      ),
    [work, maxPasses, run.head],
  );
  return (
    <div class="row">
      <input
        size={9}
        inputMode="numeric"
        aria-label="Budget of passes"
        placeholder="Max passes"
        value={typed}
        onInput={({ currentTarget }) => {
          currentTarget.value = currentTarget.value.replace(/\D/g, '').slice(0, 12);
          kept.set(currentTarget.value);
        }}
      />
      <span class="muted grow">{data?.join(' ')}</span>
    </div>
  );
}
