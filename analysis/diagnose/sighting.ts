import type { Course, Habits } from './course.ts';
import type { Evidence, Finding, Suggestion } from './finding.ts';
import type { Motion } from './motion.ts';

/** A finding as a detector gives it, with what is the same for every kind left to be filled in. */
export interface Sighting extends Pick<Finding, 'kind' | 'iteration' | 'message' | 'remedy'> {
  readonly branches?: readonly Suggestion[];
  readonly evidence: Partial<Evidence>;
  /** It would account for the other findings, and so goes before them. */
  readonly isCause?: boolean;
}

/** Looks for one kind of fault. There is no `motion` if the run is too short, or converged promptly. */
export type Detector = (
  course: Course,
  motion: Motion | undefined,
) => Sighting | undefined | Promise<Sighting | undefined>;

/** For detectors that describe the same thing in rival ways: only the first that fits is reported. */
export const firstOf =
  (...detectors: readonly Detector[]): Detector =>
  async (course, motion) => {
    for (const detector of detectors) {
      const sighting = await detector(course, motion);
      if (sighting) return sighting;
    }
    return undefined;
  };

/** How to diagnose the runs of one family of rules. */
export interface Family extends Habits {
  /** Causes before their effects: how the run moved, then how it ended, then what is wrong with its LP. */
  readonly detectors: (course: Course) => Detector[];
}
