import { type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { continuous } from '../../model/lp/variants.ts';
import type { Attempt, Request, Vertex } from './back-end.ts';

const MAX_NODES = 50_000;
const WHOLE = 1e-9;

function mostFractional(lp: Lp, values: Float64Array): number | undefined {
  let column: number | undefined;
  let furthest = WHOLE;
  values.forEach((value, j) => {
    const distance = lp.integer[j] ? Math.abs(value - Math.round(value)) : 0;
    if (distance > furthest) [column, furthest] = [j, distance];
  });
  return column;
}

/** Land and Doig's search, taking the node with the best bound first, and the oldest among equals. */
export function branchAndBound(
  lp: Lp,
  request: Request,
  simplex: (relaxation: Lp, request: Request) => Attempt<Vertex>,
): Attempt<Pick<Vertex, 'values'>> {
  const sign = lp.sense === 'min' ? 1 : -1;
  const open: { node: Lp; values: Float64Array; bound: number }[] = [];
  let children = [continuous(lp)];
  let pivots = 0;
  for (let nodes = 0; nodes < MAX_NODES; nodes += children.length) {
    for (const node of children) {
      if (performance.now() > request.deadline) return { status: 'time-limit', pivots };
      const relaxed = simplex(node, request);
      pivots += relaxed.pivots;
      if (relaxed.status === 'infeasible') continue;
      if (relaxed.status === 'unbounded') return { status: 'no-optimum', pivots };
      if (relaxed.status !== 'optimal') return { ...relaxed, pivots };
      const bound = sign * objectiveAt(lp, relaxed.values);
      const place = open.findLastIndex((other) => other.bound > bound) + 1;
      open.splice(place, 0, { node, values: relaxed.values, bound });
    }
    const best = open.pop();
    if (!best) return { status: 'infeasible', pivots };
    const { node, values } = best;
    const j = mostFractional(lp, values);
    if (j === undefined) return { status: 'optimal', values, pivots };
    children = [
      { ...node, columnUpper: node.columnUpper.with(j, Math.floor(values[j])) },
      { ...node, columnLower: node.columnLower.with(j, Math.ceil(values[j])) },
    ];
  }
  const message = `The search for whole numbers gave up after ${MAX_NODES} LPs. Use --solver highs.`;
  return { status: 'failed', message, pivots };
}
