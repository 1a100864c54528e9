import { formatNumber } from '../../../model/numbers.ts';
import { type Content, html } from './markup.ts';

export type Point = readonly [iteration: number, value: number];

export interface Plot {
  readonly title: string;
  readonly points: readonly Point[];
  /** Makes it a plot of distances, on a logarithmic scale, with this one marked. */
  readonly tolerance?: number;
  /** The iterations at which branches were made. */
  readonly branches: readonly number[];
}

interface Axis {
  /** From 0 to 1. */
  readonly share: (value: number) => number;
  readonly ticks: readonly number[];
}

const [WIDTH, HEIGHT] = [470, 190];
const [LEFT, RIGHT, TOP, BOTTOM] = [74, 452, 12, 164];
const MOST_DOTS = 60;
/** A value beyond this is left out, since the span of the axis would overflow. */
const HUGE = 1e300;

/** The least of 1, 2 and 5 times a power of ten that cuts a span into at most four parts. */
function tickStep(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span / 4));
  return power * ([1, 2, 5].find((factor) => factor * power >= span / 4) ?? 10);
}

function extent(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function linearAxis([least, most]: [number, number], smallestStep = 0): Axis {
  // Values that differ only by rounding are drawn level.
  if (most - least <= Math.max(1e-9 * Math.abs(most), 1 / HUGE)) return { share: () => 0.5, ticks: [most] };
  const step = Math.max(tickStep(most - least), smallestStep);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const ticks = Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
  return { share: (value) => (value / step - first) / (last - first), ticks };
}

/** A distance of zero has no logarithm, so it is drawn on a floor of its own. */
function logAxis(values: readonly number[], hasZero: boolean): Axis {
  const [least, most] = extent(values.map(Math.log10));
  const { ticks } = linearAxis([Math.floor(least), Math.max(Math.ceil(most), Math.floor(least) + 1)], 1);
  const [low, high, floor] = [ticks[0], ticks[ticks.length - 1], hasZero ? 1 / ticks.length : 0];
  return {
    share: (value) => (value > 0 ? floor + ((1 - floor) * (Math.log10(value) - low)) / (high - low) : 0),
    ticks: [
      ...(hasZero ? [0] : []),
      ...ticks.map((power) => Number(`1e${power}`)).filter((tick) => tick > 0 && tick < Infinity),
    ],
  };
}

function iterationAxis(last: number): Axis {
  const step = Math.max(1, tickStep(last / 1.5));
  return {
    share: (iteration) => iteration / last,
    ticks: Array.from({ length: Math.floor(last / step) + 1 }, (_, k) => k * step),
  };
}

/** The lowest and the highest point for each unit of width, so that a long run keeps its spikes. */
function thinned(points: readonly Point[]): readonly Point[] {
  const size = Math.ceil(points.length / (RIGHT - LEFT));
  if (size <= 2) return points;
  const kept: Point[] = [];
  for (let from = 0; from < points.length; from += size) {
    const byValue = points.slice(from, from + size).sort((a, b) => a[1] - b[1]);
    kept.push(...[byValue[0], byValue[byValue.length - 1]].sort((a, b) => a[0] - b[0]));
  }
  return kept;
}

/** With as few digits as tell the ticks apart. */
function tickTexts(ticks: readonly number[]): string[] {
  const texts = [4, 7, 10].map((digits) => ticks.map((tick) => formatNumber(tick, digits)));
  const exact = (each: string[]) =>
    each.every((text, k) => Math.abs(Number(text) - ticks[k]) <= 1e-11 * Math.abs(ticks[k]));
  return (texts.find(exact) ?? texts[1]).map((text) => (text.length > 10 ? shortest(text) : text));
}

function shortest(text: string): string {
  const exponential = Number(text).toExponential().replace('e+', 'e');
  return exponential.length < text.length ? exponential : text;
}

export function plot({ title, points: given, tolerance, branches }: Plot): Content {
  const points = thinned(given.filter(([, value]) => Math.abs(value) < HUGE));
  if (points.length < 2) return undefined;
  const values = points.map(([, value]) => value);
  const distances = tolerance === undefined ? [] : [...values, tolerance].filter(Number.isFinite);
  const positive = distances.filter((distance) => distance > 0);
  const vertical =
    positive.length > 0 ? logAxis(positive, positive.length < distances.length) : linearAxis(extent(values));
  const last = given[given.length - 1];
  const horizontal = iterationAxis(last[0]);
  const x = (iteration: number) => (LEFT + (RIGHT - LEFT) * horizontal.share(iteration)).toFixed(1);
  const y = (value: number) => (BOTTOM - (BOTTOM - TOP) * vertical.share(value)).toFixed(1);
  const level = (kind: string, value: number) =>
    html`<path class="${kind}" d="M${LEFT} ${y(value)}H${RIGHT}"/>`;
  const labels = tickTexts(vertical.ticks);
  const dot = ([iteration, value]: Point) =>
    html`<circle class="dot" cx="${x(iteration)}" cy="${y(value)}" r="2.75"><title>Iteration ${iteration}: ${value}</title></circle>`;
  return html`<figure><figcaption>${title} <span class="faint">ends at ${formatNumber(last[1])}</span></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}, by iteration">
${vertical.ticks.map((tick, k) => html`${level('grid', tick)}<text x="${LEFT - 8}" y="${y(tick)}" dy="4" text-anchor="end">${labels[k]}</text>`)}
${horizontal.ticks.map((tick) => html`<text x="${x(tick)}" y="${HEIGHT - 6}" text-anchor="middle">${tick}</text>`)}
${branches.map((branch) => branch <= last[0] && html`<path class="branch" d="M${x(branch)} ${TOP}V${BOTTOM}"/>`)}
${Number.isFinite(tolerance) && level('goal', tolerance as number)}
<polyline class="series" points="${points.map(([iteration, value]) => `${x(iteration)},${y(value)}`).join(' ')}"/>
${points.length <= MOST_DOTS && points.map(dot)}
</svg></figure>`;
}
