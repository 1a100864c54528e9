import type { Payload, RunStopped } from '../events.ts';
import type { Iterate } from './iterate.ts';
import type { Memory } from './memory.ts';

/** Where the next iteration starts. */
export interface Move {
  readonly iterate: Iterate;
  readonly memory: Memory;
  readonly reason: string;
  readonly step?: 'accepted' | 'rejected';
}

/** A run that ends without an optimum. */
export type Stop = Payload<RunStopped>;

/** A number in a reason or a message. These are hashed, so its form is part of the method's revision. */
export const figure = (value: number): string => String(Number(value.toPrecision(3)));
