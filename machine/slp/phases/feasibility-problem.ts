import type { Problem } from '../../../model/algebraic/problem.ts';
import type { Formulation } from '../formulation.ts';
import type { Position } from '../position.ts';

/** Where the objective has no value, neither has this, so that the search stays inside its domain. */
function withoutObjective(problem: Problem): Problem {
  const zero = (value: number): number => value - value;
  return {
    ...problem,
    nonlinearObjective: false,
    evaluate(point) {
      const { objective, rows } = problem.evaluate(point);
      return { objective: zero(objective), rows };
    },
    differentiate(point) {
      const at = problem.differentiate(point);
      return { ...at, objective: zero(at.objective), gradient: at.gradient.map(zero) };
    },
    hessian: (point, _objectiveWeight, rowWeights) => problem.hessian(point, 0, rowWeights),
  };
}

/** Makes a function that restates a position as one in a problem with no objective, and with the rows that `choose` gives. */
export function feasibilityProblem(
  choose: (formulation: Formulation) => Problem,
): (position: Position) => Position {
  const known = new WeakMap<Formulation, Formulation>();
  return (position) => {
    const formulation = known.get(position.formulation) ?? {
      ...position.formulation,
      problem: withoutObjective(choose(position.formulation)),
    };
    known.set(position.formulation, formulation);
    const { problem } = formulation;
    const gradient = new Float64Array(problem.lower.length);
    return {
      ...position,
      formulation,
      iterate: { ...position.iterate, problem, objective: 0, gradient, slope: 0 },
    };
  };
}
