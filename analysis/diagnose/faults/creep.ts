import { counted, rounded } from '../../../model/numbers.ts';
import type { Course } from '../course.ts';
import type { Suggestion } from '../finding.ts';
import { type Motion, RECENT, ranked, type Track, testedFirst } from '../motion.ts';
import { betterRules } from '../remedies.ts';
import { changesOf, directnessOf, iterationsToReach, lastOf, movesOf, peakOf, rateOf } from '../series.ts';
import type { Detector } from '../sighting.ts';
import { figure, fromTo, likewise, sentences, stillMisses } from '../wording.ts';

/** A run that is still going is not faulted until it has shown this many passes, and has this many to go. */
const FEWEST_PASSES = 16;
const FAR = 50;

/** By the distance or, for a criterion that is not one, by the gain that each step promises. */
function iterationsLeft(course: Course, { passes, distances, verdict, criterion }: Motion): number {
  const byDistance = iterationsToReach(distances.slice(-4 * RECENT), verdict.tolerance);
  if (course.kind.isDistance(criterion)) return byDistance;
  const gains = passes.slice(-4 * RECENT).map(({ postLp }) => Number(postLp.predictedReduction));
  const isSmooth = changesOf(gains).every((change) => change <= 0);
  return Math.min(byDistance, isSmooth ? iterationsToReach(gains, 1e-6 * gains[0]) : Infinity);
}

function outlook(course: Course, motion: Motion, left: number): string {
  if (course.ending === 'converged') return `The run took ${course.state.iterations} iterations.`;
  if (left === Infinity) return `${stillMisses(motion)}, and no end is in sight.`;
  return `${stillMisses(motion)}. At this pace it needs about ${counted(left < 1000 ? left : rounded(left, 2), 'more iteration')}.`;
}

function goingOn({ ending, state }: Course, left: number): Suggestion[] {
  if (ending !== 'iteration-limit' || left > 10_000) return [];
  const options = { at: state.iteration, maxIterations: state.iterations + 2 * left + 10 };
  return [{ description: 'Go on as before, with room for the iterations left', options }];
}

/** It comes last among the faults of motion, and is what remains to be said of a run that used up its limit. */
export const creep: Detector = (course, motion) => {
  if (!motion) return undefined;
  const { passes, distances, criterion } = motion;
  const recentMoves = ({ values }: Track) => movesOf(values.slice(-RECENT));
  const pace = (track: Track): number | undefined => {
    const moves = recentMoves(track);
    // A variable that is settling fast is not the one that the run is waiting for.
    return moves.length > 1 && directnessOf(moves) > 0.8
      ? Math.min(1, rateOf(moves)) + (1e-3 * peakOf(moves)) / track.size
      : undefined;
  };
  const steady = testedFirst(motion, ranked(motion.tracks, pace));
  const left = iterationsLeft(course, motion);
  const isCutShort = course.ending === 'iteration-limit' || course.ending === 'time-limit';
  const isSlow =
    passes.length >= FEWEST_PASSES && left < Infinity && (left >= FAR || course.ending === 'converged');
  if (!isCutShort && !(isSlow && steady.length > 0)) return undefined;

  const [lead] = steady;
  const [from, to] = [passes.slice(-RECENT)[0].iteration, lastOf(passes).iteration];
  const heading = lead ? Math.sign(lastOf(lead.values) - lead.at(course.pass(from))) : 0;
  const advances = (k: number): boolean =>
    heading * (lead.at(course.pass(Math.min(k + 2, to))) - lead.at(course.pass(k))) >= 0;
  const iteration = lead ? course.since(from, advances) : from;
  const names = steady.map(({ name }) => name);
  const step = lead ? peakOf(changesOf(lead.values.slice(-3))) || peakOf(recentMoves(lead)) : 0;
  const start = course.pass(iteration);
  const progress = course.kind.isDistance(criterion)
    ? `The distance has gone ${fromTo(motion.distanceAt(start), lastOf(distances))}.`
    : `The objective has gone ${fromTo(start.objective, lastOf(passes).objective)}.`;
  const [further, rules] = [goingOn(course, left), betterRules(course, iteration - 1)];
  const isNear = left < FAR;
  return {
    kind: 'creep',
    iteration,
    message: sentences(
      lead
        ? `Since iteration ${iteration} ${lead.name} ${heading > 0 ? 'rises' : 'falls'} steadily, lately by ${figure(step)} an iteration.`
        : `The run was cut short with no pattern in its moves since iteration ${iteration}.`,
      likewise(names),
      progress,
      outlook(course, motion, left),
    ),
    remedy:
      isNear && isCutShort
        ? 'The run is on its way, and only needs a higher limit.'
        : `The moves are far shorter than the way left to go. Use a rule that lengthens them${left === Infinity ? ', and check that there is an answer to reach' : ''}.`,
    branches: isNear ? [...further, ...rules] : [...rules, ...further],
    evidence: {
      to,
      variables: names,
      numbers: {
        ...(course.ending !== 'converged' && left < Infinity && { iterationsLeft: left }),
        step,
        rate: rateOf(distances.slice(-RECENT)),
        distance: lastOf(distances),
      },
    },
  };
};
