const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A number as typed on a command line or in a form. Unlike `Number`, it does not read "" as 0. */
export function parseNumber(text: string): number | undefined {
  const number = DECIMAL.test(text.trim()) ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** A number for people: at most `digits` significant digits, and an exponent only when it is shorter. */
export function formatNumber(value: number, digits = 7): string {
  if (!Number.isFinite(value)) return String(value);
  const short = rounded(value, digits);
  const size = Math.abs(short);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return short.toExponential().replace('e+', 'e');
  return String(size >= 10 ** digits ? Math.round(value) : short);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Two numbers, with as many digits as it takes to tell them apart. */
export function formatPair(first: number, second: number): [string, string] {
  const digits = [7, 10, 13].find((count) => formatNumber(first, count) !== formatNumber(second, count));
  return digits
    ? [formatNumber(first, digits), formatNumber(second, digits)]
    : [String(first), String(second)];
}

/** Unlike `Math.max`, it leaves -0 as it is at a lower limit of 0, and the log tells the two apart. */
export function clamp(value: number, lower: number, upper: number): number {
  if (value < lower) return lower;
  return Math.min(value, upper);
}
