import { type Criterion, judge, near, type Verdicts } from '../../model/criteria.ts';
import { counted, formatNumber } from '../../model/numbers.ts';
import type { Trace, TracedPass } from '../../model/trace/trace.ts';
import { flatten, unflatten, type Values } from '../../model/values.ts';
import type { Aim, RunEvent } from '../events.ts';

/** The criterion of a pass that has neither a target nor a gap: how far the loop moved next. */
const MOVE = 'move';

const hasEvidence = ({ targets, gaps }: TracedPass): boolean =>
  targets !== undefined || Object.keys(gaps).length > 0;

function verdictsOf(pass: TracedPass, next: Values | undefined, tolerance: number | undefined): Verdicts {
  const { iterative, targets = {}, gaps } = pass;
  const criteria: [string, Criterion][] = [
    ...Object.entries(targets).map(([name, goal]): [string, Criterion] => [
      name,
      near(iterative[name], goal),
    ]),
    ...Object.entries(gaps).map(([name, gap]): [string, Criterion] => [name, near(gap, 0)]),
  ];
  if (criteria.length > 0 || !next)
    return Object.fromEntries(criteria.map(([name, criterion]) => [name, judge(name, criterion, tolerance)]));
  const { names, numbers } = flatten(iterative);
  const { worst = '', ...verdict } = judge('', near(numbers, flatten(next).numbers), tolerance);
  return { [MOVE]: { ...verdict, worst: names[Number(worst.slice(1, -1))] } };
}

function aimOf({ iterative, targets }: TracedPass): Aim | undefined {
  if (!targets) return undefined;
  const point = flatten(iterative).numbers;
  return {
    residuals: unflatten(
      iterative,
      flatten(targets).numbers.map((target, j) => target - point[j]),
    ),
    targets,
  };
}

const allPass = (criteria: Verdicts): boolean => Object.values(criteria).every(({ passed }) => passed);

/** A small move never counts: only a target that is met, or a gap that has closed, shows an answer. */
function endingOf({ passes, hasOnlyMoves }: Trace, criteria: Verdicts): RunEvent {
  const iteration = passes.length - 1;
  const { targets, gaps } = passes[iteration];
  const isShown = (targets && !hasOnlyMoves) || Object.keys(gaps).length > 0;
  const [name, { distance, tolerance }] = Object.entries(criteria).reduce((a, b) =>
    b[1].distance > a[1].distance ? b : a,
  );
  const within = `within ${formatNumber(tolerance)}, as far as the table's digits show`;
  if (!allPass(criteria)) {
    const miss = `${name === MOVE ? 'the last move is' : `${name} is off by`} ${formatNumber(distance, 3)}`;
    const advice = isShown ? " If the loop's own test allows that, import it with that --tolerance." : '';
    const message = `The table ends after ${counted(passes.length, 'iteration')}, and ${miss}, against a tolerance of ${formatNumber(tolerance)}.${advice}`;
    return { type: 'run.stopped', iteration, status: 'iteration-limit', message };
  }
  if (isShown)
    return {
      type: 'solution.finalised',
      iteration,
      values: {},
      message: `The last iteration passes ${within}.`,
    };
  const lack = targets
    ? 'Its targets only repeat the next values, which damping may have held back. If they are undamped, name them with --target.'
    : 'It has no target and no gap to show that this is an answer.';
  return {
    type: 'run.stopped',
    iteration,
    status: 'stalled',
    message: `The variables have come to rest ${within}. ${lack}`,
  };
}

/** The events that a live loop would have recorded, after the one that starts it. */
export function* eventsOf(trace: Trace, tolerance?: number): Generator<RunEvent> {
  const { passes, breakdown } = trace;
  const opening = (iteration: number, values: Values, label: string): RunEvent =>
    iteration === 0
      ? { type: 'variables.initialised', iteration, values }
      : { type: 'variables.adjusted', iteration, values, reason: `the table's iteration ${label}` };
  let latest: Verdicts = {};
  yield { type: 'data.loaded', iteration: 0, values: {}, labels: {} };
  for (const [iteration, pass] of passes.entries()) {
    const next = passes[iteration + 1]?.iterative ?? breakdown?.iterative;
    yield opening(iteration, pass.iterative, pass.label);
    yield { type: 'variables.reestimated', iteration, values: {}, skipsLp: true };
    yield { type: 'postLp.calculated', iteration, values: pass.watched, objective: pass.objective };
    // A last row with nothing to test is judged by the move that led to it.
    if (!next && !hasEvidence(pass)) {
      latest = verdictsOf(pass, passes[iteration - 1].iterative, tolerance);
      break;
    }
    latest = verdictsOf(pass, next, tolerance);
    const passed = !next && !breakdown && endingOf(trace, latest).type === 'solution.finalised';
    yield { type: 'solution.tested', iteration, criteria: latest, passed, aim: aimOf(pass) };
  }
  if (!breakdown) return yield endingOf(trace, latest);
  const { message, variable, iterative } = breakdown;
  if (iterative) yield opening(passes.length, iterative, 'that broke down');
  const last = passes.length - 1;
  const [iteration, step] = iterative
    ? [last + 1, 'reestimate' as const]
    : [last, hasEvidence(passes[last]) ? ('adjust' as const) : ('test' as const)];
  yield { type: 'step.failed', iteration, step, message, variable };
}
