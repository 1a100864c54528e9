import { join } from 'node:path';
import { audit, branch, diagnose, show } from 'relinear';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../command-line.ts';
import { hasPython } from '../../python.ts';
import { runLoop, script } from './loops.ts';

const converged = { status: 'converged', message: null };

describe.skipIf(!hasPython())('values in plain Python', () => {
  it('come back in the shape given, under names that can be typed', async () => {
    const { result } = await runLoop(
      script(`
        from collections import namedtuple
        Pair = namedtuple("Pair", "low high")
        FIRST = {"a": 1, "list": [1, 2], "tuple": (1, (2, 3)), "gen": {("coal", 2030): 1, ("gas", 2020): 2},
                 "year": {2040: 1, 2020: 2}, "pair": Pair(1, 2), "big": {(k, "x"): k for k in range(40, 0, -1)}}

        @rl.loop(initial=FIRST, rule="damped:factor=1")
        def copy(x, data):
            assert type(x["a"]) is float and type(x["list"]) is list and type(x["tuple"][1]) is tuple
            assert type(x["pair"]) is Pair and list(x["year"]) == [2040, 2020]
            assert list(x["gen"]) == list(FIRST["gen"]) and list(x["big"]) == list(FIRST["big"])
            backwards = dict(reversed(list(x["big"].items())))
            return rl.Pass(targets={**x, "a": x["gen"]["coal", 2030] + x["year"][2020] + x["big"][7, "x"], "big": backwards})`),
      { set: { 'gen[coal,2030]': 100, 'year[2020]': 20, 'big[7,x]': 3 } },
    );
    expect(result).toMatchObject({ ...converged, iterations: 2 });
    expect(result.values).toMatchObject({ a: 123, tuple: [1, [2, 3]], big: { '7,x': 3, '8,x': 8 } });
  });

  it.each([
    ['a number', '1', '4.0', { x: 4 }],
    ['a list', '[1, 2]', '[4, 5]', { x: [4, 5] }],
    ['a dict with tuple keys', '{(1, 2): 0}', '{(1, 2): 4}', { x: { '1,2': 4 } }],
    ['many variables', '{f"v{k}": 0 for k in range(30)}', '{f"v{k}": k for k in range(30)}', { v29: 29 }],
  ])('x may be %s', async (_, initial, target, values) => {
    const { result } = await runLoop(
      script(`
        @rl.loop(initial=${initial}, rule="damped:factor=1")
        def f(x):
            assert type(x) is type(${target})
            return rl.Pass(targets=${target})`),
    );
    expect(result).toMatchObject({ ...converged, values });
  });

  it('data keep their types when they are set or read from a file, and no pass can spoil them', async () => {
    const table = join(scratchFolder({ 'cost.csv': 'year,cost\n2020,5\n2050,7\n' }), 'cost.csv');
    const { result } = await runLoop(
      script(`
        from dataclasses import dataclass
        @dataclass(frozen=True)
        class Plant:
            units: int
            fuel: str
        DATA = {"n": 2, "cost": {2050: 1.5, 2020: 1}, "plant": Plant(1, "gas"), "solver": len, "none": None, "on": True,
                "seed": 2**63 + 1, "seen": [0]}

        @rl.loop(initial={"p": 0}, data=DATA, rule="damped:factor=1")
        def f(x, data):
            assert data["solver"] is len and data["none"] is None and data["seed"] == 2**63 + 1
            assert data["plant"] == Plant(4, "oil") and data["on"] is False and data["seen"] == [0]
            data["seen"].append(1)
            return rl.Pass(targets={"p": len(range(data["n"])) * data["cost"][2050]})`),
      { data: table, set: { n: 3, 'plant[units]': 4, 'plant[fuel]': 'oil', on: false } },
    );
    expect(result).toMatchObject({ ...converged, values: { p: 21 } });
  });

  it('a carry comes back exactly, from the log too', async () => {
    const { log, result } = await runLoop(
      script(`
        import collections as c, dataclasses, datetime, enum
        Cut = c.namedtuple("Cut", "slope level")
        Side = enum.Enum("Side", "UP DOWN")
        @dataclasses.dataclass
        class Best:
            value: float
        def kept():
            return [1, 1.0, -0.0, 2**70, float("inf"), "a", None, True, (1, (2,)), {(1, "a"): 2, 3: 4}, {"$": 1},
                    {"2": 1, "1": 2}, {1, 2}, Cut(1, 2.0), Best(3), Side.UP, c.defaultdict(list, a=[1]),
                    c.deque([1], 3), datetime.date(2030, 1, 2)]

        @rl.loop()
        def f(x, data, carry):
            cuts, odd = carry or ([], kept())
            assert repr(odd) == repr(kept())
            cuts.append(len(cuts))
            return rl.Pass(criteria={"enough": len(cuts) >= 4}, carry=(cuts, odd), watch={"cuts": len(cuts)})`),
    );
    expect(result).toMatchObject({ ...converged, iterations: 4 });
    expect(show(log, 'a', { at: 1 }).carry).toContain('[0,1]');
    expect(await branch(log, 'a', { at: 1 })).toMatchObject({ ...converged, iterations: 4 });
    expect((await audit(log, 'a')).verdict).toBe('passed');
  });

  it('a loop has stalled only when its carry stands still too', async () => {
    const { result } = await runLoop(
      script(`
        @rl.loop(initial={"p": 1})
        def f(x, data, count=0):
            return rl.Pass(targets=x, criteria={"never": False}, carry=min(count + 1, 5))`),
    );
    expect(result).toMatchObject({ status: 'stalled', iterations: 6 });
  });

  it('criteria replace the default test, and a bound may be infinite at first', async () => {
    const { log, result } = await runLoop(
      script(`
        @rl.loop(initial={"p": 0}, tolerance=0.3)
        def f(x, data):
            upper = 1 if x["p"] > 0 else float("inf")
            criteria = {"gap": upper - x["p"], "floor": rl.at_least(x["p"], 0.9, tolerance=0.03), "cap": rl.at_most([1, 2], 2)}
            return rl.Pass(targets={"p": 1}, criteria=criteria, objective=upper, watch={"upper": upper, "status": "fine", "no": None})`),
    );
    expect(result).toMatchObject({ ...converged, objective: 1, values: { p: 0.875 } });
    expect(show(log, 'a', { at: 0 })).toMatchObject({
      criteria: { gap: { distance: Infinity, tolerance: 0.3 } },
      objective: null,
      output: 'status: fine\n',
    });
  });

  it.each(['[x["p"] > 1, x["p"] > 2]', '{"a": x["p"] > 1, "b": {"c": x["p"] > 2}}'])(
    'the flags %s pass when all are true',
    async (flags) => {
      const { result } = await runLoop(
        script(`
          @rl.loop(initial={"p": 0}, rule="damped:factor=1")
          def f(x):
              return rl.Pass(targets={"p": x["p"] + 1}, criteria={"done": ${flags}})`),
      );
      expect(result).toMatchObject({ ...converged, values: { p: 3 } });
    },
  );

  it('each pass gets its own copy of every container in the data', async () => {
    const { result } = await runLoop(
      script(`
        from dataclasses import dataclass
        @dataclass
        class Site:
            units: list
        @rl.loop(initial={"p": 0}, data={"open": {1}, "pair": ([1], 2), "site": Site([1])}, rule="damped:factor=1")
        def f(x, data):
            data["open"].add(x["p"] + 2)
            data["pair"][0].append(1)
            data["site"].units.append(1)
            return rl.Pass(targets={"p": 1}, watch={"sizes": [len(data["open"]), len(data["pair"][0]), len(data["site"].units)]})`),
    );
    expect(result).toMatchObject({ ...converged, iterations: 2, values: { sizes: [2, 2, 2] } });
  });

  it('a watched list of text is kept with the output', async () => {
    const { log, result } = await runLoop(
      script(`
        @rl.loop(initial={"p": 0})
        def f(x):
            return rl.Pass(targets=x, watch={"running": ["coal", "gas"]})`),
    );
    expect(result).toMatchObject(converged);
    expect(show(log, 'a').output).toBe("running: ['coal', 'gas']\n");
  });

  it.each([
    ['cuts + [x["p"]]', 'oscillation', /repeat exactly every 2 iterations\. The carry still changes/],
    ['[x["p"]]', 'cycle', /more iterations cannot help/],
  ])('a point that recurs with the carry %s is an instance of %s', async (carry, kind, message) => {
    const { log } = await runLoop(
      script(`
        @rl.loop(initial={"p": 1}, rule="damped:factor=1", max_iterations=12)
        def f(x, data, cuts=[]):
            return rl.Pass(targets={"p": 4 / x["p"]}, carry=${carry})`),
    );
    const { findings } = await diagnose(log, 'a');
    expect(findings).toMatchObject([{ kind, message: expect.stringMatching(message) }]);
  });

  it('residuals get a rule that needs no targets', async () => {
    const { result } = await runLoop(
      script(`
        @rl.loop(initial={"p": 1}, tolerance=1e-10)
        def f(x, data):
            return rl.Pass(residuals={"p": 2 - x["p"] ** 2})`),
    );
    expect(result).toMatchObject({ ...converged, rule: expect.stringMatching(/^secant/), solver: 'none' });
    expect(result.values.p).toBeCloseTo(Math.SQRT2, 9);
  });

  it('bounds hold, however they are written', async () => {
    const { result } = await runLoop(
      script(`
        @rl.loop(initial={"a": 1, "b": [1, 1], "c": {(1, 2): 1, (3, 4): 1}, "d": [1, 1]}, rule="damped:factor=1",
                 bounds={"a": (None, 2), "b": (0, [3, 4]), "c": {(1, 2): (0, 5)}, "d[1]": (0, 6)})
        def f(x, data):
            return rl.Pass(targets={"a": 9, "b": [9, 9], "c": {(1, 2): 9, (3, 4): 9}, "d": [9, 9]})`),
    );
    expect(result.status).toBe('stalled');
    expect(result.values).toEqual({ a: 2, b: [3, 4], c: { '1,2': 5, '3,4': 9 }, d: [9, 6] });
  });
});

