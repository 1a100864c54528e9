import { findPython } from '../operations/loading/interpreter.ts';
import { packageFile } from '../operations/package-files.ts';
import { BIN, type Figure, inTurn, runProcess, scratchFile, timeRatio } from './measure.ts';

const SCRIPT = packageFile('bench', 'python-loop.py');

/** Milliseconds from the start of one pass to that of the next, under `relinear run` and in a bare loop. */
function msAPass(FORM: string, COUNT: number, SECONDS: number, PASSES: number): Promise<[number, number]> {
  Object.assign(process.env, { FORM, COUNT, SECONDS, PASSES, PYTHONPATH: packageFile('python') });
  const recorded = (): number => {
    const store = ['--store', scratchFile()];
    runProcess(process.execPath, [BIN, 'run', SCRIPT, '--name', 'timed', ...store]);
    const { stdout } = runProcess(process.execPath, [BIN, 'show', 'timed', '--json', ...store]);
    return Number.parseFloat(JSON.parse(stdout).output);
  };
  return inTurn(3, recorded, () => Number.parseFloat(runProcess(findPython(), [SCRIPT]).stdout));
}

export default async function* pythonLoop(): AsyncGenerator<Figure> {
  for (const form of ['dict', 'list', 'array']) {
    const [recorded, bare] = await msAPass(form, 100, 0, 1000);
    const { detail } = timeRatio('', [recorded, bare]);
    yield { work: `100 variables (${form}), ms added to a pass`, measured: recorded - bare, detail };
    yield timeRatio(
      `10,000 (${form}) at 50 ms a pass, against a bare loop`,
      await msAPass(form, 10_000, 0.05, 60),
    );
  }
}
