import type { Course } from './course.ts';
import type { Evidence, Finding, Remedy } from './finding.ts';
import type { Motion } from './motion.ts';

export type Suggestion = Omit<Remedy, 'command'>;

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
