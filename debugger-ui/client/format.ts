import { formatNumber } from '../../model/numbers.ts';
import type { Num, Status, VariableKind } from '../protocol/index.ts';

type Maybe = Num | null | undefined;

export const NONE = '–';

/** About as wide as `digits` whatever its size, since a column must never cut a number short. */
export function numberText(value: Maybe, digits = 7): string {
  if (value === null || value === undefined) return NONE;
  const number = Number(value);
  const size = Math.abs(number);
  const isPlain = size === 0 || !Number.isFinite(size) || (size >= 1e-3 && size < 10 ** (digits + 3));
  const text = isPlain
    ? formatNumber(number, digits)
    : Number(number.toPrecision(Math.max(3, digits - 3)))
        .toExponential()
        .replace('e+', 'e');
  return text.replace('Infinity', '∞').replace(/^-/, '−');
}

/** Enough digits to tell two numbers apart. */
export const digitsToTell = (first: Maybe, second: Maybe): number =>
  [7, 10, 13, 16].find((digits) => numberText(first, digits) !== numberText(second, digits)) ?? 7;

/** With its sign, and nothing at all for no change, so that what moved stands out. */
export function changeText(change: Maybe): string {
  if (!change) return '';
  return (Number(change) > 0 ? '+' : '') + numberText(change, 4);
}

export function percentText(change: Maybe, base: Maybe): string {
  const percent = (100 * Number(change ?? 0)) / Math.abs(Number(base ?? 0));
  if (!percent || !Number.isFinite(percent)) return '';
  return Math.abs(percent) < 0.01 ? '< 0.01%' : `${changeText(Number(percent.toPrecision(3)))}%`;
}

export const countText = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export function durationText(ms: number): string {
  if (ms < 0.1) return `${Math.round(ms * 1000)} µs`;
  return ms < 1000 ? `${formatNumber(ms, 2)} ms` : `${formatNumber(ms / 1000, 3)} s`;
}

export const sentenceCase = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const statusText = (status: Status): string => status.replace('-', ' ');

export const KIND_NAMES: Readonly<Record<VariableKind, string>> = {
  iterative: 'Iterative',
  reestimated: 'Re-estimated',
  lp: 'LP',
  postLp: 'Post-LP',
  final: 'Final',
  data: 'Fixed data',
};

/** `dual:LIMITGAS` as `['dual', 'LIMITGAS']`. A key with no prefix has no kind. */
export function splitKey(key: string): [kind: string, name: string] {
  const colon = key.indexOf(':');
  return [key.slice(0, Math.max(0, colon)), key.slice(colon + 1)];
}
