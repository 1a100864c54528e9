import { InputError } from '../errors.ts';
import type { LpBuilder } from '../lp/builder.ts';
import type { Solution } from '../lp/solution.ts';
import { type Curve, checkCurve } from './curve.ts';
import { evenGrid, type Focus, focusedGrid, gridWith } from './grid.ts';
import { errorOf, isOutOfOrder, locate, nextFocus, nextPoints } from './refine.ts';
import { addSegments, checkSolvedOn, type Segments, segmentsOn } from './segments.ts';

/** How well each curve was approximated, and its next grid. Keep it as an LP variable, so it is logged. */
export type Fit = {
  /** By curve: the approximation error, as a fraction of the curve's value where that is above 1. */
  readonly error: { readonly [curve: string]: number };
  /** By curve: `centre` and `width` for bounded segments, or every breakpoint with integer columns. */
  readonly grid: { readonly [curve: string]: Focus | readonly number[] };
};

/** Both methods take the fit that the iteration before read, which is undefined in iteration 0. */
export interface Piecewise {
  /** Adds a column for each curve, under its name, for use in the objective or in any row. */
  generate(lp: LpBuilder, previous: Fit | undefined): void;
  read(solution: Solution, previous: Fit | undefined): Fit;
}

/** Below this error a grid of integer columns is left alone, since each point makes the LP harder. */
const EXACT = 1e-13;

function gridOf(name: string, fit: Fit | undefined): Fit['grid'][string] | undefined {
  return fit && Object.hasOwn(fit.grid, name) ? fit.grid[name] : undefined;
}

function segmentsOf(name: string, curve: Curve, fit: Fit | undefined): Segments {
  const known = gridOf(name, fit);
  if (!known) return segmentsOn(name, curve, evenGrid(curve), curve.integer ?? false);
  if ('centre' in known) return segmentsOn(name, curve, focusedGrid(curve, known), false);
  return segmentsOn(name, curve, gridWith(curve, [curve.from, curve.to], known), true);
}

function checkFit(method: string, given: readonly unknown[]): Fit | undefined {
  const fit = given[0] as Fit | undefined;
  if (given.length === 1 && (fit === undefined || (typeof fit === 'object' && fit !== null && 'grid' in fit)))
    return fit;
  throw new InputError(
    `The curves' ${method} needs the last fit as its second argument, such as previous?.fit.`,
  );
}

/** Approximates curves in an LP, on grids that are refined around the solution at each iteration. */
export function piecewise(curves: { readonly [name: string]: Curve }): Piecewise {
  const entries = Object.entries(curves);
  for (const [name, curve] of entries) checkCurve(name, curve);
  return {
    generate(lp, ...given) {
      const previous = checkFit('generate', given);
      for (const [name, curve] of entries) addSegments(lp, segmentsOf(name, curve, previous));
    },
    read(solution, ...given) {
      const previous = checkFit('read', given);
      const readings = entries.map(([name, curve]) => {
        const segments = segmentsOf(name, curve, previous);
        checkSolvedOn(segments, solution);
        const position = locate(segments, solution);
        const error = errorOf(segments, solution, position);
        if (segments.integer || (curve.integer !== false && isOutOfOrder(segments, solution))) {
          return {
            name,
            error,
            grid: error < EXACT ? segments.grid : nextPoints(segments, solution, position),
          };
        }
        return {
          name,
          error,
          grid: nextFocus(segments, solution, position, gridOf(name, previous) as Focus),
        };
      });
      return {
        error: Object.fromEntries(readings.map(({ name, error }) => [name, error])),
        grid: Object.fromEntries(readings.map(({ name, grid }) => [name, grid])),
      };
    },
  };
}
