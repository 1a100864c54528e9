import type { Verdict } from '../../../model/criteria.ts';
import { rounded } from '../../../model/numbers.ts';
import type { Course } from '../course.ts';
import { type Drift, driftsIn, measuredBy, multipleToCome, testedDrift } from '../drift.ts';
import type { Suggestion } from '../finding.ts';
import { ranked } from '../motion.ts';
import type { Pass } from '../pass.ts';
import { betterRules } from '../remedies.ts';
import { changesOf, lastOf } from '../series.ts';
import type { Detector, Sighting } from '../sighting.ts';
import { figure, percent, sentences } from '../wording.ts';

/** The drift to come, in tolerances, that is a fault: whatever its size, and when it is a `VISIBLE` share of the value. */
const FAR_ABOVE = 10;
const ABOVE = 4;
const VISIBLE = 0.01;
const INVISIBLE = 1e-7;

/** What a criterion measured and how much it allows. A small positive goal is a tolerance by another name. */
function allowanceOf({
  kind,
  value,
  goal,
  distance,
  tolerance,
}: Verdict): [measured: number, allowed: number] {
  return kind === 'atMost' && goal > 0 ? [value, goal + tolerance] : [distance, tolerance];
}

/** A branch that tightened a tolerance is held to the one that was first asked for. */
function firstTolerance({ history: { log, run } }: Course, criterion: string): number {
  for (const row of log.rows(log.runs.ancestry(run)[0], { types: ['solution.tested'] })) {
    return log.content<{ criteria: Pass['criteria'] }>(row).criteria[criterion]?.tolerance ?? 0;
  }
  return 0;
}

function tightening(course: Course, criterion: string, multiple: number): Suggestion[] {
  const { iteration: at, criteria } = course.last;
  const { kind, goal, tolerance } = criteria[criterion];
  if (kind === 'atMost' && goal > 0) return betterRules(course, course.first);
  const tolerances = { [criterion]: rounded(tolerance / Math.min(2 * multiple, 1000), 1) };
  const tighter = `Tighten the tolerance of "${criterion}"`;
  return [
    ...betterRules(course, at)
      .slice(0, 2)
      .map(({ options }) => ({
        description: `${tighter}, and use a faster rule`,
        options: { ...options, tolerances },
      })),
    { description: tighter, options: { at, tolerances, maxIterations: at + 2000 } },
  ];
}

/** `isOfDrift` says that the criterion measures this very drift, so that the two can be compared. */
function sighting(course: Course, criterion: string, drift: Drift, isOfDrift: boolean): Sighting {
  const multiple = multipleToCome(drift);
  const { iteration, criteria } = course.last;
  const [measured, tolerance] = allowanceOf(criteria[criterion]);
  const [change, value] = [lastOf(drift.changes), lastOf(drift.values)];
  const toCome = change * (multiple ?? Infinity);
  const outlook =
    multiple === undefined
      ? `That is ${percent(Math.abs(change / value))} of it, and the run is too short to show that the drift is dying out.`
      : multiple === Infinity
        ? 'The drift is not dying out, so there may be no limit to it.'
        : `The drift dies out so slowly that about ${figure(Math.abs(toCome))} is still to come${isOfDrift ? `, ${figure(rounded((multiple * measured) / tolerance, 2))} times what the test allows` : ''}. It is heading from ${figure(value)} to about ${figure(value + toCome)}.`;
  return {
    kind: 'early-stop',
    iteration,
    message: sentences(
      `"${criterion}" passed, at ${figure(measured)} against ${figure(tolerance)}, but ${drift.name} is still drifting by ${figure(Math.abs(change))} a pass.`,
      outlook,
    ),
    remedy:
      'The test measures one pass, and not the way left to go. Tighten it, and use a rule that extrapolates.',
    branches: tightening(course, criterion, multiple ?? Infinity),
    evidence: {
      from: Math.max(course.first, iteration - 3),
      variables: [drift.name],
      numbers: {
        change,
        tolerance,
        ...(Number.isFinite(toCome) && { drift: toCome, limit: value + toCome }),
      },
    },
  };
}

const lastPasses = (course: Course): Pass[] => (course.ending === 'converged' ? course.stretch(4) : []);

/** The test measures the change in one pass, and many more such changes are to come. */
export const earlyStop: Detector = (course) => {
  const passes = lastPasses(course);
  if (passes.length === 0) return undefined;
  let drifts: Drift[] | undefined;
  for (const [criterion, verdict] of Object.entries(course.last.criteria)) {
    const [measured, own] = allowanceOf(verdict);
    if (!(measured > 0)) continue;
    drifts ??= driftsIn(course, passes);
    const candidates = measuredBy(measured, [...drifts, ...testedDrift(criterion, passes)]);
    const known = candidates.filter((drift) => multipleToCome(drift) !== undefined);
    const used = measured / Math.max(own, firstTolerance(course, criterion));
    const excess = (drift: Drift): number | undefined => {
      const [multiple, share] = [
        multipleToCome(drift),
        Math.abs(lastOf(drift.changes) / lastOf(drift.values)),
      ];
      if (multiple === undefined) return share >= VISIBLE && share < 0.25 && used >= 0.2 ? share : undefined;
      const least = multiple * share >= VISIBLE ? ABOVE : FAR_ABOVE;
      return multiple * used >= least && Math.min(multiple, 1000) * share >= INVISIBLE ? 1 : undefined;
    };
    const [worst] = ranked(known.length > 0 ? known : candidates, excess);
    if (worst) return sighting(course, criterion, worst, true);
  }
  return undefined;
};

/** Where the model is very flat, the test passes while a variable is still closing in at a constant rate. */
export const flatOptimum: Detector = (course) => {
  const passes = lastPasses(course);
  if (passes.length < 4) return undefined;
  const [[criterion, { distance, tolerance }]] = ranked(
    Object.entries(course.last.criteria),
    ([, verdict]) => verdict.distance / verdict.tolerance || 0,
  );
  // A run that is only closing in passes narrowly. One that passes by far has arrived.
  if (distance <= tolerance / 100) return undefined;
  const least = Math.max(VISIBLE, FAR_ABOVE * Math.max(tolerance, firstTolerance(course, criterion)));
  const drifts = course.names.map((name, j): Drift => {
    const values = passes.map(({ point }) => point[j]);
    return { name, values, changes: changesOf(values) };
  });
  const [worst] = ranked(drifts, (drift) => {
    const [first, second, third] = drift.changes;
    const rate = third / second;
    const isSteady = rate >= 0.5 && rate < 0.999 && Math.abs(second / first - rate) < 0.1 * (1 - rate);
    const share =
      Math.abs((multipleToCome(drift) ?? 0) * third) / Math.max(1, Math.abs(lastOf(drift.values)));
    return isSteady && share >= least ? share : undefined;
  });
  if (!worst) return undefined;
  const remedy =
    'The model is so flat here that the test does not pin this variable down. Tighten it, if the value matters.';
  const tolerances = { [criterion]: rounded(distance / 1e6, 1) };
  const branches = [
    {
      description: `Tighten the tolerance of "${criterion}"`,
      options: { at: course.last.iteration, tolerances },
    },
  ];
  return { ...sighting(course, criterion, worst, false), remedy, branches };
};
