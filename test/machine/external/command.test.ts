import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { commandLine, scratchFolder } from '../../command-line.ts';
import { hasPython, PYTHON } from '../../python.ts';
import { available } from '../../shared-data.ts';
import { MARKET, script } from './loops.ts';

const eventually = (test) => vi.waitFor(test, { timeout: 60_000, interval: 20 });

/** One that has died may stay listed, where nothing collects orphans. */
function isRunning(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' });
  return /^\s*[^Z\s]/.test(stdout);
}

describe.skipIf(!hasPython())('relinear run loop.py', () => {
  // While there is a file named "hang", its fourth pass starts two solvers and holds the interpreter.
  const HANGS = script(`
    import ctypes, os, subprocess
    @rl.loop(initial={"p": [1.0, 2.0]}, rule="anderson", tolerance=1e-12)
    def f(x, data, count=0):
        open("passes", "a").write(str(count))
        if count == 3 and os.path.exists("hang"):
            solvers = [subprocess.Popen(["sleep", "600"], start_new_session=apart) for apart in (False, True)]
            open("ids", "w").write(" ".join(str(each) for each in [os.getpid(), *(s.pid for s in solvers), "."]))
            ctypes.PyDLL(None).sleep(600)
        a, b = x["p"]
        return rl.Pass(targets={"p": [3 / (1 + b * b), 2 / (1 + a * a) ** 0.5]}, carry=count + 1)`);

  it.skipIf(process.platform === 'win32').each(['SIGKILL', 'SIGINT'])(
    'leaves no process after %s, loses only the pass in hand, and resumes bit for bit',
    async (signal) => {
      const { json, start, path } = commandLine({ 'loop.py': HANGS, hang: '' });
      const { child, ended } = start('run', 'loop.py', '--name', 'a');
      await eventually(() => expect(readFileSync(path('ids'), 'utf8')).toMatch(/\.$/));
      const ids = readFileSync(path('ids'), 'utf8').match(/\d+/g);
      expect(ids.filter(isRunning)).toHaveLength(3);
      child.kill(signal);
      const { stdout } = await ended;
      if (signal === 'SIGINT') expect(stdout).toMatch(/It last printed:.*loop\.py", line 9 in f/s);
      await eventually(() => expect(ids.filter(isRunning)).toEqual([]));
      rmSync(path('hang'));
      const resumed = json('resume', 'a');
      expect(readFileSync(path('passes'), 'utf8')).toMatch(/^012334/);
      expect(json('run', 'loop.py')).toMatchObject({ status: 'converged', head: resumed.head });
    },
  );

  it('lets the script finish its files, and shows what it printed', () => {
    const text = `trace = open("trace", "w")\n${MARKET.replace('print(', 'trace.write("."); print(')}`;
    const { json, relinear, path } = commandLine({ 'loop.py': text });
    const { iterations } = json('run', 'loop.py', '--name', 'a');
    expect(readFileSync(path('trace'), 'utf8')).toHaveLength(iterations);
    expect(relinear('show', 'a', '--at', '0').stdout).toContain('Output\n  supply is 0.5');
  });

  it('finds paths that lead from the folder where it was started', () => {
    const text = MARKET.replace('vary', 'files=["in/n.txt"], vary').replace(
      '3.0',
      'float(open("in/n.txt").read())',
    );
    const { json, path } = commandLine({ 'scripts/loop.py': text, 'in/n.txt': '6' });
    expect(json('run', 'scripts/loop.py', '--name', 'a').values.price).toBeCloseTo(4, 5);
    for (const folder of ['scripts', 'in']) rmSync(path(folder), { recursive: true });
    expect(json('audit', 'a').verdict).toBe('passed');
  });

  it('remembers --python, gives each start a folder of its own, and runs an export only with --trust', () => {
    const text = MARKET.replace('print(', 'open("scratch", "w"); print(');
    const env = { RELINEAR_PYTHON: '', VIRTUAL_ENV: '', CONDA_PREFIX: '', PATH: scratchFolder() };
    const python = spawnSync(PYTHON, ['-c', 'import sys; print(sys.executable)'], {
      encoding: 'utf8',
    }).stdout.trim();
    const { json, relinear, path } = commandLine({ 'loop.py': text }, env);
    expect(json('run', 'loop.py').error).toMatch(/Python was not found/);
    const { optima } = json('run', 'loop.py', '--python', python, '--starts', '2', '--name', 'a');
    expect(optima).toMatchObject([{ runs: expect.arrayContaining(['a.0', 'a.1']) }]);
    expect(existsSync(path('scratch'))).toBe(false);
    expect(json('branch', 'a.1', '--set', 'income=6').values.price).toBeCloseTo(4, 5);

    const other = commandLine({}, { RELINEAR_HOME: scratchFolder() });
    writeFileSync(other.path('a.jsonl'), relinear('export', 'a.1').stdout);
    other.json('import', 'a.jsonl');
    expect(other.json('branch', 'a.1').error).toMatch(/--trust/);
    expect(other.json('audit', 'a.1', '--trust').verdict).toBe('passed');
  });
});

const hasPerl = available('Perl with JSON::PP', spawnSync('perl', ['-MJSON::PP', '-e', '']).status === 0);

describe.skipIf(!hasPerl)('a client in Perl', () => {
  const CLIENT = resolve('examples/clients/market.pl');

  it('is run, and passes the check', () => {
    const { json } = commandLine();
    expect(json('run', CLIENT, '--set', 'income=36').values.price).toBeCloseTo(3, 6);
    expect(json('check-client', CLIENT)).toMatchObject({ ok: true, checks: { length: 4 } });
  });

  it.each([
    ['protocol => 1', 'protocol => 2', 'hello', /speaks version 2 of the protocol/],
    ['targets =>', 'target =>', 'passes', /no field "target"\. Did you mean "targets"/],
    ['->canonical', '->pretty', 'hello', /more than one line/],
    ['{ supply => $supply }', '{ supply => rand }', 'repeats', /not a function of its arguments/],
    [/$/, 'sleep 600;', 'leaves', /must exit/],
  ])('fails it with %s as %s', async (right, wrong, name, message) => {
    const { checkClient } = await import('../../../analysis/check-client.ts');
    const folder = scratchFolder({ client: readFileSync(CLIENT, 'utf8').replace(right, () => wrong) });
    const checks = await checkClient(resolve(folder, 'client'));
    expect(checks.at(-1)).toEqual({ name, passed: false, message: expect.stringMatching(message) });
  });
});
