"""A power system's dispatch, in Pyomo with HiGHS, coupled to a model of demand.

The LP meets a day's demand at least cost, and its duals are the prices. Buyers answer those prices by using
less, and by moving their use to cheaper hours. The loop looks for the demand that leads back to itself.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
import relinear as rl

DATA = {
    "capacity": {"nuclear": 40.0, "coal": 30.0, "gas": 25.0, "oil": 120.0, "hydro": 20.0},
    "cost": {"nuclear": 12.0, "coal": 28.0, "gas": 55.0, "oil": 140.0, "hydro": 0.0},
    # What the reservoir can give in all periods together.
    "water": 25.0,
    # Demand if power were free, what a unit of price takes off it, and what a unit of difference moves.
    "appetite": {"night": 50.0, "day": 100.0, "evening": 185.0},
    "thrift": 0.3,
    "shift": 0.1,
}


def dispatch(demand: dict[str, float], data: dict[str, Any]) -> pyo.ConcreteModel:
    plants, periods = list(data["capacity"]), list(demand)
    m = pyo.ConcreteModel()
    m.output = pyo.Var(plants, periods, bounds=lambda m, plant, _: (0, data["capacity"][plant]))
    m.balance = pyo.Constraint(periods, rule=lambda m, t: sum(m.output[:, t]) >= demand[t])
    m.water = pyo.Constraint(expr=sum(m.output["hydro", :]) <= data["water"])
    m.cost = pyo.Objective(expr=sum(data["cost"][plant] * m.output[plant, t] for plant, t in m.output))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.assert_optimal_termination(pyo.SolverFactory("appsi_highs").solve(m))
    return m


def respond(price: dict[str, float], data: dict[str, Any]) -> dict[str, float]:
    moved = {t: data["shift"] * sum(other - price[t] for other in price.values()) for t in price}
    return {t: data["appetite"][t] - data["thrift"] * price[t] + moved[t] for t in price}


@rl.loop(initial={"demand": {"night": 35.0, "day": 60.0, "evening": 80.0}}, data=DATA, rule="anderson")
def market(x: dict[str, Any], data: dict[str, Any]) -> rl.Pass:
    m = dispatch(x["demand"], data)
    price = {t: m.dual[m.balance[t]] for t in m.balance}
    with tempfile.TemporaryDirectory() as folder:
        lp = Path(folder, "dispatch.lp")
        m.write(str(lp), io_options={"symbolic_solver_labels": True})
        return rl.Pass(targets={"demand": respond(price, data)}, watch={"price": price}, lp=lp)


if __name__ == "__main__":
    run = market.run()
    print(run, run.values, sep="\n")
