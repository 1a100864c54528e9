/** A step may be async, but most are not, and those must run without yielding: see `watchdog.ts`. */
export type Eventually<Result> = Result | Promise<Result>;

export function isPending<Result>(result: Eventually<Result>): result is Promise<Result> {
  return result instanceof Promise;
}

/** Like `then`, but at once if the result is already there. */
export function after<Result, Next>(
  result: Eventually<Result>,
  next: (result: Result) => Eventually<Next>,
): Eventually<Next> {
  return isPending(result) ? result.then(next) : next(result);
}
