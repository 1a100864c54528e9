"""Hands the outer loop of a Python model to Relinear, which records, rewinds and diagnoses it.

    import relinear as rl

    @rl.loop(initial={"price": 1.0}, data={"slope": 0.5})
    def market(x, data):
        return rl.Pass(targets={"price": 3 - data["slope"] * x["price"]})

Run it with `relinear run FILE.py`, or with `market.run()`. It needs Python 3.9 or later, and only the
standard library.
"""

from __future__ import annotations

import dataclasses
import functools
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

if sys.version_info < (3, 9):  # noqa: UP036
    raise ImportError("Relinear needs Python 3.9 or later, and this is {}.{}.".format(*sys.version_info))

if __name__ == "__main__":
    # Relinear has started this file. Under PYTHONSAFEPATH its folder would not be searched.
    sys.path.insert(0, os.path.dirname(__file__))
    sys.modules["relinear"] = sys.modules[__name__]

from _relinear import lp_files as _lp_files
from _relinear import marked as _marked
from _relinear.errors import Loaded as _Loaded
from _relinear.shapes import copied as _copied

__all__ = [
    "Criterion",
    "Loop",
    "Pass",
    "RelinearError",
    "Run",
    "at_least",
    "at_most",
    "load",
    "loop",
    "near",
    "run",
]

if TYPE_CHECKING:
    from _relinear.calls import RunOptions
    from _relinear.runs import Run, load, run
    from typing_extensions import Unpack
else:

    def __getattr__(name: str) -> Any:
        """A script that Relinear starts needs none of these, and starts sooner without them."""
        if name not in __all__:
            raise AttributeError(f"module 'relinear' has no attribute {name!r}")
        return getattr(__import__("_relinear.runs").runs, name)


@dataclasses.dataclass(frozen=True)
class Criterion:
    """One named part of a loop's test. Make one with `near`, `at_least` or `at_most`."""

    kind: str
    value: Any
    goal: Any
    tolerance: float | None = None
    relative: bool = False


def near(value: Any, goal: Any, *, tolerance: float | None = None, relative: bool = False) -> Criterion:
    """Passes when every element of `value` is within the tolerance of `goal`."""
    return Criterion("near", value, goal, tolerance, relative)


def at_least(value: Any, goal: Any, *, tolerance: float | None = None, relative: bool = False) -> Criterion:
    """Passes when `value >= goal`, within the tolerance."""
    return Criterion("atLeast", value, goal, tolerance, relative)


def at_most(value: Any, goal: Any, *, tolerance: float | None = None, relative: bool = False) -> Criterion:
    """Passes when `value <= goal`, within the tolerance."""
    return Criterion("atMost", value, goal, tolerance, relative)


@dataclasses.dataclass(frozen=True)
class Pass:
    """What one pass through the loop found."""

    targets: Any = None
    """The value that this pass suggests for each variable, in the shape of `x`."""
    residuals: Any = None
    """How far off each variable is, in the shape of `x`: positive where it should rise."""
    criteria: Mapping[str, Any] | None = None
    """Named tests, in place of the default: a `Criterion`, numbers to be near 0, or flags to be true."""
    watch: Any = None
    """Values to record and plot, by name."""
    objective: float | None = None
    carry: Any = None
    """State for the next pass, which gets it as a third argument."""
    lp: str | os.PathLike[str] | None = None
    """The MPS or LP file that this pass solved."""

    def __post_init__(self) -> None:
        _lp_files.keep_spare(self.lp)


@dataclasses.dataclass(eq=False)
class Loop:
    """A function with the settings that `loop` gave it. Calling it calls the function."""

    function: Callable[..., Pass]
    initial: Any
    data: Any
    files: Sequence[str | os.PathLike[str]]
    tolerance: float
    relative: bool
    bounds: Any
    rule: str | None
    max_iterations: int | None
    vary: Mapping[str, Sequence[float]] | None
    sense: str | None

    @property
    def name(self) -> str:
        return str(getattr(self.function, "__name__", type(self.function).__name__))

    def __call__(self, *arguments: Any, **named: Any) -> Pass:
        return self.function(*arguments, **named)

    def __repr__(self) -> str:
        return f"<relinear loop {self.name}>"

    def run(self, **options: Unpack[RunOptions]) -> Run:
        """Runs the loop in this process, and records it in the log `store`, by default relinear.db.

        The other options are `rule` and its `parameters`, `set`, `data`, `tolerance`, `max_iterations`,
        `time_limit`, `seed`, `solver` and `name`.
        """
        if _marked.is_loading:
            raise _Loaded(self)
        from _relinear.runs import run

        return run(self, **options)


class RelinearError(Exception):
    """Relinear has refused something, or a run has failed. The message says why."""


def loop(
    *misplaced: NoReturn,
    initial: Any = None,
    data: Any = None,
    files: Iterable[str | os.PathLike[str]] = (),
    tolerance: float = 1e-6,
    relative: bool = False,
    bounds: Any = None,
    rule: str | None = None,
    max_iterations: int | None = None,
    vary: Mapping[str, Sequence[float]] | None = None,
    sense: str | None = None,
) -> Callable[[Callable[..., Pass]], Loop]:
    """Marks `function(x, data)` or `function(x, data, carry)` as one pass through a loop.

    `initial` is the first `x`, and `data` is what `--set` and `--data` may replace. The log keeps the
    `files`, folders and patterns named. `bounds` has `(lower, upper)` by variable, and `vary` the ranges
    that `check` and `--starts` draw from. `sense` is "min" or "max", for ranking objectives.
    """
    if misplaced:
        raise TypeError(
            'rl.loop needs brackets, with its settings by name: @rl.loop(initial={"price": 1.0}).'
        )
    # Copies, since the rest of the script may go on to change its own.
    first, fixed = _copied({} if initial is None else initial), _copied({} if data is None else data)
    kept = [files] if isinstance(files, (str, os.PathLike)) else list(files)

    def mark(function: Callable[..., Pass]) -> Loop:
        made = Loop(
            function, first, fixed, kept, tolerance, relative, bounds, rule, max_iterations, vary, sense
        )
        functools.update_wrapper(made, function, updated=())
        _marked.loops.append(made)
        return made

    return mark


if __name__ == "__main__":
    from _relinear.child import main

    main(*sys.argv[1:])
