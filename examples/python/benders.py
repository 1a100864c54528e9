"""Benders' decomposition of a plan for generating capacity, in highspy. Its cuts travel in `carry`.

The master problem chooses what to build. Each scenario then runs those plants at least cost, and its duals
give a cut: a lower bound on the cost of running any other choice. The loop ends when the bounds meet.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import highspy
import relinear as rl

DATA = {
    "building": {"base": 60.0, "middle": 32.0, "peak": 11.0},
    "running": {"base": 10.0, "middle": 48.0, "peak": 130.0},
    "shortage": 600.0,
    "demand": {"mild": 50.0, "usual": 80.0, "cold": 110.0, "bitter": 150.0},
    "chance": {"mild": 0.35, "usual": 0.4, "cold": 0.2, "bitter": 0.05},
}


class Cut(NamedTuple):
    """Running costs at least `level`, less `saving` for each unit of each plant's capacity."""

    level: float
    saving: dict[str, float]


def new_lp() -> highspy.Highs:
    lp = highspy.Highs()
    lp.silent()
    return lp


def master(cuts: list[Cut], data: dict[str, Any]) -> tuple[dict[str, float], float]:
    """The capacities that look best so far, and a lower bound on the whole cost."""
    lp = new_lp()
    built = {plant: lp.addVariable(obj=cost) for plant, cost in data["building"].items()}
    running = lp.addVariable(obj=1)
    for level, saving in cuts:
        lp.addConstr(running + sum(saving[plant] * built[plant] for plant in built) >= level)
    lp.minimize()
    return {plant: lp.val(column) for plant, column in built.items()}, lp.getObjectiveValue()


def operate(
    capacity: dict[str, float], demand: float, data: dict[str, Any]
) -> tuple[float, dict[str, float]]:
    """One scenario's running cost, and what a further unit of each plant would save."""
    lp = new_lp()
    output = {plant: lp.addVariable(obj=cost) for plant, cost in data["running"].items()}
    limits = {plant: lp.addConstr(output[plant] <= capacity[plant]) for plant in output}
    lp.addConstr(sum(output.values()) + lp.addVariable(obj=data["shortage"]) >= demand)
    lp.minimize()
    return lp.getObjectiveValue(), {plant: -lp.constrDual(row) for plant, row in limits.items()}


@rl.loop(data=DATA, sense="min")
def plan(x: Any, data: dict[str, Any], cuts: list[Cut] | None) -> rl.Pass:
    cuts = cuts or []
    capacity, bound = master(cuts, data)
    running, saving = 0.0, dict.fromkeys(capacity, 0.0)
    for scenario, chance in data["chance"].items():
        cost, duals = operate(capacity, data["demand"][scenario], data)
        running += chance * cost
        for plant in saving:
            saving[plant] += chance * duals[plant]
    total = running + sum(data["building"][plant] * size for plant, size in capacity.items())
    cut = Cut(running + sum(saving[plant] * size for plant, size in capacity.items()), saving)
    return rl.Pass(
        criteria={"gap": rl.near(bound, total, relative=True)},
        watch={"capacity": capacity, "bound": bound},
        objective=total,
        carry=[*cuts, cut],
    )


if __name__ == "__main__":
    run = plan.run()
    print(run, run.values, sep="\n")
