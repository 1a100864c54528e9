import type { Scanner } from './scanner.ts';

/** The variables from `first` up to, but not including, `end`. */
export type Range = readonly [first: number, end: number];

interface Counts {
  readonly variables: number;
  /** Lines 5 and 7 of the header. */
  readonly nonlinear: readonly number[];
  readonly integers: readonly number[];
  /** Whether line 1 ends in a comment, as it does from AMPL and Pyomo but not from JuMP. */
  readonly signed: boolean;
}

/**
 * Variables come in four groups, each with its integers last: non-linear in both rows and objectives,
 * then in only one of them (the kind with the lower count first), then in only the other, then linear.
 * The header gives where each group ends.
 */
export function placeIntegers(scanner: Scanner, { variables, nonlinear, integers, signed }: Counts): Range[] {
  const [inRows, inObjectives, inBoth] = nonlinear;
  const [binary, general, integerInBoth, integerInRows, integerInObjectives] = integers;
  const rowGroup = { end: inRows, integers: integerInRows };
  const objectiveGroup = { end: inObjectives, integers: integerInObjectives };
  const [earlier, later] = inObjectives > inRows ? [rowGroup, objectiveGroup] : [objectiveGroup, rowGroup];

  // Releases of JuMP leave the earlier group out of the later one's count, and nothing in the file says so.
  const otherEnd = later.end + earlier.end - inBoth;
  if (!signed && later.integers > 0 && otherEnd > later.end && otherEnd <= variables - binary - general) {
    throw scanner.error(
      'Writers of .nl files disagree on which variables this header makes integer. Keep integer variables ' +
        'out of non-linear rows and objectives: give each a continuous copy, tied to it by a linear row.',
    );
  }
  const groups = [
    { end: inBoth, integers: integerInBoth },
    earlier,
    later,
    { end: variables, integers: binary + general },
  ];
  return groups.map(({ end, integers }, group) => {
    if (integers > 0 && (end > variables || end - integers < (groups[group - 1]?.end ?? 0))) {
      throw scanner.error("The header's counts of integer and non-linear variables do not fit together.");
    }
    return [end - integers, end];
  });
}
