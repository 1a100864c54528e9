import { positionsAmong } from '../../../model/lp/difference.ts';
import { Recent } from '../../../store/recent.ts';
import { memo } from './memo.ts';

export type Names = readonly string[];

const lists = new Recent<Names>(1_000_000);

/** One array for equal lists. What is worked out from names is kept by array, and so lasts from step to step. */
export const interned = memo((names: Names): Names => {
  const key = `${names.length} ${names[0]} ${names[names.length - 1]}`;
  const known = lists.get(key);
  let same = known !== undefined;
  for (let i = 0; same && i < names.length; i++) same = known?.[i] === names[i];
  return same ? (known as Names) : lists.set(key, names, names.length + 20);
});

const collator = new Intl.Collator('en', { numeric: true });

/** Each name's place in alphabetical order, where `x[2]` comes before `x[10]`. */
export const ranksOf = memo((names: Names): Int32Array => {
  const order = Array.from(names.keys()).sort((a, b) => collator.compare(names[a], names[b]));
  const ranks = new Int32Array(names.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
});

/** 1 for each name that holds the text, in any case. */
export const matchesIn = memo((names: Names, text: string): Uint8Array => {
  const pattern = new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'iu');
  const matches = new Uint8Array(names.length);
  for (let i = 0; i < names.length; i++) matches[i] = pattern.test(names[i]) ? 1 : 0;
  return matches;
});

export const cachedPositionsAmong = memo(positionsAmong);
