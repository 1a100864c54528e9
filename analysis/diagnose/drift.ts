import type { Course } from './course.ts';
import { calculatedTracks } from './motion.ts';
import type { Pass } from './pass.ts';
import { changesOf, lastOf, type Series } from './series.ts';

/** A quantity whose change in each pass may be what a criterion tests. `changes` ends with the last pass. */
export interface Drift {
  readonly name: string;
  readonly values: Series;
  readonly changes: Series;
}

export function driftsIn(course: Course, passes: readonly Pass[]): Drift[] {
  const gaps = passes.map((pass) => pass.gaps);
  const iterative = course.names.map((name, j) => ({ name, values: passes.map(({ point }) => point[j]) }));
  return [
    ...(gaps[0]
      ? iterative.map((drift, j) => ({ ...drift, changes: gaps.map((all) => all?.[j] ?? 0) }))
      : []),
    ...[...iterative, ...(passes.length > 1 ? calculatedTracks(passes) : [])].map(({ name, values }) => ({
      name,
      values,
      changes: changesOf(values),
    })),
  ];
}

/** The tested value itself, as it follows a goal that may be moving. */
export function testedDrift(criterion: string, passes: readonly Pass[]): Drift[] {
  const { kind, worst } = lastOf(passes).criteria[criterion];
  const verdicts = passes.flatMap(({ criteria }) => criteria[criterion] ?? []);
  const same = verdicts.slice(verdicts.findLastIndex((verdict) => verdict.worst !== worst) + 1);
  const changes = same.map(({ value, goal }) => goal - value);
  // A value that is tested against a constant has no further to go than the test says.
  const isFixed = same.length > 1 && same.every(({ goal }) => goal === same[0].goal);
  return kind !== 'near' || isFixed
    ? []
    : [{ name: worst ?? criterion, values: same.map(({ value }) => value), changes }];
}

/** How many times its last change a quantity has yet to move. Undefined if the passes are too few to tell. */
export function multipleToCome({ values, changes }: Drift): number | undefined {
  const estimate = (back: number): number => {
    const [move, now, before] = [
      changesOf(values).at(-back) ?? 0,
      changes.at(-back) ?? 0,
      changes.at(-back - 1) ?? 0,
    ];
    if (move * now <= 0 || now * before <= 0) return 0;
    return Math.abs(now) < Math.abs(before) ? move / (before - now) : Infinity;
  };
  // Two estimates, since among several variables one may stand still for a pass by chance.
  return changes.length < 2 ? undefined : Math.min(estimate(1), changes.length > 2 ? estimate(2) : Infinity);
}

/** The drifts whose last change is what a criterion measured, as it is or as a share. The log does not say which. */
export function measuredBy(measured: number, drifts: readonly Drift[]): Drift[] {
  const mismatches = drifts.map(({ values, changes }) => {
    const [value, change] = [lastOf(values), lastOf(changes)];
    const units = [1, value, value + change, value - change];
    return change
      ? Math.min(...units.map((unit) => Math.abs(Math.log(Math.abs(change / unit) / measured))))
      : Infinity;
  });
  const best = mismatches.reduce((least, mismatch) => Math.min(least, mismatch), 0.1);
  return drifts.filter((_, k) => mismatches[k] <= best + 1e-6);
}
