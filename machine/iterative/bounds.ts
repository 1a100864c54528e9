import { judge, near, type Verdicts } from '../../model/criteria.ts';
import { unknownName } from '../../model/errors.ts';
import { clamp } from '../../model/numbers.ts';
import type { Bounds } from '../model-kind.ts';

/** By the name of an iterative variable, or the flat name of a part of one. */
export type StatedBounds = { readonly [name: string]: readonly [lower: number, upper: number] };

/** The iterative variables laid end to end. */
export interface Layout extends Bounds {
  readonly names: readonly string[];
}

export function layOut(names: readonly string[], bounds: StatedBounds = {}): Layout {
  const lower = new Float64Array(names.length).fill(-Infinity);
  const upper = new Float64Array(names.length).fill(Infinity);
  const unused = new Set(Object.keys(bounds));
  for (const name of unused) {
    const [low, high] = Array.isArray(bounds[name]) ? bounds[name] : [];
    if (typeof low !== 'number' || typeof high !== 'number' || !(low <= high)) {
      throw new Error(`the bounds of ${name} must be [lower, upper], with lower no more than upper.`);
    }
  }
  for (const [i, name] of unused.size > 0 ? names.entries() : []) {
    // Shortest first, so that an element's own bounds replace those of its variable.
    for (let end = 0; end <= name.length; end++) {
      if (end < name.length && name[end] !== '[') continue;
      const owner = name.slice(0, end);
      if (!Object.hasOwn(bounds, owner)) continue;
      [lower[i], upper[i]] = bounds[owner];
      unused.delete(owner);
    }
  }
  for (const name of unused)
    throw new Error(`In "bounds": ${unknownName('iterative variable', name, names)}`);
  return { names, lower, upper };
}

/** A failing criterion for a point outside its bounds, as a start, an override or new data can leave it. */
export function boundsVerdict(point: Float64Array, { names, lower, upper }: Layout): Verdicts {
  let outside = 0;
  while (outside < point.length && !(point[outside] < lower[outside] || point[outside] > upper[outside]))
    outside++;
  if (outside === point.length) return {};
  const bound = clamp(point[outside], lower[outside], upper[outside]);
  return { withinBounds: { ...judge('bounds', near(point[outside], bound), 0), worst: names[outside] } };
}
