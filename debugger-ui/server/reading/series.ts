import type { History } from '../../../machine/history.ts';
import { InputError } from '../../../model/errors.ts';
import type { Path, RequestOf, Series } from '../../protocol/index.ts';
import { LIMITS } from '../limits.ts';
import { knownState } from './conditions.ts';
import type { CachedSeries, SeriesCache } from './series-cache.ts';
import { thin } from './thin.ts';

const USUAL_POINTS = 1000;

type Range = Pick<RequestOf<'GET /api/series'>, 'from' | 'to' | 'points'>;

function pointsToSend(iterations: readonly number[], coordinates: readonly number[][], range: Range) {
  const { from = 0, to = Infinity, points = USUAL_POINTS } = range;
  const end = iterations.findLastIndex((iteration) => iteration <= to) + 1;
  const first = iterations.findLastIndex((iteration) => iteration < from) + 1;
  const kept = thin(coordinates, first, end, points);
  return {
    pick: (values: readonly number[]) => kept.map((k) => values[k]),
    thinned: kept.length < end - first,
  };
}

export async function seriesOf(
  seriesCache: SeriesCache,
  history: History,
  query: RequestOf<'GET /api/series'>,
): Promise<Series[]> {
  if (query.key.length > LIMITS.seriesAtOnce)
    throw new InputError(`Ask for at most ${LIMITS.seriesAtOnce} series at once.`);
  const criteria = () =>
    Object.keys(knownState(seriesCache.states, history).criteria ?? {}).slice(0, LIMITS.seriesAtOnce);
  const keys = [...new Set(query.key)].flatMap((key) =>
    key === 'criteria' ? criteria().map((name) => `criterion:${name}`) : key,
  );
  return (await seriesCache.of(history, keys)).map(({ iterations, values, tolerances, probe }, k) => {
    const { pick, thinned } = pointsToSend(iterations, [values], query);
    return {
      key: keys[k],
      iterations: pick(iterations),
      values: pick(values),
      tolerances: probe.tolerance && pick(tolerances),
      thinned,
    };
  });
}

/** The iterations that all the series have, each with its position in every one. */
export function* inCommon(
  series: readonly CachedSeries[],
): Generator<{ iteration: number; positions: number[] }> {
  const positions = series.map(() => 0);
  for (const iteration of series[0].iterations) {
    series.forEach(({ iterations }, t) => {
      while (iterations[positions[t]] < iteration) positions[t]++;
    });
    if (series.every(({ iterations }, t) => iterations[positions[t]] === iteration))
      yield { iteration, positions };
  }
}

export async function pathOf(
  seriesCache: SeriesCache,
  history: History,
  query: RequestOf<'GET /api/path'>,
): Promise<Path> {
  const pair = await seriesCache.of(history, [query.x, query.y]);
  const [iterations, x, y]: number[][] = [[], [], []];
  for (const { iteration, positions } of inCommon(pair)) {
    iterations.push(iteration);
    x.push(pair[0].values[positions[0]]);
    y.push(pair[1].values[positions[1]]);
  }
  const { pick, thinned } = pointsToSend(iterations, [x, y], query);
  return { iterations: pick(iterations), x: pick(x), y: pick(y), thinned };
}
