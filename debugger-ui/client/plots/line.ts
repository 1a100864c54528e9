/** One run's values of one quantity. */
export interface Line {
  /** The run's place among those on show. */
  readonly position: number;
  /** Whether it is the run that the timeline is in. */
  readonly current: boolean;
  readonly iterations: readonly number[];
  readonly values: readonly (number | null)[];
  readonly tolerances?: readonly number[];
  /** The iterations whose step was rejected. */
  readonly rejected: readonly number[];
}

/** Undefined if the iteration has no value, or was thinned out. */
export function valueAt({ iterations, values }: Line, iteration: number): number | undefined {
  return values[iterations.indexOf(iteration)] ?? undefined;
}
