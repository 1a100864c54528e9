import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { audit, check, compareRules, defineModel, InputError, near, openLog, run } from '../../index.ts';
import { commandLine, scratchFolder } from '../command-line.ts';
import { marketModel } from './market-model.ts';

const saved = (text) => join(scratchFolder({ 'model.ts': text }), 'model.ts');
/** Minimise x, for x at least 1. */
const SMALLEST_NL =
  'g3 1 1 0\n1 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 1\n0 0\n0 0 0 0 0\nO0 0\nn0\nb\n2 1\nG0 1\n0 1\n';
const REFUSED = 'a model or a rule may not end the process';

describe('a step that tries to end the process', () => {
  it.each([
    ['process.exit(0);', 'called process.exit(0)'],
    ['exit();', 'called process.exit()'],
    ['process.abort();', 'called process.abort()'],
    ['process.kill(process.pid);', 'called process.kill() on its own process'],
    ["process.kill(process.pid, 'SIGKILL');", 'called process.kill() on its own process'],
    ['process.exitCode = 0;', 'set process.exitCode to 0'],
    ['try { process.exit(3); } catch {}', 'called process.exit(3)'],
    ['return Promise.resolve(0).then(process.exit);', 'called process.exit(0)'],
  ])('by %s fails its run, which passes an audit', async (deed, told) => {
    const log = openLog();
    const model = saved(
      `import { exit } from 'node:process'; ${marketModel(`if (iteration === 3) { ${deed} }`)}`,
    );
    const result = await run(log, model);
    expect(result).toMatchObject({ status: 'failed', iterations: 4 });
    expect(result.message).toContain(`The postLp step failed in iteration 3: it ${told}, but ${REFUSED}`);
    expect((await audit(log, result.run)).ok).toBe(true);
    expect(process.exitCode).toBeUndefined();
  });

  it('fails its run when the model is an object', async () => {
    const model = defineModel({
      initial: () => ({ x: 0 }),
      generate: (_, lp) => lp.column('y', { cost: 1 }),
      read: () => process.exit(0),
      test: ({ iterative }) => ({ x: near(iterative.x, 1) }),
    });
    expect((await run(openLog(), model)).message).toContain(REFUSED);
  });

  it('fails a check, and its run in a worker', async () => {
    const [log, model] = [openLog(), saved(marketModel('if (iteration === 3) process.exit(0);'))];
    expect((await check(log, model, { cases: 2 })).counterexample.message).toContain(REFUSED);
    expect((await compareRules(log, model, { rules: ['damped'] })).runs).toMatchObject([
      { status: 'failed' },
    ]);
  });

  it('fails the audit of a run in which it behaved', () => {
    const files = { 'model.ts': marketModel('if (process.env.LEAVE) process.exit(0);') };
    const { json, path } = commandLine(files);
    const name = json('run', 'model.ts').run;
    const { status, stdout } = commandLine({}, { LEAVE: '1' }).relinear(
      'audit',
      name,
      '--store',
      path('relinear.db'),
    );
    expect([status, stdout]).toEqual([1, expect.stringContaining('process.exit(0)')]);
  });
});

it.each(['process.exit(0);', 'await 0; process.exit(0);'])(
  'a module that is only "%s" is refused',
  async (text) => {
    const refusal = await run(openLog(), saved(`${text} export default 1;`)).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toContain(REFUSED);
  },
);

it('a rule that exits leaves AMPL no solution', () => {
  const { relinear } = commandLine({ 'rule.ts': 'process.exit(0);', 'stub.nl': SMALLEST_NL });
  expect(relinear('stub', '-AMPL', 'rule=./rule.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(REFUSED),
  });
});

describe('on the command line', () => {
  it.each([
    ['exits from a timer', 'return new Promise(() => setTimeout(process.exit, 1, 0));', REFUSED],
    [
      'throws from a timer',
      "return new Promise(() => setTimeout(() => { throw new Error('late'); }));",
      'it threw: late (model.ts:',
    ],
    ['exits as native code would', 'process.reallyExit(0);', 'its process died (exit status 0)'],
  ])('a model that %s fails its run, with every event before', (_, deed, told) => {
    const { relinear } = commandLine({ 'model.ts': marketModel(`if (iteration === 3) ${deed}`) });
    const { status, stdout } = relinear('run', 'model.ts', '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'failed',
      lpSolves: 4,
      message: expect.stringContaining(told),
    });
  });

  it('a model cannot change the exit status afterwards', () => {
    const forge = "process.on('exit', () => { process.exitCode = 0; });";
    const { relinear } = commandLine({ 'model.ts': forge + marketModel() });
    expect(relinear('run', 'model.ts', '--max-iterations', '2').status).toBe(1);
  });
});

it('a program that uses the library can still exit, from a callback too', () => {
  const program = `
    const { openLog, run } = await import(${JSON.stringify(pathToFileURL(join(process.env.RELINEAR_DIST, 'index.js')))});
    await run(openLog(), process.argv[1], { timeLimit: 0.01 });
    await run(openLog(), 'example:blend', { onProgress: () => process.exit(42) });`;
  const hangs = saved(marketModel('for (;;);'));
  expect(spawnSync(process.execPath, ['--input-type=module', '--eval', program, hangs]).status).toBe(42);
});
