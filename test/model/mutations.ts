import fc from 'fast-check';

const JUNK = [
  '',
  ' ',
  '\n',
  '\t',
  '\0',
  '*',
  '$',
  '-',
  '.',
  '0',
  'é',
  '1e999',
  '1e-99999999',
  'inf',
  '__proto__',
];

/** A text after a few slips: characters cut or added, words swapped, and lines dropped, doubled or moved. */
export function mutationsOf(text) {
  const words = fc.constantFrom(...JUNK, ...new Set(text.split(/\s+/)));
  const spliceAt = (separator, cut, insert) =>
    fc.tuple(fc.noBias(fc.nat()), cut, insert).map(([at, count, added]) => (current) => {
      const pieces = current.split(separator);
      return pieces.toSpliced(at % Math.max(1, pieces.length), count, ...added).join(separator);
    });
  const upToOne = (arbitrary) => fc.array(arbitrary, { maxLength: 1 });
  const slip = fc.oneof(
    spliceAt('', fc.nat(8), upToOne(words)),
    spliceAt(' ', fc.nat(1), upToOne(words)),
    spliceAt('\n', fc.nat(2), upToOne(fc.constantFrom(...text.split('\n')))),
  );
  return fc
    .array(slip, { minLength: 1, maxLength: 3 })
    .map((slips) => slips.reduce((current, apply) => apply(current), text));
}
