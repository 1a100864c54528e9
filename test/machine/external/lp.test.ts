import { readFileSync } from 'node:fs';
import { audit, branch, diagnose, exportLp, fix, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { hasPython } from '../../python.ts';
import { runLoop, script } from './loops.ts';

const BY_HAND = readFileSync('test/fixtures/shifting-peak.py', 'utf8');
const withoutItsLoop = BY_HAND.slice(0, BY_HAND.indexOf("if __name__=='__main__'"));

describe.skipIf(!hasPython('highspy', 'numpy'))('a hand-written loop around HiGHS', () => {
  const ADDED = [
    'import relinear as rl',
    "@rl.loop(initial={'demand':D0},tolerance=1e-4,relative=True,rule='damped:factor=1',max_iterations=12)",
    'def market(x,data):',
    "    h,p=solve_lp(x['demand']); h.writeModel('pass.mps')",
    "    return rl.Pass(targets={'demand':macro(p)},watch={'price':p},lp='pass.mps')",
  ];

  it('comes in with five lines, takes the same steps, and is diagnosed from its own LP', async () => {
    expect(ADDED).toHaveLength(5);
    const { log, result } = await runLoop(withoutItsLoop + ADDED.join('\n'));
    expect(result).toMatchObject({ status: 'iteration-limit', lpSolves: 12, notices: [] });
    // What the script prints by itself.
    const peaks = [0, 1, 2, 3].map((at) => show(log, 'a', { at }).values.demand.winter_peak.toFixed(2));
    expect(peaks).toEqual(['100.00', '80.02', '138.18', '80.02']);
    expect(exportLp(log, 'a', { at: 0 })).toMatch(/balance.winter_peak.\s+100\b/);
    const { findings } = await diagnose(log, 'a');
    expect(findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['cycle', 'basis-flip']));
    expect((await audit(log, 'a')).verdict).toBe('passed');
  });
});

describe.skipIf(!hasPython())("a loop's LP", () => {
  const loop = (write) =>
    script(`
      @rl.loop(initial={"need": 8}, rule="damped:factor=1")
      def f(x, data):
          ${write}
          return rl.Pass(targets={"need": 3}, lp="a.lp")`);

  it('gives the objective, and does not end the run if it has no optimum', async () => {
    const text = "Minimize\\n cost: 2 y\\nSubject To\\n need: y >= {x['need']}\\nBounds\\n y <= 5\\nEnd\\n";
    const { log, result } = await runLoop(loop(`open("a.lp", "w").write(f"${text}")`));
    expect(result).toMatchObject({ status: 'converged', objective: 6, iterations: 2 });
    expect(await branch(log, 'a', { at: 0, solver: 'jslp' })).toMatchObject({
      status: 'converged',
      objective: 6,
    });
    expect((await audit(log, 'a')).verdict).toBe('passed');
  });

  it('may be in a folder that goes as the pass returns', async () => {
    const { result } = await runLoop(
      script(`
        import pathlib, tempfile
        @rl.loop(initial=1)
        def f(x):
            with tempfile.TemporaryDirectory() as folder:
                file = pathlib.Path(folder, "a.lp")
                file.write_text("Minimize\\n cost: 2 y\\nSubject To\\n need: y >= 4\\nEnd\\n")
                return rl.Pass(targets=x, lp=file)`),
    );
    expect(result).toMatchObject({ status: 'converged', objective: 8, notices: [] });
  });

  it('costs no pass if it cannot be read', async () => {
    const { result } = await runLoop(loop('pass'));
    expect(result).toMatchObject({
      status: 'converged',
      notices: ['The LP of iteration 1 was not recorded. a.lp: there is no such file.'],
    });
  });
});

it.skipIf(!hasPython())('a loop that swings is fixed', async () => {
  const { log } = await runLoop(
    script(`
      @rl.loop(initial={"p": [1, 5]}, rule="damped:factor=1", max_iterations=12)
      def f(x, data):
          return rl.Pass(targets={"p": [4 - x["p"][0], 6 - x["p"][1]]})`),
  );
  const { fixed } = await fix(log, 'a');
  expect(show(log, fixed).values.p).toEqual([2, 3]);
});
