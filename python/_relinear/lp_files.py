"""Keeps the LP file that a pass names until Relinear has read it."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import Any

from .errors import Misuse

scratch = ""
"""A folder that goes when the run does. Empty outside a run."""


def _spare_lp(path: str | os.PathLike[str]) -> str:
    return os.path.join(scratch, "pass" + "".join(Path(path).suffixes[-2:]))


def keep_spare(path: object) -> None:
    """The file may be in a temporary folder that goes as the function returns."""
    if scratch and isinstance(path, (str, os.PathLike)):
        Path(_spare_lp(path)).unlink(missing_ok=True)
        if os.path.isfile(path):
            shutil.copyfile(path, _spare_lp(path))


def lp_path(given: Any) -> str:
    if not isinstance(given, (str, os.PathLike)):
        raise Misuse("it must be the path of an MPS or LP file. Have your solver write one.")
    is_gone = scratch and not os.path.exists(given) and os.path.exists(_spare_lp(given))
    return os.path.abspath(_spare_lp(given) if is_gone else given)
