import { type Figure, inTurn, relinear, scratchFile, timeRatio } from './measure.ts';
import { refinery } from './problems.ts';

export default async function* workers(): AsyncGenerator<Figure> {
  const file = refinery(6);
  const on = (count: string) => () =>
    relinear(scratchFile(), 'run', file, '--starts', '32', '--workers', count).ms;
  yield timeRatio(
    '32 starts of the 6-period refinery, one worker against two',
    await inTurn(3, on('1'), on('2')),
  );
}
