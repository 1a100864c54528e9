import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { audit, branch, openLog, run, runs, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../command-line.ts';
import { hasPython, PYTHON } from '../../python.ts';
import { MARKET, runLoop, script } from './loops.ts';

/** Its second pass, at a price of 2, ends in this statement. */
const failing = (statement) =>
  script(`
    import os, sys, time
    @rl.loop(initial={"price": {"peak": 1.0}}, rule="damped:factor=1")
    def market(x, data):
        if x["price"]["peak"] == 1:
            return rl.Pass(targets={"price": {"peak": 2}})
        print("last words")
        ${statement}`);

describe.skipIf(!hasPython())('a pass that fails', () => {
  it("has the user's traceback and its inputs, and reads the same in any folder", async () => {
    const files = {
      'lib/__init__.py': '',
      'lib/curve.py': 'def at(p):\n    raise ValueError(f"no {object()} in {__file__}")\n',
    };
    const text = failing('from lib import curve; curve.at(2)');
    const [first, second] = await Promise.all([runLoop(text, {}, files), runLoop(text, {}, files)]);
    expect(first.result.message.split('\n')).toEqual([
      'The pass failed in iteration 1: ValueError: no <object object> in lib/curve.py',
      'Traceback (most recent call last):',
      '  File "loop.py", line 8, in market',
      '    from lib import curve; curve.at(2)',
      '  File "lib/curve.py", line 2, in at',
      '    raise ValueError(f"no {object()} in {__file__}")',
      'The pass was given price[peak] = 2.',
    ]);
    expect(second.result.head).toBe(first.result.head);
    expect((await audit(first.log, 'a')).verdict).toBe('passed');
  });

  it.each([
    ['sys.exit(3)', /it called sys\.exit\(3\)/],
    ['os._exit(4)', /its process exited with status 4/],
    ['os.kill(os.getpid(), 9)', /ended by SIGKILL\. It may have run out of memory/],
    ['import absent_solver', /No module named 'absent_solver'\nInstall absent_solver, .* --python PATH/],
    ['return rl.Pass(targets={"price": {"peak": float("nan")}})', /the target of price\[peak\] is NaN/],
    ['return rl.Pass(targets={"price": {"peak": None}})', /In "targets": price\[peak\] is None/],
    ['return rl.Pass(targets={"price": {}})', /no value for the iterative variable price\[peak\]/],
    ['return rl.Pass(targets={**x, "prize": 1})', /gives prize, which is not an iterative variable/],
    ['return rl.Pass(watch={"a": 1})', /nothing to test/],
    ['return rl.Pass(targets=x, carry=1)', /returns a carry, so it must take one/],
    ['return rl.Pass(criteria={"ok": [False, 0.0]})', /ok has both numbers and True or False/],
    ['return rl.Pass(criteria={"all": [rl.near(1, 2)]})', /one criterion holds others/],
    ['return x', /market returned a dict\. Return rl\.Pass/],
  ])('says so after %s', async (statement, message) => {
    const { log, result } = await runLoop(failing(statement));
    expect(result).toMatchObject({ status: 'failed', message: expect.stringMatching(message) });
    expect(result.message).toMatch(/^The pass failed in iteration 1: .*given price\[peak\] = 2\.$/s);
    expect(show(log, 'a').output).toBe('last words\n');
  });

  it('shows where it hung', async () => {
    const { log, result } = await runLoop(failing('time.sleep(600)'), { timeLimit: 2 });
    expect(result).toMatchObject({
      status: 'time-limit',
      message: expect.stringMatching(/^The pass was still/),
    });
    expect(show(log, 'a').output).toMatch(/^last words\n.*loop\.py", line 8 in market/s);
  });

  it('costs no pass when the rule turns out not to fit', async () => {
    const { log, result } = await runLoop(
      script(`
        @rl.loop(initial={"p": 1})
        def f(x, data):
            print("pass")
            return rl.Pass(**{"residuals": {"p": 2 - x["p"]}})`),
    );
    expect(result.message).toMatch(/the rule damped cannot drive this model/);
    expect(await branch(log, 'a', { rule: 'secant' })).toMatchObject({
      status: 'converged',
      values: { p: 2 },
    });
  });
});

describe.skipIf(!hasPython())('a script', () => {
  const TWO = `${MARKET}\n@rl.loop(initial={"q": 1})\ndef other(x):\n    return rl.Pass(targets=x)\n`;
  const indented = MARKET.replaceAll('\n', '\n    ');

  it.each([
    ['no loop', 'x = 1', /^loop\.py: it has no loop/],
    [
      'no brackets after rl.loop',
      'import relinear as rl\n@rl.loop\ndef f(x): pass',
      /rl\.loop needs brackets, .*@rl\.loop\(initial=.*loop\.py", line 2/s,
    ],
    ['several loops', TWO, /Name one: loop\.py:market, loop\.py:other/],
    ['a slip of syntax', 'def f(:\n', /line 1.*SyntaxError/s],
    [
      'a missing package',
      'print("so far")\nimport absent.solver',
      /Install absent, .*line 2.*It printed:\nso far/s,
    ],
    [
      'arguments of its own',
      'import argparse as a\np = a.ArgumentParser()\np.add_argument("x")\np.parse_args()',
      /sys\.exit\(2\)/,
    ],
    ['a missing file', MARKET.replace('vary', 'files=["no.csv"], vary'), /"files" names no\.csv/],
    ['misspelt bounds', MARKET.replace('vary', 'bounds={"prize": (0, 1)}, vary'), /Did you mean "price"/],
    ['text for a variable', MARKET.replace('1.0', '"1"'), /In "initial": price is '1'/],
  ])('with %s is refused, and nothing is recorded', async (_, text, message) => {
    const log = openLog();
    await expect(run(log, join(scratchFolder({ 'loop.py': text }), 'loop.py'))).rejects.toThrow(message);
    expect(runs(log)).toEqual([]);
  });

  it.each([
    ['a guarded main block', `${MARKET}\nif __name__ == "__main__":\n    raise RuntimeError`, ''],
    ['an unguarded one', `${MARKET}\nmarket({"price": 9}, market.data)\nraise SystemExit`, ''],
    ['its loop in the main block', `if __name__ == "__main__":\n    ${indented}`, ''],
    ['its loop in main()', `def main():\n    ${indented}\nif __name__ == "__main__":\n    main()`, ''],
    ['several loops, and one named', TWO, ':market'],
  ])('with %s runs', async (_, text, suffix) => {
    const result = await run(openLog(), join(scratchFolder({ 'loop.py': text }), `loop.py${suffix}`));
    expect(result.values.price).toBeCloseTo(2, 5);
  });

  it('needs Python 3.9, and says so even if the interpreter cannot read the module', async () => {
    const old = 'if [ "$1" = --version ]; then echo Python 2.7.18; else echo SyntaxError; fi >&2';
    const python = join(scratchFolder({ python: `#!/bin/sh\n${old}\n` }), 'python');
    chmodSync(python, 0o755);
    await expect(runLoop(MARKET, { python })).rejects.toThrow(/needs Python 3\.9 or later, and .* is 2\.7\./);
  });

  it('cannot import the module in an older Python', () => {
    const code = 'import sys; sys.version_info = (3, 8, 0); import relinear';
    const { stderr } = spawnSync(PYTHON, ['-B', '-c', code], { cwd: 'python', encoding: 'utf8' });
    expect(stderr).toContain('Relinear needs Python 3.9 or later, and this is 3.8.');
  });

  it('needs a Python that is there', async () => {
    await expect(runLoop(MARKET, { python: 'no/python' })).rejects.toThrow(/no Python at "no\/python"/);
  });
});
