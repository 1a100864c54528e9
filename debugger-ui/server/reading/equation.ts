import { formatNumber } from '../../../model/numbers.ts';

interface Addend {
  readonly name: string;
  readonly coefficient: number;
}

/** Such as `2 x − y + … (30 more)`. */
export function sumText(terms: readonly Addend[], count: number): string {
  const parts = terms.map(({ name, coefficient }, k) => {
    const size = Math.abs(coefficient) === 1 ? '' : `${formatNumber(Math.abs(coefficient))} `;
    const sign = coefficient < 0 ? '−' : '+';
    return (k > 0 ? ` ${sign} ` : sign.replace('+', '')) + size + name;
  });
  return (parts.join('') || '0') + (count > terms.length ? ` + … (${count - terms.length} more)` : '');
}

export function boundedText(middle: string, lower: number, upper: number): string {
  const [low, high] = [lower, upper].map((bound) => formatNumber(bound).replace(/^-/, '−'));
  if (lower === upper) return `${middle} = ${high}`;
  if (lower === -Infinity) return upper === Infinity ? `${middle} is free` : `${middle} ≤ ${high}`;
  return upper === Infinity ? `${middle} ≥ ${low}` : `${low} ≤ ${middle} ≤ ${high}`;
}
