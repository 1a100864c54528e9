"""The versions of the packages that a script uses."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path

_MODELLING_PACKAGES = {"pyomo", "pulp", "cvxpy", "linopy", "mip", "pypsa", "amplpy", "gamspy"}
_SOLVER_PACKAGES = {"highspy", "gurobipy", "cplex", "xpress", "mosek", "pyscipopt", "cyipopt", "clarabel"}


def versions_of(modules: set[str]) -> dict[str, str]:
    """From the names of the installers' folders, since importlib.metadata takes longer than a small run."""
    if not _MODELLING_PACKAGES.isdisjoint(modules):
        # They load their solver only when it is first called.
        modules = modules | _SOLVER_PACKAGES
    wanted = {name.lower() for name in modules}
    versions: dict[str, str] = {}
    for folder in filter(os.path.isdir, sys.path):
        for entry in sorted(Path(folder).glob("*-info")):
            name, _, version = entry.stem.lower().partition("-")
            provides = {name} if name in wanted else _top_level(entry)
            if version and name != "relinear" and not wanted.isdisjoint(provides):
                versions.setdefault(name, version.partition("-py")[0])
    return {"python": ".".join(map(str, sys.version_info[:3])), **dict(sorted(versions.items()))}


def _top_level(installed: Path) -> set[str]:
    for listing in ("top_level.txt", "RECORD"):
        try:
            text = (installed / listing).read_text(errors="replace")
        except OSError:
            continue
        return set(re.findall(r"^(?!__pycache__)(\w+)(?:$|/|\.py,)", text.lower(), re.MULTILINE))
    return set()
