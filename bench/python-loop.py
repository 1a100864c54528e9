"""A loop that never converges, for python-loop.ts. Its last pass prints the milliseconds a pass."""

import os
import time
from typing import Any

import relinear as rl

COUNT, SECONDS, PASSES = (float(os.environ[name]) for name in ("COUNT", "SECONDS", "PASSES"))
FORM = os.environ["FORM"]
began: list[float] = []


def first_guess() -> Any:
    values = [1 + i / COUNT for i in range(int(COUNT))]
    if FORM == "array":
        return __import__("numpy").array(values)
    return values if FORM == "list" else {(f"plant{i // 20}", 2030 + i % 20): v for i, v in enumerate(values)}


def target(value: Any) -> Any:
    return value * 1.0001 + 0.1


@rl.loop(initial={"flow": first_guess()}, rule="damped:factor=0.5", max_iterations=int(PASSES))
def drift(x: Any, data: Any) -> rl.Pass:
    began.append(time.perf_counter())
    flow = x["flow"]
    if FORM == "array":
        targets = target(flow)
    else:
        targets = [target(v) for v in flow] if FORM == "list" else {k: target(v) for k, v in flow.items()}
    while time.perf_counter() - began[-1] < SECONDS:
        pass
    if len(began) == PASSES:
        print(1000 * (began[-1] - began[0]) / (PASSES - 1))
    return rl.Pass(targets={"flow": targets})


if __name__ == "__main__":
    # The least that a loop could do between passes: no test, and no damping.
    point = drift.initial
    for _ in range(int(PASSES)):
        point = drift(point, {}).targets
