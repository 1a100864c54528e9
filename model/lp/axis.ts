import { InputError, unknownName } from '../errors.ts';

/** Named things with bounds, such as rows. A name gets a slot when first mentioned, and its position when declared. */
export class Axis {
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  private readonly slots = new Map<string, number>();
  private readonly positions: number[] = [];

  constructor(private readonly noun: string) {}

  slot(name: string): number {
    let slot = this.slots.get(name);
    if (slot === undefined) {
      slot = this.positions.push(-1) - 1;
      this.slots.set(name, slot);
    }
    return slot;
  }

  declare(name: string, lower: number, upper: number): void {
    if (typeof name !== 'string' || name === '') throw new InputError(`Every ${this.noun} needs a name.`);
    const slot = this.slot(name);
    if (this.positions[slot] >= 0) {
      throw new InputError(`The ${this.noun} "${name}" is declared twice. Give each its own name.`);
    }
    for (const [side, bound, impossible] of [
      ['lower', lower, Infinity],
      ['upper', upper, -Infinity],
    ] as const) {
      if (typeof bound !== 'number' || Number.isNaN(bound) || bound === impossible) {
        throw new InputError(`The ${side} bound of the ${this.noun} "${name}" is ${bound}.`);
      }
    }
    this.positions[slot] = this.names.push(name) - 1;
    this.lower.push(lower);
    this.upper.push(upper);
  }

  /** The position of each slot, once every name that was mentioned has been declared. */
  resolve(): readonly number[] {
    for (const [name, slot] of this.slots) {
      if (this.positions[slot] < 0) throw new InputError(unknownName(this.noun, name, this.names));
    }
    return this.positions;
  }
}

// Models are run without a type check, and a misspelt option would quietly drop a bound.
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key)) throw new InputError(`In ${owner}: ${unknownName('option', key, known)}`);
    if (value === undefined)
      throw new InputError(`In ${owner}: "${key}" is undefined. Give it or leave it out.`);
  }
}
