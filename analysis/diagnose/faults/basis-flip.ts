import type { Lp, LpOptimum } from '../../../model/lp/lp.ts';
import type { Course } from '../course.ts';
import { sameNames, sideOf } from '../lp/entries.ts';
import { curvedParts, isOwnColumn } from '../lp/linearisation.ts';
import { tiesIn } from '../lp/ties.ts';
import { twinRows } from '../lp/twin-rows.ts';
import { type Motion, RECENT, ranked } from '../motion.ts';
import type { Pass } from '../pass.ts';
import { betterRules } from '../remedies.ts';
import { lastOf, movesOf, rangeOf, type Series } from '../series.ts';
import type { Detector, Sighting } from '../sighting.ts';
import { figure, listed, pair, sentences } from '../wording.ts';

const FEWEST_FLIPS = 4;

type Solved = Pass & { readonly lp: Lp; readonly optimum: LpOptimum };

const sideIn = ({ lp, optimum }: Solved, j: number): number =>
  sideOf(optimum.values[j], lp.columnLower[j], lp.columnUpper[j]);

const flipsIn = (sides: Series): number => sides.filter((side, k) => k > 0 && side !== sides[k - 1]).length;

const between = (series: Series): string =>
  `between ${pair(Math.min(...series), Math.max(...series)).join(' and ')}`;

/** The LP goes back and forth between vertices, in a run that has not converged. */
function alternation(course: Course, motion: Motion): Sighting | undefined {
  const { lp } = lastOf(motion.passes) as Solved;
  const own = (one: Lp): readonly string[] => (course.isAlgebraic ? course.names : one.columnNames);
  const isAlike = (pass: Pass): pass is Solved =>
    pass.lp !== undefined &&
    pass.optimum !== undefined &&
    sameNames(own(pass.lp), own(lp)) &&
    sameNames(pass.lp.rowNames, lp.rowNames);
  const passes = motion.passes.slice(-RECENT).filter(isAlike);
  const valuesOf = (j: number): Series => passes.map(({ optimum }) => optimum.values[j]);
  // A column that has a step bound flips by design, and is the oscillation's to report.
  const { columns: curved } = curvedParts(course);
  const flipping = ranked([...lp.columnNames.keys()], (j) => {
    if (!isOwnColumn(course, j) || curved.has(lp.columnNames[j])) return undefined;
    const sides = passes.map((pass) => sideIn(pass, j));
    const isLive = flipsIn(sides) >= FEWEST_FLIPS && flipsIn(sides.slice(-RECENT / 2)) > 0;
    return isLive ? rangeOf(valuesOf(j)) : undefined;
  });
  if (flipping.length === 0) return undefined;

  const [j] = flipping;
  const flips = flipsIn(passes.map((pass) => sideIn(pass, j)));
  const to = lastOf(passes).iteration;
  const span = Math.min(to - course.first, 2 * Math.ceil(passes.length / flips));
  const sidesFrom = (k: number): Series =>
    course
      .stretch(span + 1, k + span)
      .filter(isAlike)
      .map((pass) => sideIn(pass, j));
  const iteration = course.since(to - span, (k) => flipsIn(sidesFrom(k)) > 0);
  const dualsOf = (i: number): Series => passes.map(({ optimum }) => optimum.duals[i]);
  const rows = ranked([...lp.rowNames.keys()], (i) =>
    movesOf(dualsOf(i)).length > 0 ? rangeOf(dualsOf(i)) : undefined,
  );
  const keeps = (part: 'cost' | 'rowLower' | 'rowUpper' | 'columnLower' | 'columnUpper'): boolean =>
    passes.every((pass) => pass.lp[part].every((value, k) => value === lp[part][k]));
  // With the same limits throughout, it is the costs that throw the answer from one vertex to another.
  const isByCosts =
    !course.isAlgebraic &&
    !keeps('cost') &&
    (['rowLower', 'rowUpper', 'columnLower', 'columnUpper'] as const).every(keeps);
  const columns = flipping.map((k) => lp.columnNames[k]);
  return {
    kind: 'basis-flip',
    iteration,
    message: sentences(
      `Since iteration ${iteration} the LP alternates between vertices, ${flips} times in the last ${passes.length} iterations${isByCosts ? ', as its costs cross' : ''}.`,
      `${listed(
        flipping.map((k) => `${lp.columnNames[k]} jumps ${between(valuesOf(k))}`),
        2,
      )}.`,
      !isByCosts &&
        rows.length > 0 &&
        `The dual of ${lp.rowNames[rows[0]]} jumps ${between(dualsOf(rows[0]))}.`,
    ),
    remedy: isByCosts
      ? 'An LP gives only vertices. If the answer is a mix of these two, no rule can reach it: state the changing cost as a piecewise-linear curve, or bound how far these columns move in a pass.'
      : 'What the LP gives jumps from one vertex to the next. Use a rule that closes in, or split the step into smaller ones.',
    branches: betterRules(course, iteration - 1),
    evidence: {
      to,
      columns,
      rows: rows.map((i) => lp.rowNames[i]),
      variables: motion.tracks.map(({ name }) => name),
      numbers: { flips, jump: rangeOf(valuesOf(j)) },
    },
    isCause:
      isByCosts &&
      rangeOf(motion.distances.slice(-RECENT)) < 100 * Math.min(...motion.distances.slice(-RECENT)),
  };
}

/** The last LP has more than one answer, and the model takes whichever the solver gives. */
async function ambiguity(course: Course): Promise<Sighting | undefined> {
  const pass = course.tested as Solved | undefined;
  if (!pass?.optimum || (course.isAlgebraic && course.ending !== 'converged')) return undefined;
  const { iteration, lp, optimum } = pass;
  const found = { kind: 'basis-flip', iteration } as const;
  const twins = twinRows(lp, optimum);
  if (twins.length > 0) {
    const names = twins.map((rows) => rows.map((i) => lp.rowNames[i]));
    const dual = optimum.duals[twins[0][0]];
    return {
      ...found,
      message: sentences(
        `The duals of iteration ${iteration} are not unique: the rows ${listed(names[0])} bind and say the same thing.`,
        `The solver gave ${names[0][0]} a dual of ${figure(dual)}, and could have shared it out in any way.`,
        twins.length > 1 && `There are ${twins.length} such sets of rows.`,
      ),
      remedy: 'State each limit once, or use only the total worth of the set.',
      evidence: { to: iteration, rows: names.flat(), numbers: { dual } },
    };
  }
  const { columns, rows } = await tiesIn(lp, optimum, pass.event('solution.read')?.reads ?? []);
  const [tie] = [...columns, ...rows];
  if (!tie) return undefined;
  const either = (ties: typeof rows, what: string): string =>
    listed(
      ties.map(
        ({ name, value, other }) => `${what}${name} could be ${figure(other)} as well as ${figure(value)}`,
      ),
      2,
    );
  return {
    ...found,
    message: sentences(
      columns.length > 0 && `The LP of iteration ${iteration} has tied optima: ${either(columns, '')}.`,
      rows.length > 0 && `The duals of iteration ${iteration} are not unique: ${either(rows, 'that of ')}.`,
      'The model reads whichever the solver gives.',
    ),
    remedy:
      'Break the tie with a small difference in a cost or a limit, so that the answer does not depend on the solver.',
    evidence: {
      to: iteration,
      columns: columns.map(({ name }) => name),
      rows: rows.map(({ name }) => name),
      numbers: { value: tie.value, other: tie.other },
    },
  };
}

export const basisFlip: Detector = (course, motion) =>
  (motion && course.ending !== 'converged' && alternation(course, motion)) || ambiguity(course);
