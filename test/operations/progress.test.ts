import { defineProblem, openLog, run, show } from 'relinear';
import { expect, it } from 'vitest';
import { IterationLines, progressText } from '../../cli/iteration-lines.ts';
import { CAPPED_OPTIMUM, cappedDisc } from '../phased-models.ts';

it('reports the phase, the violation and the best feasible objective as a run goes', async () => {
  const [reports, printed, live] = [[], [], []];
  const lines = new IterationLines((line) => printed.push(line.trim().split(/ {2,}/)));
  await run(openLog(), cappedDisc, {
    rule: 'curvature:recursion=true',
    onProgress: (progress) => reports.push(progress),
    onEvent(event, state) {
      lines.observe(event, state);
      if (event.type === 'solution.tested') live.push(progressText(state));
    },
  });
  const tested = reports.filter(({ event }) => event === 'solution.tested');
  // The start (0.1, 0.2) is feasible, and the first LP step leaves the disc.
  expect(tested[0]).toMatchObject({ phase: 'recursion', violation: 0, bestObjective: 0.5 });
  expect(tested[1].violation).toBeGreaterThan(0.01);
  expect(tested[1].bestObjective).toBe(0.5);
  expect(tested.at(-1)).toMatchObject({
    phase: 'safeguarded',
    bestObjective: expect.closeTo(CAPPED_OPTIMUM, 5),
  });
  expect(printed[0][0]).toMatch(/^Presolve found 2 singleton rows/);
  expect(printed[1].slice(1)).toEqual([
    'phase',
    'objective',
    'feasibility',
    'stationarity',
    'best feasible',
    'reached by',
  ]);
  // The recursion does not test stationarity, so that cell is blank.
  expect(printed[2]).toEqual(['0', 'recursion', '0.5', '0', '0.5']);
  expect(live[0]).toBe('0 recursion: objective 0.5, violation 0, best 0.5');
});

/** One iteration from each of 8 starts. The model's own is at a minimum, and the objective is less from -2 to 0. */
async function searchWells(level) {
  const model = defineProblem({
    formulate(_, { variable, minimise }) {
      const x = variable('x', { lower: -3, upper: 3, start: 1 });
      minimise(x.minus(1).power(2).times(x, x.plus(2)).plus(level));
    },
  });
  const log = openLog();
  const best = await run(log, model, {
    name: 's',
    starts: 8,
    maxIterations: 1,
    rule: 'curvature:excursion=false,sampling=false',
  });
  const least = Math.min(...Array.from({ length: 8 }, (_, start) => show(log, `s.${start}`).objective));
  expect(show(log, 's.0')).toMatchObject({ status: 'converged', objective: level });
  expect(least).toBeLessThan(level);
  return { best, least };
}

it('takes the best feasible point of any start, even of one that met a limit', async () => {
  const { best, least } = await searchWells(0);
  expect(best).toMatchObject({ status: 'iteration-limit', objective: least });
  expect(best.message).toContain(`The best feasible point of any start is that of ${best.run}`);
});

it('prefers a converged start to one that is better by next to nothing', async () => {
  expect((await searchWells(1e6)).best).toMatchObject({ run: 's.0', status: 'converged' });
});
