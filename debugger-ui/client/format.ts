import { formatNumber } from '../../model/numbers.ts';
import type { Num, Status, VariableKind } from '../protocol/index.ts';

type Maybe = Num | null | undefined;

export const NONE = '–';

export function numberText(value: Maybe, digits?: number): string {
  if (value === null || value === undefined) return NONE;
  return formatNumber(Number(value), digits).replace('Infinity', '∞').replace(/^-/, '−');
}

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

export const durationText = (ms: number): string =>
  ms < 1000 ? `${formatNumber(ms, ms < 100 ? 2 : 3)} ms` : `${formatNumber(ms / 1000, 3)} s`;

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
