"""Each example against the same problem stated whole, with none of the example's code."""

import runpy
import subprocess
import sys
from pathlib import Path

import highspy
import nbclient
import nbformat
import numpy as np
import pyomo.environ as pyo
import relinear as rl
from pytest import approx

EXAMPLES = Path(__file__).parents[2] / "examples" / "python"


def welfare_optimum(data):
    """The equilibrium maximises what power is worth to buyers, less its cost. That is one QP."""
    periods, count = list(data["appetite"]), len(data["appetite"])
    slopes = (data["thrift"] + count * data["shift"]) * np.eye(count) - data["shift"]
    worth = np.linalg.inv(slopes)
    m = pyo.ConcreteModel()
    m.use = pyo.Var(periods)
    m.make = pyo.Var(list(data["cost"]), periods, bounds=lambda m, plant, t: (0, data["capacity"][plant]))
    m.meet = pyo.Constraint(periods, rule=lambda m, t: sum(m.make[:, t]) == m.use[t])
    m.water = pyo.Constraint(expr=sum(m.make["hydro", :]) <= data["water"])
    forgone = [data["appetite"][t] - m.use[t] for t in periods]
    loss = sum(worth[i, j] / 2 * forgone[i] * forgone[j] for i, j in np.ndindex(count, count))
    m.total = pyo.Objective(expr=loss + sum(data["cost"][plant] * m.make[plant, t] for plant, t in m.make))
    pyo.assert_optimal_termination(pyo.SolverFactory("highs").solve(m))
    return {t: m.use[t].value for t in periods}


def test_dispatch_finds_the_welfare_optimum_and_records_its_lp(command):
    example = runpy.run_path(str(EXAMPLES / "dispatch.py"))
    run = example["market"].run()
    assert run.status == "converged"
    assert run.values["demand"] == approx(welfare_optimum(example["DATA"]), abs=1e-3)
    assert "output(hydro_evening)" in command("lp", run.name)["mps"]
    assert command("audit", run.name)["verdict"] == "passed"


def extensive_form(data):
    lp = highspy.Highs()
    lp.silent()
    built = {plant: lp.addVariable(obj=cost) for plant, cost in data["building"].items()}
    for scenario, chance in data["chance"].items():
        supply = lp.addVariable(obj=chance * data["shortage"])
        for plant, cost in data["running"].items():
            output = lp.addVariable(obj=chance * cost)
            lp.addConstr(output <= built[plant])
            supply = supply + output
        lp.addConstr(supply == data["demand"][scenario])
    lp.minimize()
    return lp.getObjectiveValue(), {plant: lp.val(column) for plant, column in built.items()}


def test_benders_finds_the_optimum_of_the_extensive_form(command):
    cost, capacity = extensive_form(runpy.run_path(str(EXAMPLES / "benders.py"))["DATA"])
    subprocess.run([sys.executable, EXAMPLES / "benders.py"], check=True)
    # In a new process, which has only the log's cuts.
    run = command("branch", "benders-1", "--at", "3")
    assert run["iterations"] == rl.load("benders-1").iterations
    assert (run["status"], run["objective"]) == ("converged", approx(cost))
    assert run["values"]["capacity"] == approx(capacity)


def test_the_notebook_runs_in_a_real_kernel():
    notebook = nbformat.read(EXAMPLES / "market.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell('better.values["price"].round(4).to_dict()'))
    nbclient.execute(notebook)
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "cycle, from iteration" in shown[0]["text/html"] and "<svg" in shown[0]["text/html"]
    assert "bit for bit" in shown[-3]["text/plain"] and "FAILED" not in shown[-3]["text/plain"]
    assert shown[-1]["text/plain"] == "{'wheat': 15.0, 'barley': 10.0}"
