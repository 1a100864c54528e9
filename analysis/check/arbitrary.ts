import { Arbitrary, type Random, Stream, Value } from 'fast-check';
import { along, spansDecades } from './ranges.ts';
import { simplerValues, simplest } from './simpler.ts';
import type { Quantity } from './types.ts';

/** Faults gather at the ends of a range, so this share of the values are drawn there. */
const AT_ENDS = 0.1;

type Point = readonly number[];

/**
 * A value for each quantity. fast-check's own `double` draws evenly over bit patterns, so nearly all of
 * 0..1000 would be below 1, and it shrinks toward 0 and not toward the model's own value.
 */
export class Points extends Arbitrary<Point> {
  readonly origin: Point;

  constructor(private readonly quantities: readonly Quantity[]) {
    super();
    this.origin = quantities.map(simplest);
  }

  /** The cases that are always tried first: the simplest, the lowest and the highest. */
  get examples(): Point[] {
    const at = (fraction: number) => this.quantities.map(({ range }) => along(range, fraction, false));
    return [this.origin, at(0), at(1)];
  }

  generate(random: Random): Value<Point> {
    const point = this.quantities.map(({ range }) => {
      const fraction = random.nextDouble() < AT_ENDS ? random.nextInt(0, 1) : random.nextDouble();
      return along(range, fraction, spansDecades(range) && random.nextBoolean());
    });
    return new Value(point, undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Point {
    return Array.isArray(value) && value.length === this.quantities.length;
  }

  shrink(point: Point): Stream<Value<Point>> {
    return new Stream(this.simpler(point)).map((other) => new Value(other, undefined));
  }

  /** First with quantities put back, by halves, then with each of those that matter made rounder. */
  private *simpler(point: Point): Generator<Point> {
    const { origin, quantities } = this;
    const moved = [...point.keys()].filter((i) => point[i] !== origin[i]);
    for (let size = moved.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let from = 0; from < moved.length; from += size) {
        const restored = new Set(moved.slice(from, from + size));
        yield point.map((value, i) => (restored.has(i) ? origin[i] : value));
      }
    }
    for (const i of moved)
      for (const value of simplerValues(point[i], quantities[i])) yield point.with(i, value);
  }
}
