import { refuseComplementarity } from './header.ts';
import type { Scanner } from './scanner.ts';

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The body of an `r` or a `b` segment: a kind and up to two numbers for each row or variable. */
export function readBounds(scanner: Scanner, count: number, owner: 'row' | 'variable'): Bounds {
  const lower = new Float64Array(count).fill(-Infinity);
  const upper = new Float64Array(count).fill(Infinity);
  const what = `the bounds of a ${owner}`;
  for (let i = 0; i < count; i++) {
    const kind = scanner.key(what);
    if (kind === '5' && owner === 'row') throw refuseComplementarity(scanner);
    if (kind < '0' || kind > '4') {
      throw scanner.error(
        `Expected the bounds of ${owner} ${i}, starting with a kind from 0 to 4, but found ${JSON.stringify(kind)}.`,
      );
    }
    if (kind === '0' || kind === '2' || kind === '4') lower[i] = scanner.real('a bound');
    if (kind === '0' || kind === '1') upper[i] = scanner.real('a bound');
    if (kind === '4') upper[i] = lower[i];
    if (lower[i] === Infinity || upper[i] === -Infinity) {
      throw scanner.error(`No number lies within the bounds of ${owner} ${i}: ${lower[i]} to ${upper[i]}.`);
    }
    scanner.endRecord();
  }
  return { lower, upper };
}
