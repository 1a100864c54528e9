import { ruleText } from '../../machine/rules/choice.ts';
import { firstSlack } from '../../machine/slp/variables.ts';
import type { RunState } from '../../machine/state.ts';
import { pathTo } from '../../model/overrides.ts';
import type { ValueRead } from './explanation.ts';
import { LpTracer } from './lp-trace.ts';
import { type Calculated, type Iteration, type Origin, SET_BY } from './origin.ts';
import { isInLp, Reader, splitName } from './reads.ts';

// The steps of an algebraic model work on whole vectors, so they record no reads. What each is made from is known.

const MEANINGS: { readonly [variable: string]: string } = {
  penalty: 'The cost of missing a non-linear row, which the rule raises only as far as feasibility needs.',
  stepBound:
    'How far the LP may move a non-linear variable. The rule sets it by how its steps have turned out.',
  slack: "The sum of the LP's penalised slacks.",
  objective: "The true model's objective at this iteration's point.",
  predicted: "A row's value at the end of the trial step, as the linearisation has it.",
  actual: "A row's value at the end of the trial step, in the true model.",
  predictedReduction: 'The fall in the merit function that the trial step promised.',
  actualReduction: 'The fall in the merit function that the trial step gave.',
  solution: 'The point that passed the test.',
  dual: "The multiplier that shows the final point stationary, in the model's units. It need not be the last LP's dual.",
};

function pointOf({ iterative, labels, iteration }: RunState): ValueRead[] {
  const { names } = labels.x;
  return Array.from(iterative.x as Float64Array, (value, j) => ({
    name: `iterative.${names[j]}`,
    at: iteration,
    value,
  }));
}

/** The variable that holds a value, and the row or variable that the value is for. */
function partsOf(state: RunState, kind: Calculated | 'iterative', name: string): [string, string?] {
  if (kind === 'criterion' || kind === 'residual' || kind === 'target') return [kind];
  const [variable, position] = pathTo(name, state[kind], state.labels) ?? [name];
  return [
    String(variable),
    position === undefined ? undefined : state.labels[variable]?.names[position as number],
  ];
}

function traced(state: RunState, names: readonly string[]): Pick<Origin, 'reads' | 'lp'> {
  const reads = new Reader(state).all(names);
  const inLp = state.optimum ? reads.filter(({ name }) => isInLp(name)) : [];
  return { reads, lp: inLp.map(({ name }) => new LpTracer(state).trace(name)) };
}

export function calculatedOrigin(iteration: Iteration, kind: Calculated, subject: ValueRead): Origin {
  const { index, before, after } = iteration.step(SET_BY[kind]);
  const [variable, element] = partsOf(after, kind, splitName(subject.name)[1]);
  if (kind === 'criterion') {
    const message = "Judged on the true model at this iteration's point.";
    return { index, message, reads: pointOf(before) };
  }
  const message = Object.hasOwn(MEANINGS, variable)
    ? MEANINGS[variable]
    : 'The method set it for this iteration.';
  if (kind === 'reestimated') return { index, message, reason: before.adjustment?.reason };
  if (variable === 'slack') {
    const slacks = before.matrix?.columnNames.slice(firstSlack(before.labels)) ?? [];
    return { index, message, reads: new Reader(before).all(slacks.map((slack) => `column.${slack}`)) };
  }
  if (element === undefined) return { index, message, reads: pointOf(before) };
  if (variable !== 'solution') return { index, message, ...traced(before, [`row.${element}`]) };
  const { lp } = traced(before, [`column.${element}`]);
  const reads = new Reader(before).all([`iterative.${element}`]);
  return { index, message: `${message} The last LP shows what holds it.`, reads, lp };
}

export function iterativeOrigin(iteration: Iteration, name: string): Origin {
  const { state } = iteration;
  if (state.iteration === 0) {
    const { start, seed } = state.settings;
    const message = start
      ? `It is start ${start} of those drawn with the seed ${seed}.`
      : "The model's own start, moved only as its bounds and the domains of its functions demand.";
    return { index: iteration.step('variables.initialised').index, message };
  }
  const { index, event, before } = iteration.step('variables.adjusted');
  const rule = `The rule ${ruleText(before.settings.rule)}`;
  const [, element] = partsOf(state, 'iterative', name);
  const message =
    event.step === 'rejected'
      ? `${rule} rejected the step that it had tried.`
      : `${rule} set it, from the whole of the last point, its LP's answer and the model's derivatives.`;
  if (element === undefined) return { index, message, reason: event.reason, reads: pointOf(before) };
  const names = [`iterative.${element}`, `column.${element}`, `reestimated.stepBound[${element}]`];
  return { index, message, reason: event.reason, ...traced(before, names) };
}
