import { BIN, type Figure, inTurn, runProcess, scratchFile, timeRatio } from './measure.ts';

export default async function* startUp(): AsyncGenerator<Figure> {
  const store = scratchFile();
  const node = (...args: string[]): number => runProcess(process.execPath, args).ms;
  const times = await inTurn(
    41,
    () => node(BIN, 'run', 'example:blend', '--store', store),
    () => node('-e', '0'),
  );
  yield timeRatio('run example:blend, against node -e 0', times, 3);
}
