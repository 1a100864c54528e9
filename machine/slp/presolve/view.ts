import { positionsOf } from '../../../model/lp/solution.ts';
import type { RunState } from '../../state.ts';

type Presolved = NonNullable<RunState['presolved']>;

/** A variable's bounds after presolve. A bound with no row is the variable's own. */
export interface TightenedBounds {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly lowerRow?: string;
  readonly upperRow?: string;
}

/** What presolve did, by name. It reads the log's state alone. */
export class PresolveView {
  readonly summary: string;
  readonly tightened: readonly TightenedBounds[];
  readonly names: readonly string[];
  /** The rows that became bounds, and have no limits in the LPs. */
  readonly singletonRows: ReadonlySet<string>;

  constructor(presolved: Presolved, { x, dual }: RunState['labels']) {
    const { summary, variables, lower, upper, lowerRows, upperRows, singletonRows } = presolved;
    this.summary = summary;
    this.tightened = Array.from(variables, (j, k) => ({
      name: x.names[j],
      lower: lower[k],
      upper: upper[k],
      lowerRow: dual.names[lowerRows[k]],
      upperRow: dual.names[upperRows[k]],
    }));
    this.names = this.tightened.map(({ name }) => name);
    this.singletonRows = new Set(Array.from(singletonRows, (i) => dual.names[i]));
  }

  boundsOf(variable: string): TightenedBounds | undefined {
    return this.tightened[positionsOf(this.names).get(variable) ?? -1];
  }

  /** The row that gave a variable the bound that an LP has. There is none for its own bound, or a step bound. */
  rowBehind(variable: string, side: 'lower' | 'upper', bound: number): string | undefined {
    const bounds = this.boundsOf(variable);
    return bounds?.[side] === bound ? bounds[`${side}Row`] : undefined;
  }
}

const views = new WeakMap<Presolved, PresolveView>();

export function presolveView({ presolved, labels }: RunState): PresolveView | undefined {
  if (!presolved) return undefined;
  if (!views.has(presolved)) views.set(presolved, new PresolveView(presolved, labels));
  return views.get(presolved);
}
