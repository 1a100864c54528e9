/** A number of this size stands for infinity wherever it is. */
export const MPS_INFINITY = 1e30;

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?$/;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

/** NaN unless the whole of `text` is a number. Fortran's `1.5D3` is one. */
export function mpsNumber(text: string): number {
  if (NUMBER.test(text)) {
    const value = Number(text);
    return Number.isNaN(value) ? Number(text.replace(/d/i, 'e')) : value;
  }
  if (!INFINITY.test(text)) return Number.NaN;
  return text.startsWith('-') ? -Infinity : Infinity;
}

function decimal(text: string): { digits: bigint; exponent: number } {
  if (mpsNumber(text) === 0) return { digits: 0n, exponent: 0 };
  const [, sign, whole, fraction = '', exponent = '0'] = NUMBER.exec(text) as RegExpExecArray;
  return { digits: BigInt(`${sign}${whole}${fraction}`), exponent: Number(exponent) - fraction.length };
}

/**
 * The exact decimal `a + sign × b` of two finite numbers. MPS gives a range as one end and a width, and
 * in binary there is not always a width that leads back to the other end.
 */
export function exactSum(a: string, sign: 1 | -1, b: string): string {
  const [left, right] = [decimal(a), decimal(b)];
  const exponent = Math.min(left.exponent, right.exponent);
  const aligned = (term: typeof left): bigint => term.digits * 10n ** BigInt(term.exponent - exponent);
  return `${aligned(left) + BigInt(sign) * aligned(right)}e${exponent}`;
}

/** The usual text for `value` if it fits in `width`, or else the shortest that reads back the same. */
export function exactText(value: number, width = Infinity): string {
  const usual = String(value);
  if (usual.length <= width) return usual;
  const { digits, exponent } = decimal(value.toExponential());
  const forms = [
    usual.replace(/^(-?)0\./, '$1.'),
    value.toExponential().replace('+', ''),
    `${digits}e${exponent}`,
  ];
  return forms.reduce((shortest, form) => (form.length < shortest.length ? form : shortest));
}
