import type uPlot from 'uplot';
import { formatNumber } from '../../../model/numbers.ts';

/** How values are laid up a plot. */
export interface YScale {
  readonly place: (value: number) => number;
  readonly range: [number, number];
  readonly axis: Pick<uPlot.Axis, 'splits' | 'values' | 'incrs'>;
}

function extent(values: readonly number[]): [number, number] {
  return values.reduce<[number, number]>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

/** The fewest digits that keep the ticks apart. */
export function tickLabels(ticks: readonly number[]): string[] {
  const label = (tick: number, digits: number): string =>
    Math.abs(tick) >= 1e6
      ? Number(tick.toPrecision(digits)).toExponential().replace('e+', 'e')
      : formatNumber(tick, digits);
  const step = Math.abs(ticks[1] - ticks[0]) || Infinity;
  const isExact = (digits: number): boolean =>
    ticks.every((tick) => Math.abs(Number(label(tick, digits)) - tick) < step / 100);
  const digits = [4, 7, 10].find(isExact) ?? 13;
  return ticks.map((tick) => label(tick, digits));
}

export function linearScale(values: readonly number[]): YScale {
  const [low, high] = values.length > 0 ? extent(values) : [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  // A line that moves only by rounding is drawn flat.
  const margin = high - low > 1e-11 * size ? (high - low) * 0.08 : size * 0.1 || 1;
  return {
    place: (value) => value,
    range: [low - margin, high + margin],
    axis: { values: (_, ticks) => tickLabels(ticks) },
  };
}

/** A distance of zero is the best news that a plot can bring, so it gets a line of its own at the foot. */
export function logScale(values: readonly number[]): YScale {
  const positive = values.filter((value) => value > 0).map(Math.log10);
  const [least, most] = positive.length > 0 ? extent(positive) : [0, 0];
  const [low, high] = [Math.floor(least), Math.max(Math.ceil(most), Math.floor(least) + 1)];
  const stride = Math.ceil((high - low) / 4);
  const zero = positive.length < values.length ? low - stride : undefined;
  const ticks = zero === undefined ? [] : [zero];
  for (let power = low; power <= high; power += stride) ticks.push(power);
  const label = (power: number): string =>
    power === zero ? '0' : Math.abs(power) <= 3 ? formatNumber(10 ** power) : `1e${power}`;
  const margin = (high - ticks[0]) * 0.07;
  return {
    place: (value) => (value > 0 ? Math.log10(value) : (zero ?? low)),
    range: [ticks[0] - margin, high + margin],
    axis: { splits: () => ticks, values: () => ticks.map(label) },
  };
}