describe.skipIf(!hasPython('numpy', 'pandas'))('NumPy and pandas', () => {
  it('a frame with numbered rows takes as many as a data file has', async () => {
    const table = join(scratchFolder({ 'plants.csv': 'fuel,units\ngas,1\noil,2\ncoal,4\n' }), 'plants.csv');
    const { result } = await runLoop(
      script(`
        import pandas as pd
        @rl.loop(initial=0, data={"plants": pd.DataFrame({"fuel": ["gas"], "units": [1]})}, rule="damped:factor=1")
        def f(x, data):
            assert data["plants"].units.dtype == int
            return rl.Pass(targets=data["plants"].query("fuel != 'oil'").units.sum())`),
      { data: table },
    );
    expect(result).toMatchObject({ ...converged, values: { x: 5 } });
  });

  it('arrays, scalars, Series and frames come back as they were given', async () => {
    const { log, result } = await runLoop(
      script(`
        import numpy as np, pandas as pd
        hours = pd.date_range("2030-01-01", periods=30, freq="h", name="hour")
        pairs = pd.MultiIndex.from_tuples([("n", 2), ("s", 1)], names=["zone", "k"])
        FIRST = {"cube": np.ones((2, 3, 30), int), "one": np.float32(1), "zero": np.array(1.0),
                 "load": pd.Series(1.0, hours, name="MW"), "zone": pd.Series([1, 2], pairs),
                 "frame": pd.DataFrame({"a": [1.0, 2.0], "b": [3.0, 4.0]}, index=[2030, 2020])}
        plants = pd.DataFrame({"units": [1, 2], "fuel": ["gas", "oil"], "cost": [1.5, np.nan]}, index=["p", "q"])
        def kept():
            return [np.arange(6, dtype="int32").reshape(2, 3), np.float64(2), FIRST["load"].head(2).rename(None), FIRST["zone"], plants]

        @rl.loop(initial=FIRST, data={"plants": plants, "n": np.array([1, 2])}, rule="damped:factor=1")
        def f(x, data, carry):
            assert x["cube"].shape == (2, 3, 30) and x["cube"].dtype == float and x["zero"].shape == ()
            assert isinstance(x["one"], np.floating) and x["load"].name == "MW"
            for name in ("load", "zone", "frame"):
                pd.testing.assert_index_equal(x[name].index, FIRST[name].index)
            assert data["plants"].dtypes.equals(plants.dtypes) and data["n"].dtype == int
            if carry:
                assert repr(carry[:2]) == repr(kept()[:2]) and all(a.equals(b) for a, b in zip(carry[2:], kept()[2:]))
            total = x["cube"][1, 2, 29] + x["load"].iloc[1] + x["zone"]["s", 1] + x["frame"].loc[2020, "b"]
            targets = {**x, "one": total * data["plants"].units["q"] * data["n"][0], "zone": x["zone"].to_numpy(),
                       "load": x["load"][::-1]}
            return rl.Pass(targets=targets, carry=kept(), criteria={"one": np.bool_(x["one"] == targets["one"])})`),
      {
        set: {
          ...{
            'cube[1][2][29]': 1000,
            'load[2030-01-01T01:00:00]': 200,
            'zone[s,1]': 30,
            'frame[2020][b]': 4,
          },
          ...{ 'plants[q][units]': 5, 'n[0]': 2 },
        },
      },
    );
    expect(result).toMatchObject({ ...converged, values: { one: 12340 } });
    expect(show(log, 'a').values.load['2030-01-01T01:00:00']).toBe(200);
  });

  it.each([
    ['np.ma.log(np.arange(30.0) - 1)', /the target of p\[0\] is NaN/],
    ['[1] * 29 + [np.ma.masked]', /the target of p\[29\] is NaN/],
    ['[np.complex64(2j)] * 30', /p\[0\] is a complex64, where a number is needed/],
  ])('are no targets if they are %s', async (target, message) => {
    const { result } = await runLoop(
      script(`
        import numpy as np
        @rl.loop(initial={"p": np.ones(30)})
        def f(x):
            return rl.Pass(targets={"p": ${target}})`),
    );
    expect(result).toMatchObject({ status: 'failed', message: expect.stringMatching(message) });
  });

  it('as data with gaps stay as the script made them', async () => {
    const { result } = await runLoop(
      script(`
        import numpy as np
        @rl.loop(initial={"p": 0}, data={"load": np.ma.masked_invalid([1, np.nan, 3]), "n": 1}, rule="damped:factor=1")
        def f(x, data):
            return rl.Pass(targets={"p": data["load"].mean() * data["n"]})`),
      { set: { n: 2 } },
    );
    expect(result).toMatchObject({ ...converged, values: { p: 4 } });
  });

  it('as flags pass when all are true', async () => {
    const { log, result } = await runLoop(
      script(`
        import numpy as np, pandas as pd
        @rl.loop(initial={"p": 0}, rule="damped:factor=1")
        def f(x):
            flags = x["p"] > np.arange(30) / 10
            criteria = {"array": flags, "series": pd.Series(flags), "frame": pd.DataFrame({"a": flags}),
                        "objects": flags.astype(object), "bare": np.array(flags.all())}
            return rl.Pass(targets={"p": x["p"] + 1}, criteria=criteria)`),
    );
    expect(result).toMatchObject({ ...converged, values: { p: 3 } });
    expect(Object.values(show(log, 'a', { at: 0 }).criteria).filter(({ passed }) => passed)).toEqual([]);
  });
});
