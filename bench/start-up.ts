import { copyFileSync } from 'node:fs';
import { BIN, type Figure, inTurn, runProcess, scratchFile, sharedFile, timeRatio } from './measure.ts';

export default async function* startUp(): AsyncGenerator<Figure> {
  const [store, problem] = [scratchFile(), scratchFile('nl')];
  copyFileSync(sharedFile('data', 'nl', 'hs071.nl'), problem);
  const commands = {
    'run example:blend': ['run', 'example:blend', '--store', store],
    'hs071 -AMPL': [problem, '-AMPL', `store=${store}`],
  };
  const node = (...args: string[]): number => runProcess(process.execPath, args).ms;
  for (const [work, args] of Object.entries(commands)) {
    const times = await inTurn(
      21,
      () => node(BIN, ...args),
      () => node('-e', '0'),
    );
    yield timeRatio(`${work}, against node -e 0`, times);
  }
}
