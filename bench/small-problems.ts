import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { loadModel } from '../operations/loading/models.ts';
import { startRun } from '../operations/start.ts';
import { EventLog } from '../store/event-log.ts';
import { type Figure, scratchFile, sharedFile, timeRatio } from './measure.ts';
import { ipopt } from './problems.ts';

interface ReferenceRow {
  readonly name: string;
  readonly sense: string;
  readonly best_objective: string;
}

/** As ../shared/tools/score.mjs has it. */
function reaches({ sense, best_objective }: ReferenceRow, objective = Number.NaN): boolean {
  const best = Number(best_objective);
  return (sense === 'max' ? best - objective : objective - best) <= 1e-4 * Math.max(1, Math.abs(best));
}

const fileOf = ({ name }: ReferenceRow): string => sharedFile('data', 'nl', `${name}.nl`);

/** The time from a file that has been read to a run that has been stored. None if it missed the optimum. */
async function solveTime(log: EventLog, problem: ReferenceRow): Promise<number | undefined> {
  const model = await loadModel(fileOf(problem));
  const began = performance.now();
  const session = await startRun(log, model, { timeLimit: 30 });
  await session.advance();
  session.close();
  const { ending, objective } = session.state;
  return ending?.status === 'converged' && reaches(problem, objective)
    ? performance.now() - began
    : undefined;
}

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export default async function* smallProblems(): AsyncGenerator<Figure> {
  const problems = parse<ReferenceRow>(readFileSync(sharedFile('data', 'nl', 'reference.csv')), {
    columns: true,
  });
  // One pass warms the process. Its log is another, so that the timed pass finds nothing stored already.
  const [warmUp, log] = [new EventLog(scratchFile()), new EventLog(scratchFile())];
  const reached: ReferenceRow[] = [];
  for (const problem of problems) if (await solveTime(warmUp, problem)) reached.push(problem);

  const [ours, theirs]: number[][] = [[], []];
  for (const problem of reached) {
    const { status, violation, objective, ms } = ipopt(fileOf(problem));
    if (status !== 'solved' || !(violation <= 1e-6) || !reaches(problem, objective)) continue;
    ours.push((await solveTime(log, problem)) as number);
    theirs.push(ms);
  }
  const work = `geometric mean of the ${ours.length} that both reach, against Ipopt`;
  yield timeRatio(work, [geometricMean(ours), geometricMean(theirs)]);
}
