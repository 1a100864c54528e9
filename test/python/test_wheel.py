import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]

SCRIPT = """
import relinear as rl

@rl.loop(initial={"price": 1.0})
def market(x: dict[str, float], data: object) -> rl.Pass:
    return rl.Pass(targets={"price": 3 - x["price"] / 2})

run: rl.Run = market.run(rule="anderson", tolerance=1e-9).branch(at=0, rule="secant")
print(run.status.upper(), round(run.values["price"], 6), run.audit().ok)
"""


def test_the_wheel_installs_runs_and_has_types(command):
    def python(*words):
        environment = {**os.environ, "PYTHONPATH": os.path.abspath("site")}
        return subprocess.run([sys.executable, *words], env=environment, capture_output=True, text=True)

    shutil.copytree(ROOT / "python", "source")
    offline = ["--no-index", "--no-build-isolation", "--no-cache-dir"]
    assert python("-m", "pip", "wheel", *offline, "./source").returncode == 0
    [wheel] = Path().glob("*.whl")
    assert f'"version": "{wheel.name.split("-")[1]}"' in (ROOT / "package.json").read_text()
    assert python("-m", "pip", "install", *offline, "--target", "site", wheel).returncode == 0
    shutil.rmtree("source")

    Path("good.py").write_text(SCRIPT)
    Path("bad.py").write_text(SCRIPT + 'market.run(max_iterations="9")\nrun.statu\n')
    assert python("good.py").stdout == "CONVERGED 2.0 True\n"
    assert Path("site/relinear/py.typed").exists()
    faults = python("-m", "mypy", "--strict", "--no-error-summary", "good.py", "bad.py").stdout.splitlines()
    assert [line.split(": ")[0] for line in faults] == ["bad.py:10", "bad.py:11"], faults
