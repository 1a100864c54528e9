import { History } from '../machine/history.ts';
import { storedEngine } from '../operations/equip.ts';
import { loadModel } from '../operations/loading/models.ts';
import type { RunOptions } from '../operations/options.ts';
import { startRun } from '../operations/start.ts';
import { EventLog } from '../store/event-log.ts';
import { bareLoop } from './bare-loop.ts';
import { type Figure, inTurn, scratchFile, timed, timeRatio } from './measure.ts';
import { economyTable, refinery } from './problems.ts';

/** Both clocks start once the model and its data have been read. */
async function recordedAndBare(name: string, options: RunOptions, rounds: number): Promise<[number, number]> {
  const model = await loadModel(name);
  let latest: History;
  const recorded = async (): Promise<number> => {
    const log = new EventLog(scratchFile());
    const session = await startRun(log, model, options);
    const ms = await timed(async () => {
      await session.advance();
      session.close();
    });
    latest = History.of(log, session.run);
    return ms;
  };
  const bare = async (): Promise<number> => {
    const [loaded, end] = [latest.stateAt(1), latest.stateAt()];
    const engine = await storedEngine(latest.log, latest.run, loaded);
    latest.log.close();
    return timed(async () => {
      const { objective, iteration } = await bareLoop(engine, loaded);
      if (objective !== end.objective || iteration !== end.iteration)
        throw new Error('The bare loop did not take the same steps.');
    });
  };
  return inTurn(rounds, recorded, bare);
}

export default async function* recording(): AsyncGenerator<Figure> {
  const economy = { data: economyTable(), set: { labourGrowth: 0.1 } };
  yield timeRatio('economy, against a bare loop', await recordedAndBare('example:economy', economy, 9));
  yield timeRatio('64-period refinery, against a bare loop', await recordedAndBare(refinery(64), {}, 5));
}
