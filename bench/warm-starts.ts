import { History } from '../machine/history.ts';
import { loadSolver } from '../machine/solvers/catalogue.ts';
import { basisFor } from '../machine/solvers/warm-start.ts';
import type { Lp } from '../model/lp/lp.ts';
import { run } from '../operations/drive.ts';
import { EventLog } from '../store/event-log.ts';
import { type Figure, inTurn, scratchFile, timed, timeRatio } from './measure.ts';
import { economyTable } from './problems.ts';

/** Solves each LP of a run but the first again: from the basis before it, and from none. */
export default async function* warmStarts(): AsyncGenerator<Figure> {
  const log = new EventLog(scratchFile());
  const result = await run(log, 'example:economy', { data: economyTable(), set: { labourGrowth: 0.1 } });
  const states = Array.from(History.of(log, result.run).replay(), ({ state }) => state).filter(
    ({ phase, warmStart }) => phase === 'solve' && warmStart,
  );
  const solver = await loadSolver('highs');
  const solveAll = (warm: boolean) => () =>
    timed(async () => {
      for (const { matrix, warmStart } of states) {
        const basis = warm ? basisFor(matrix as Lp, warmStart) : undefined;
        await solver.solve(matrix as Lp, { basis, seconds: 600 });
      }
    });
  const times = await inTurn(5, solveAll(true), solveAll(false));
  yield timeRatio(`${states.length} LPs of the economy, warm against cold`, times);
}
