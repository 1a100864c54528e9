"""Hands the outer loop of a Python model to Relinear, which records, rewinds and diagnoses it.

    import relinear as rl

    @rl.loop(initial={"price": 1.0}, data={"slope": 0.5})
    def market(x, data):
        return rl.Pass(targets={"price": 3 - data["slope"] * x["price"]})

Run it with `relinear run FILE.py`, or with `market.run()`. It needs Python 3.9 or later, and only the
standard library.
"""

from __future__ import annotations

import array
import ast
import binascii
import collections
import copy
import dataclasses
import datetime
import enum
import faulthandler
import functools
import glob
import inspect
import json
import linecache
import math
import numbers
import os
import re
import shutil
import signal
import struct
import sys
import tempfile
import traceback
import types
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

if sys.version_info < (3, 9):  # noqa: UP036
    raise ImportError("Relinear needs Python 3.9 or later, and this is {}.{}.".format(*sys.version_info))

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
        """A script that Relinear starts needs none of these, and so works with this file alone."""
        if name not in __all__:
            raise AttributeError(f"module 'relinear' has no attribute {name!r}")
        return getattr(__import__("_relinear.runs").runs, name)


_PROTOCOL = 1
_scratch = ""
"""A folder that goes when this process does, if Relinear started it."""


# What a script uses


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
        # The file may be in a temporary folder that goes as the function returns.
        if _scratch and isinstance(self.lp, (str, os.PathLike)):
            Path(_spare_lp(self.lp)).unlink(missing_ok=True)
            if os.path.isfile(self.lp):
                shutil.copyfile(self.lp, _spare_lp(self.lp))


def _spare_lp(path: str | os.PathLike[str]) -> str:
    return os.path.join(_scratch, "pass" + "".join(Path(path).suffixes[-2:]))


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
        if _is_loading:
            raise _Loaded(self)
        from _relinear.runs import run

        return run(self, **options)


class RelinearError(Exception):
    """Relinear has refused something, or a run has failed. The message says why."""


class _Loaded(BaseException):
    """Ends the loading of a script that Relinear has started, where the script would start a run itself."""


_loops: list[Loop] = []
_is_loading = False


def loop(
    *,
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
    # Copies, since the rest of the script may go on to change its own.
    first, fixed = _copied({} if initial is None else initial), _copied({} if data is None else data)
    kept = [files] if isinstance(files, (str, os.PathLike)) else list(files)

    def mark(function: Callable[..., Pass]) -> Loop:
        made = Loop(
            function, first, fixed, kept, tolerance, relative, bounds, rule, max_iterations, vary, sense
        )
        functools.update_wrapper(made, function, updated=())
        _loops.append(made)
        return made

    return mark


class _Misuse(Exception):
    """Its message says all that there is to say, so it needs no traceback."""


# Values, to and from the protocol

_LONGEST_UNPACKED = 24
_SCALARS = {float, int, str, bool, type(None)}


def _is(value: Any, package: str, *classes: str) -> bool:
    """Without importing the package: if the script has not, no value can come from it."""
    if type(value).__module__ == "builtins":
        return False
    module = sys.modules.get(package)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def _is_record(value: Any) -> bool:
    return dataclasses.is_dataclass(value) and not isinstance(value, type)


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Number) or (_is(value, "numpy", "ndarray", "bool_") and value.ndim == 0)


def _members(value: Any) -> Mapping[Any, Any] | None:
    """The parts of a value that has them by key."""
    if isinstance(value, (dict, Mapping)):
        return value
    if _is(value, "pandas", "Series", "DataFrame"):
        if not value.index.is_unique:
            raise _Misuse(f"The index has {value.index[value.index.duplicated()][0]!r} more than once.")
        return dict(zip(value.index, value.tolist() if value.ndim == 1 else value.to_dict("records")))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value))
    if _is_record(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return None


def _elements(value: Any) -> Any:
    """The parts of a value that has them by position."""
    if _is(value, "numpy", "ndarray"):
        return sys.modules["numpy"].asarray(value) if value.ndim > 0 else None
    return value if isinstance(value, (list, tuple, array.array)) else None


def _copied(value: Any) -> Any:
    """A copy of the containers. Any other object, such as a solver's model, is shared."""
    if isinstance(value, (dict, list)):
        result = copy.copy(value)
        if not _SCALARS.issuperset(map(type, value.values() if isinstance(value, dict) else value)):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                result[key] = _copied(item)
        return result
    if type(value) is tuple:
        return value if _SCALARS.issuperset(map(type, value)) else tuple(map(_copied, value))
    if _is_record(value):
        return _refilled(value, {field: _copied(item) for field, item in (_members(value) or {}).items()})
    if _is(value, "numpy", "ndarray") or _is(value, "pandas", "Series", "DataFrame"):
        return value.copy()
    return copy.copy(value) if isinstance(value, (set, collections.deque, array.array)) else value


def _key_text(key: Any) -> str:
    """As a person would type it: the key ("coal", 2030) is `coal,2030`."""
    if type(key) in (str, int):
        return str(key)
    if isinstance(key, enum.Enum):
        return key.name
    if isinstance(key, tuple):
        return ",".join(map(_key_text, key))
    if isinstance(key, frozenset):
        return ",".join(sorted(map(_key_text, key)))
    if isinstance(key, datetime.datetime):
        return key.isoformat().removesuffix("T00:00:00")
    return str(key)


def _key_from(text: str, like: Any) -> Any:
    """A key that only a data file has, in the type of those that the script gave."""
    if isinstance(like, tuple) and text.count(",") == len(like) - 1:
        return tuple(_key_from(part.strip(), each) for part, each in zip(text.split(","), like))
    try:
        if isinstance(like, datetime.date):
            return type(like).fromisoformat(text)
        if isinstance(like, numbers.Real):
            return int(text) if isinstance(like, numbers.Integral) else float(text)
    except ValueError:
        pass
    return text


def _by_text(members: Mapping[Any, Any], name: str) -> Mapping[str, Any]:
    kinds = set(map(type, members))
    if kinds <= {str}:
        return members
    result = dict(zip(map(str if kinds == {int} else _key_text, members), members.values()))
    if len(result) < len(members):
        [(text, _)] = collections.Counter(map(_key_text, members)).most_common(1)
        raise _Misuse(f"Two keys of {name or 'the variables'} are both written {text}. Rename one.")
    return result


def _part(name: str, key: Any) -> str:
    return f"{name}[{key}]" if name else str(key)


def _unmasked(value: Any) -> Any:
    """What lies under a mask is no result: `numpy.ma.log` leaves its argument there."""
    return value.astype(float).filled(math.nan) if _is(value, "numpy.ma", "MaskedArray") else value


def _number(value: Any, name: str) -> Any:
    if isinstance(value, float) and math.isfinite(value):
        return value
    try:
        plain = _unmasked(value).item() if _is(value, "numpy", "ndarray", "generic") else value
        if isinstance(plain, (str, bytes)):
            raise TypeError
        number = float(plain)
    except (TypeError, ValueError, RuntimeError):
        what = repr(value)[:40] if value is None or isinstance(value, str) else f"a {type(value).__name__}"
        raise _Misuse(f"{name} is {what}, where a number is needed.") from None
    return number if math.isfinite(number) else {"$number": json.dumps(number)}


def _are_floats(values: Iterable[Any]) -> bool:
    return {float}.issuperset(map(type, values))


def _packed(values: Any) -> Any:
    """Many numbers as bytes, which is far quicker than as text. None unless all are plain numbers."""
    if _is(values, "numpy", "ndarray"):
        if values.ndim != 1 or values.dtype.kind not in "fiub":
            return None
        raw = values.astype("<f8", copy=False).tobytes()
    elif all(issubclass(kind, numbers.Real) for kind in set(map(type, values))):
        raw = struct.pack(f"<{len(values)}d", *values)
    else:
        return None
    return {"$f64": binascii.b2a_base64(raw, newline=False).decode()}


def _unmarked(record: dict[str, Any]) -> Any:
    if "$f64" in record:
        doubles = array.array("d", binascii.a2b_base64(record["$f64"]))
        if sys.byteorder == "big":
            doubles.byteswap()
        return doubles
    if record.get("$number") == "NaN":
        # Always the same object, so that data with gaps compare equal to themselves.
        return math.nan
    return float(record["$number"]) if "$number" in record else record


def _numbers(value: Any, name: str, like: Any = None) -> Any:
    """Numbers in any containers, for the protocol. Where `like` has keys or has none, so will this."""
    if type(value) is float or _is_number(like):
        return _number(value, name)
    if type(value) is dict and _are_floats(value.values()) and math.isfinite(sum(value.values())):
        return _by_text(value, name)
    if _is(value, "pandas", "Series", "DataFrame") and _members(like) is None and like is not None:
        value = value.to_numpy()
    members, model = _members(value), _members(like)
    if members is None and hasattr(value, "__array__") and "numpy" in sys.modules:
        value = sys.modules["numpy"].asarray(_unmasked(value))
    elements = _elements(value)
    by_position = isinstance(like, tuple) or _is(like, "pandas", "Series", "DataFrame")
    if members is None and elements is not None and model and by_position and len(model) == len(elements):
        members = dict(zip(model, elements))
    if members is not None:
        likes = _by_text(model or {}, name)
        named = _by_text(members, name).items()
        return {key: _numbers(item, _part(name, key), likes.get(key)) for key, item in named}
    if elements is None:
        return _number(value, name)
    packed = _packed(elements) if len(elements) > _LONGEST_UNPACKED else None
    if packed:
        return packed
    models = like if _elements(like) is not None and len(like) == len(elements) else [None] * len(elements)
    return [_numbers(item, f"{name}[{i}]", models[i]) for i, item in enumerate(elements)]


def _has_numbered_rows(value: Any) -> bool:
    """As data, such a table is a list, so that a file may give it more rows or fewer."""
    return _is(value, "pandas", "Series", "DataFrame") and list(value.index) == list(range(len(value)))


def _datum(value: Any, name: str) -> Any:
    """Data for the protocol, or None for what it cannot hold. That stays as the script made it."""
    if isinstance(value, enum.Enum):
        return None
    if isinstance(value, (str, bool)):
        return value
    if _is(value, "numpy", "bool_"):
        return bool(value)
    if _is_number(value):
        is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
        return None if is_complex else _number(value, name)
    members, elements = _members(value), _elements(value)
    if members is not None and _has_numbered_rows(value):
        elements = list(members.values())
        members = None
    if members is not None:
        parts = {key: _datum(item, _part(name, key)) for key, item in _by_text(members, name).items()}
        return {key: part for key, part in parts.items() if part is not None}
    items = None if elements is None else [_datum(item, f"{name}[{i}]") for i, item in enumerate(elements)]
    return None if items is None or None in items else items


def _native(given: Any, like: Any, is_data: bool = False) -> Any:
    """What the protocol gave, in the types of `like`. A variable is a float even if it began as an int."""
    if type(like) in (float, int) and not is_data:
        return float(given)
    if isinstance(given, list) and _is(like, "pandas", "Series", "DataFrame"):
        rows = {str(i): row for i, row in enumerate(given)}
        return _native_record(rows, like.head(len(given)), is_data)
    if isinstance(given, dict):
        return _native_record(given, like, is_data)
    if isinstance(given, (list, array.array)):
        if _is(like, "numpy", "ndarray"):
            made = sys.modules["numpy"].array(given, dtype=None if is_data else float)
            made = _retyped(made, like.dtype) if is_data else made
            return made.view(type(like)) if type(like).__name__ == "matrix" else made
        if isinstance(given, array.array):
            items = given.tolist()
        else:
            likes = list(like) if _elements(like) is not None and len(like) > 0 else [None]
            items = [_native(item, likes[min(i, len(likes) - 1)], is_data) for i, item in enumerate(given)]
        return tuple(items) if isinstance(like, tuple) else items
    if isinstance(given, (str, bool)) or like is None:
        return given
    if is_data and _is_number(like) and float(like) == float(given):
        return like
    if is_data and isinstance(like, numbers.Integral) and float(given).is_integer():
        return int(given)
    if _is(like, "numpy", "ndarray"):
        return sys.modules["numpy"].array(float(given))
    return sys.modules["numpy"].float64(given) if _is(like, "numpy", "generic") else float(given)


def _retyped(values: Any, dtype: Any) -> Any:
    """In the type that the script gave, if that loses nothing."""
    try:
        converted = values.astype(dtype)
        return converted if (converted == values).all() else values
    except (TypeError, ValueError):
        return values


def _native_record(given: dict[str, Any], like: Any, is_data: bool) -> Any:
    if not is_data and type(like) is dict and {float, int}.issuperset(map(type, like.values())):
        texts = _by_text(like, "")
        if texts.keys() == given.keys() and {float, int}.issuperset(map(type, given.values())):
            return dict(zip(like, map(float, map(given.__getitem__, texts))))
    model = _members(like) or {}
    keys = {_key_text(key): key for key in model}
    parts = {}
    for text, key in keys.items():
        if text in given:
            parts[key] = _native(given[text], model[key], is_data)
        elif _datum(model[key], text) is None:
            parts[key] = model[key]
    first_key, first = next(iter(model.items()), (None, None))
    for text, item in given.items():
        if text not in keys:
            parts[_key_from(text, first_key)] = _native(item, first, is_data)
    if _is(like, "pandas", "Series", "DataFrame"):
        pandas = sys.modules["pandas"]
        is_same = list(parts) == list(model)
        index = like.index if is_same else pandas.Index(list(parts)).set_names(like.index.names)
        if like.ndim == 1:
            series = pandas.Series(list(parts.values()), index=index, name=like.name)
            return _retyped(series, like.dtype) if is_data else series
        frame = pandas.DataFrame(list(parts.values()), index=index, columns=like.columns)
        for column in like.columns if is_data else ():
            frame[column] = _retyped(frame[column], like[column].dtype)
        return frame
    return _refilled(like, parts)


def _refilled(like: Any, parts: dict[Any, Any]) -> Any:
    if isinstance(like, tuple):
        return type(like)(*parts.values())
    if _is_record(like):
        record = copy.copy(like)
        for field, item in parts.items():
            object.__setattr__(record, field, item)
        return record
    if isinstance(like, collections.defaultdict):
        return collections.defaultdict(like.default_factory, parts)
    return collections.OrderedDict(parts) if isinstance(like, collections.OrderedDict) else parts


class _Labelled:
    """A long dict or Series of numbers. It travels as a vector, and its keys are sent only once."""

    def __init__(self, like: Any, members: Mapping[Any, Any], name: str) -> None:
        self.like, self.name = like, name
        self.keys = list(members)
        self.names = list(_by_text(members, name))

    @staticmethod
    def of(like: Any, name: str) -> _Labelled | None:
        members = _members(like)
        if members is None or len(members) <= _LONGEST_UNPACKED or not all(map(_is_number, members.values())):
            return None
        return _Labelled(like, members, name)

    def numbers(self, value: Any) -> Any:
        quick = None
        if isinstance(value, dict) and list(value) == self.keys:
            quick = _packed(value.values())
        elif _is(value, "pandas", "Series") and value.index.equals(getattr(self.like, "index", None)):
            quick = _packed(value.to_numpy())
        return quick or _numbers(value, self.name, self.like)

    def native(self, given: Any) -> Any:
        if _is(self.like, "pandas", "Series"):
            values = sys.modules["numpy"].array(given, dtype=float)
            return sys.modules["pandas"].Series(values, index=self.like.index, name=self.like.name)
        return _refilled(self.like, dict(zip(self.keys, given)))


class _Variables:
    """A loop's `x`. A dict by name holds several variables, and anything else is one variable named x."""

    def __init__(self, initial: Any, taken: Iterable[str]) -> None:
        self.initial = initial
        members = None if _is(initial, "pandas", "Series", "DataFrame") else _members(initial)
        self.is_named = members is not None and all(type(key) is str for key in members)
        whole = _Labelled.of(initial, "") if self.is_named and "x" not in taken else None
        self.is_bare = whole is not None
        self.likes = members if members is not None and self.is_named and not whole else {"x": initial}
        found = {name: whole or _Labelled.of(like, name) for name, like in self.likes.items()}
        self.labelled = {name: each for name, each in found.items() if each and name not in taken}

    def labels(self) -> Any:
        return {name: {"names": each.names, "bare": self.is_bare} for name, each in self.labelled.items()}

    def numbers(self, value: Any) -> Any:
        members = _members(value) if self.is_named and not self.is_bare else {"x": value}
        if members is None:
            raise _Misuse(
                f"it must be a dict of {', '.join(self.likes)}, as x is, not a {type(value).__name__}."
            )
        return {
            name: self.labelled[name].numbers(item)
            if name in self.labelled
            else _numbers(item, name, self.likes.get(name))
            for name, item in _by_text(members, "").items()
        }

    def native(self, given: dict[str, Any]) -> Any:
        parts = {
            name: self.labelled[name].native(given[name])
            if name in self.labelled
            else _native(given[name], like)
            for name, like in self.likes.items()
        }
        return _refilled(self.initial, parts) if self.is_named and not self.is_bare else parts["x"]

    def bounds(self, given: Any) -> Any:
        if given is None:
            return None
        name = "" if self.is_named else "x"
        return dict(_flat_bounds(given, name, self.initial))


def _flat_bounds(given: Any, name: str, like: Any) -> Iterator[tuple[str, Any]]:
    """By flat name. Either side of a pair may be None, one number, or a value in the variable's shape."""

    def parts(value: Any) -> Mapping[str, Any] | None:
        members, elements = _members(value), _elements(value)
        if members is None and elements is not None:
            members = dict(enumerate(elements))
        return None if members is None else _by_text(members, name)

    likes = parts(like) or {}
    pair = _elements(given)
    is_list = pair is not None and isinstance(given, list) and all(isinstance(each, tuple) for each in given)
    if pair is None or len(pair) != 2 or is_list:
        pairs = parts(given)
        if pairs is None:
            raise _Misuse(f"The bounds of {name or 'x'} must be (lower, upper), with None for no limit.")
        for key, item in pairs.items():
            is_flat = not name or (name == "x" and key not in likes and (key == "x" or key.startswith("x[")))
            yield from _flat_bounds(
                item, key if is_flat else _part(name, key), like if key == name else likes.get(key)
            )
        return
    sides = [parts(side) for side in pair]
    if name and sides == [None, None]:
        yield name, [None if side is None else _number(side, f"A bound of {name}") for side in pair]
        return
    unknown = [key for side in sides for key in side or () if key not in likes]
    if unknown:
        raise _Misuse(f"There are bounds for {_part(name, unknown[0])}, which is not a variable.")
    for key, item in likes.items():
        own = tuple(whole if side is None else side.get(key) for whole, side in zip(pair, sides))
        yield from _flat_bounds(own, _part(name, key), item)


def _watched(value: Any, name: str) -> Any:
    """Text cannot be plotted, so it is kept with what the pass printed. None is left out."""
    if value is None:
        return None
    items = value if isinstance(value, (list, tuple)) and _members(value) is None else [value]
    if any(issubclass(kind, (str, enum.Enum)) for kind in set(map(type, items))):
        print(f"{name}: {value}")
        return None
    members = _members(value)
    if members is None:
        return _numbers(value, name)
    parts = {key: _watched(item, _part(name, key)) for key, item in _by_text(members, name).items()}
    return {key: part for key, part in parts.items() if part is not None}


def _flags(value: Any) -> set[bool]:
    """Whether each number in a value is True or False, and so would read as 1 or 0."""
    if isinstance(value, Criterion):
        raise _Misuse("one criterion holds others. Give each a name of its own.")
    if _is(value, "numpy", "ndarray", "generic"):
        if value.dtype.kind == "O":
            return {isinstance(item, bool) or _is(item, "numpy", "bool_") for item in value.flat}
        return {value.dtype.kind == "b"}
    members = _members(value)
    parts = _elements(value) if members is None else members.values()
    if parts is None:
        is_array = hasattr(value, "__array__") and "numpy" in sys.modules
        return _flags(sys.modules["numpy"].asarray(value)) if is_array else {isinstance(value, bool)}
    return {False} if _are_floats(parts) else set().union(*map(_flags, parts))


def _criterion(name: str, given: Any) -> Any:
    flags = {False} if isinstance(given, Criterion) else _flags(given)
    if flags == {True, False}:
        raise _Misuse(f"{name} has both numbers and True or False. Make two criteria of it.")
    if flags == {True}:
        return {"kind": "atLeast", "value": _numbers(given, name), "goal": 1, "tolerance": 0}
    test = given if isinstance(given, Criterion) else near(given, 0)
    return {
        "kind": test.kind,
        "value": _numbers(test.value, name),
        "goal": _numbers(test.goal, f"The goal of {name}"),
        "tolerance": None if test.tolerance is None else _number(test.tolerance, f"The tolerance of {name}"),
        "relative": bool(test.relative),
    }


# What a pass carries to the next. It is JSON text, so that 1 and 1.0 stay apart, and every type is marked.

_FACTORIES = {each.__name__: each for each in (list, dict, set, int, float)}
_renamed: dict[str, str] = {}
"""For a script that runs its own loop: the name that its module would have if Relinear had started it."""


def _carried(value: Any) -> Any:
    kind = type(value)
    if kind in _SCALARS:
        return value
    if kind is list:
        return value if _SCALARS.issuperset(map(type, value)) else [_carried(item) for item in value]
    if kind is dict and all(type(key) is str and key != "$" for key in value):
        return {key: _carried(item) for key, item in value.items()}
    mark, *parts = _taken_apart(value)
    return {"$": [mark, *map(_carried, parts)]}


def _taken_apart(value: Any) -> list[Any]:
    kind = type(value)
    module = _renamed.get(kind.__module__, kind.__module__)
    if isinstance(value, enum.Enum):
        return ["enum", module, kind.__name__, value.name]
    if _is_record(value) or (isinstance(value, tuple) and hasattr(value, "_fields")):
        _class_named(kind.__module__, kind.__name__)
        return ["record", module, kind.__name__, _members(value)]
    if isinstance(value, collections.defaultdict):
        factory = getattr(value.default_factory, "__name__", "")
        if factory in _FACTORIES:
            return ["defaultdict", factory, dict(value)]
    elif kind in (dict, collections.OrderedDict, collections.Counter):
        return [kind.__name__, list(value), list(value.values())]
    if kind in (tuple, set, frozenset):
        return [kind.__name__, *(value if kind is tuple else sorted(value, key=repr))]
    if kind is collections.deque:
        return ["deque", list(value), value.maxlen]
    if _is(value, "numpy", "ndarray") and value.dtype.kind in "fiubUO":
        return ["array", str(value.dtype), list(value.shape), value.ravel().tolist()]
    if _is(value, "numpy", "generic") and value.dtype.kind in "fiubU":
        return ["scalar", str(value.dtype), value.item()]
    if _is(value, "pandas", "Index"):
        return ["Index", value.tolist(), list(value.names)]
    if _is(value, "pandas", "Series"):
        return ["Series", value.tolist(), value.index, str(value.dtype), value.name]
    if _is(value, "pandas", "DataFrame"):
        return [
            "DataFrame",
            [each.reset_index(drop=True) for _, each in value.items()],
            value.index,
            value.columns,
        ]
    if _is(value, "pandas", "Timestamp") or kind in (datetime.date, datetime.datetime):
        return [kind.__name__, value.isoformat()]
    raise _Misuse(
        f"it holds a {kind.__name__}, which the log cannot keep. Carry the numbers that it is made from."
    )


def _class_named(module: str, name: str) -> Any:
    module = next((own for own, other in _renamed.items() if other == module), module)
    found = getattr(sys.modules.get(module), name, None)
    is_plain = isinstance(found, type) and (
        dataclasses.is_dataclass(found) or issubclass(found, enum.Enum) or hasattr(found, "_make")
    )
    if not is_plain:
        raise _Misuse(f"it holds a {name}. Define that class under this name, at the top level of its file.")
    return found


def _put_together(record: dict[str, Any]) -> Any:
    if "$" not in record:
        return record
    mark, *parts = record["$"]
    if mark in ("tuple", "set", "frozenset"):
        return {"tuple": tuple, "set": set, "frozenset": frozenset}[mark](parts)
    if mark in ("dict", "OrderedDict", "Counter"):
        pairs = dict(zip(*parts))
        return pairs if mark == "dict" else getattr(collections, mark)(pairs)
    if mark == "defaultdict":
        return collections.defaultdict(_FACTORIES[parts[0]], parts[1])
    if mark == "deque":
        return collections.deque(*parts)
    if mark in ("date", "datetime"):
        return getattr(datetime, mark).fromisoformat(parts[0])
    if mark in ("enum", "record"):
        kind = _class_named(*parts[:2])
        if mark == "enum":
            return kind[parts[2]]
        return kind(**parts[2]) if issubclass(kind, tuple) else _refilled(object.__new__(kind), parts[2])
    if mark in ("array", "scalar"):
        values = __import__("numpy").array(parts[-1], dtype=parts[0])
        return values.reshape(parts[1]) if mark == "array" else values[()]
    pandas = __import__("pandas")
    if mark == "Index":
        labels, names = parts
        if len(names) > 1:
            return pandas.MultiIndex.from_tuples(labels, names=names)
        return pandas.Index(labels, name=names[0], tupleize_cols=False)
    if mark == "DataFrame":
        return (
            pandas.DataFrame(dict(enumerate(parts[0]))).set_axis(parts[1], axis=0).set_axis(parts[2], axis=1)
        )
    return pandas.Series(*parts) if mark == "Series" else pandas.Timestamp(parts[0])


# The protocol


class _Server:
    """Answers Relinear's requests for one loop, on any pair of streams."""

    def __init__(self, served: Loop) -> None:
        self.loop = served
        self.defaults = _datum(served.data, "")
        if not isinstance(self.defaults, dict):
            raise _Misuse('data must be a dict by name, as in data={"elasticity": 0.6}.')
        self.variables = _Variables(served.initial, self.defaults)
        self.data = served.data
        self.watched: Any = None
        parameters = list(inspect.signature(served.function).parameters.values())
        positional = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
        self.arity = 3 if any(each.kind == each.VAR_POSITIONAL for each in parameters) else len(positional)
        has_default = len(positional) > 2 and positional[2].default is not positional[2].empty
        self.first_carry = positional[2].default if has_default else None
        if self.arity == 0:
            raise _Misuse(f"{served.name} must take (x, data), or (x, data, carry).")

    def hello(self) -> dict[str, Any]:
        served = self.loop
        return {
            "type": "hello",
            "protocol": _PROTOCOL,
            "compact": True,
            "initial": _in_field("initial", self.variables.numbers, served.initial),
            "labels": self.variables.labels(),
            "data": self.defaults,
            "tolerance": _number(served.tolerance, "tolerance"),
            "relative": bool(served.relative),
            "bounds": self.variables.bounds(served.bounds),
            "rule": None if served.rule is None else str(served.rule),
            "maxIterations": _datum(served.max_iterations, "max_iterations"),
            "vary": _datum(served.vary, "vary"),
            "sense": served.sense,
            "hasTargets": _may_give_targets(served.function),
        }

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        if "data" in request:
            self.data = self.changed_data(request["data"])
        text = request.get("carry")
        carry = _copied(self.first_carry) if text is None else json.loads(text, object_hook=_put_together)
        arguments = [self.variables.native(request["x"]), _copied(self.data), carry]
        found = self.loop.function(*arguments[: self.arity])
        if not isinstance(found, Pass):
            what = "None" if found is None else f"a {type(found).__name__}"
            raise _Misuse(f"{self.loop.name} returned {what}. Return rl.Pass(targets=...).")
        if found.carry is not None and self.arity < 3:
            raise _Misuse(f"{self.loop.name} returns a carry, so it must take one: (x, data, carry).")
        self.watched = found.watch
        writers: dict[str, Callable[[Any], Any]] = {
            "targets": self.variables.numbers,
            "residuals": self.variables.numbers,
            "criteria": lambda given: {name: _criterion(name, each) for name, each in _named(given).items()},
            "watch": lambda given: _watched(_named(given), ""),
            "objective": lambda given: _number(given, "it"),
            "carry": lambda given: json.dumps(_carried(given), separators=(",", ":")),
            "lp": _lp_path,
        }
        given = {field: getattr(found, field) for field in writers if getattr(found, field) is not None}
        return {
            "type": "result",
            **{field: _in_field(field, writers[field], given[field]) for field in given},
        }

    def changed_data(self, given: dict[str, Any]) -> Any:
        """What Relinear has left as it was stays exactly as the script made it."""
        defaults = json.loads(json.dumps(self.defaults), object_hook=_unmarked)
        own = self.loop.data
        if given == defaults:
            return own
        if _is(own, "pandas", "Series", "DataFrame"):
            return _native(given, own, is_data=True)
        parts = dict(_members(own) or {})
        for key, like in parts.items():
            text = _key_text(key)
            if given.get(text) != defaults.get(text):
                parts[key] = _native(given[text], like, is_data=True)
        return _refilled(own, parts)

    def serve(self, requests: Iterable[bytes], replies: IO[bytes]) -> None:
        folder = os.getcwd()
        for line in requests:
            try:
                reply = self.answer(json.loads(line, object_hook=_unmarked))
            except BaseException as error:
                reply = _failure(error)
            # So that no pass depends on where the last one went.
            os.chdir(folder)
            _send(replies, reply)


def _named(given: Any) -> Mapping[str, Any]:
    members = _members(given)
    if members is None:
        raise _Misuse(f"it must be a dict by name, not a {type(given).__name__}.")
    return _by_text(members, "")


def _lp_path(given: Any) -> str:
    if not isinstance(given, (str, os.PathLike)):
        raise _Misuse("it must be the path of an MPS or LP file. Have your solver write one.")
    is_gone = _scratch and not os.path.exists(given) and os.path.exists(_spare_lp(given))
    return os.path.abspath(_spare_lp(given) if is_gone else given)


def _in_field(field: str, write: Callable[[Any], Any], value: Any) -> Any:
    try:
        return write(value)
    except _Misuse as error:
        raise _Misuse(f'In "{field}": {error}') from None
    except RecursionError:
        raise _Misuse(f'"{field}" is nested too deeply, or contains itself.') from None


def _send(replies: IO[bytes], message: dict[str, Any]) -> None:
    for stream in (sys.stdout, sys.stderr):
        if stream is not None and not getattr(stream, "closed", False):
            stream.flush()
    replies.write(json.dumps(message, separators=(",", ":")).encode() + b"\n")
    replies.flush()


def _failure(error: BaseException) -> dict[str, Any]:
    if isinstance(error, _Misuse):
        return {"type": "error", "message": str(error)}
    message = "".join(traceback.format_exception_only(type(error), error)).strip()
    if isinstance(error, SystemExit):
        message = f"it called sys.exit({error.code!r}). Raise an exception to fail, or return an rl.Pass."
    reply = {"type": "error", "message": _placeless(message), "traceback": _placeless(_traceback(error))}
    if isinstance(error, ModuleNotFoundError):
        reply["missing"] = error.name or ""
    return reply


def _traceback(error: BaseException, depth: int = 0) -> str:
    """Without this file's frames, and the same in every version of Python."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [each for each in frames if each.filename != __file__ and not each.filename.startswith("<frozen")]
    lines = traceback.format_list([(each.filename, each.lineno or 0, each.name, each.line) for each in own])
    text = "".join(["Traceback (most recent call last):\n", *lines]) if own else ""
    cause = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    if cause is not None and depth < 5:
        told = "".join(traceback.format_exception_only(type(cause), cause))
        text = f"{_traceback(cause, depth + 1)}\n{told}\nThat led to:\n\n{text}"
    return text.rstrip()


def _placeless(text: str) -> str:
    """A failure is hashed into the log, so it must read the same in any folder and any process."""
    folders = {os.getcwd(), *(os.path.abspath(each) for each in sys.path if each)}
    for folder in sorted(folders, key=len, reverse=True):
        if folder != os.path.dirname(folder):
            text = text.replace(folder + os.sep, "")
    text = re.sub(re.escape(tempfile.gettempdir() + os.sep) + r"tmp[\w-]+", "<temporary>", text)
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text)


# What a script is made of

_MODELLING_PACKAGES = {"pyomo", "pulp", "cvxpy", "linopy", "mip", "pypsa", "amplpy", "gamspy"}
_SOLVER_PACKAGES = {"highspy", "gurobipy", "cplex", "xpress", "mosek", "pyscipopt", "cyipopt", "clarabel"}
_DYNAMIC_IMPORTS = {"import_module", "__import__", "spec_from_file_location", "run_path", "run_module"}


@functools.cache
def _syntax(file: Path) -> ast.AST:
    try:
        # A notebook keeps its cells where a traceback would look for them.
        return ast.parse(file.read_bytes() if file.is_file() else "".join(linecache.getlines(str(file))))
    except (OSError, SyntaxError, ValueError):
        return ast.parse("")


def _calls(tree: ast.AST, names: Iterable[str]) -> list[ast.Call]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if getattr(call.func, "attr", getattr(call.func, "id", "")) in names]


def _may_give_targets(function: Callable[..., Pass]) -> bool:
    """Read from the source, since the rule is chosen before the first pass."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None:
        return True
    tree = _syntax(Path(code.co_filename))
    own = [each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef) and each.name == code.co_name]
    passes = [call for each in own for call in _calls(each, ["Pass"])] or _calls(tree, ["Pass"])
    return not passes or any(
        call.args or any(word.arg in ("targets", None) for word in call.keywords) for call in passes
    )


def _may_give_lp(file: Path) -> bool:
    """A loop that has no LP is spared the loading of a solver."""
    tree = _syntax(file)
    words = (node.arg for node in ast.walk(tree) if isinstance(node, ast.keyword))
    is_open = any(
        call.args or None in (word.arg for word in call.keywords) for call in _calls(tree, ["Pass"])
    )
    return is_open or "lp" in words or "lp" in _texts(tree)


def _is_installed(path: Path, folder: Path) -> bool:
    homes = (Path(each).resolve() for each in (sys.prefix, sys.base_prefix))
    in_home = any(path.is_relative_to(home) and not folder.is_relative_to(home) for home in homes)
    return in_home or not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


def _python_files(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = [each for each in folders if each.isidentifier() and each != "__pycache__"]
        if "pyvenv.cfg" in files:
            folders.clear()
        yield from (Path(parent, each) for each in files if each.endswith(".py"))


def _local_code(
    script: Path, roots: list[Path], loaded: Iterable[types.ModuleType]
) -> tuple[set[Path], set[str]]:
    """The script's own files, and the names of the packages that they import, be it only during a pass."""
    origins = (vars(module).get("__file__") for module in loaded)
    paths = {Path(os.path.abspath(each)) for each in origins if isinstance(each, str)}
    local = [each for each in paths if any(map(each.is_relative_to, roots))]
    waiting = [script, *(each for each in local if each.is_file() and not _is_installed(each, script.parent))]
    files: set[Path] = set()
    imported: set[str] = set()
    while waiting:
        file = waiting.pop()
        if file in files or file == Path(__file__):
            continue
        files.add(file)
        tree = _syntax(file)
        names = set()
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                names |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
                names.add(node.module.partition(".")[0])
        if _calls(tree, _DYNAMIC_IMPORTS):
            # The name may be worked out as it runs, so keep all that it could be.
            names |= {text.partition(".")[0] for text in _texts(tree)}
            waiting += file.parent.glob("*.py")
        for name in filter(str.isidentifier, names - imported - {"relinear"}):
            imported.add(name)
            for root in roots:
                waiting += [*filter(Path.is_file, [root / f"{name}.py"]), *_python_files(root / name)]
    return files, imported


def _texts(tree: ast.AST) -> set[str]:
    return {
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }


def _versions(modules: set[str]) -> dict[str, str]:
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


def _declared_files(served: Loop) -> list[str]:
    found = []
    for given in (os.fspath(each) for each in served.files):
        matches = [given] if os.path.exists(given) else glob.glob(given, recursive=True)
        if not matches:
            raise _Misuse(f'"files" names {given}, and there is no such file in {os.getcwd()}.')
        found += matches
    return [os.path.abspath(each) for each in found]


# As the process that Relinear starts


def _working_folder(script: Path, started_in: Path) -> Path:
    """The script's own, unless the paths that it names are there only from where Relinear was started."""
    texts = [text for text in _texts(_syntax(script)) if 0 < len(text) < 200 and not os.path.isabs(text)]
    here, there = (
        {text for text in texts if os.path.exists(each / text)} for each in (script.parent, started_in)
    )
    return started_in if there > here and script.parent.is_relative_to(started_in) else script.parent


def _marks_a_loop(tree: ast.AST) -> bool:
    """A script's own hand-written loop may well be a function of the same name."""
    return any(
        isinstance(call.func, ast.Attribute) or any(word.arg == "initial" for word in call.keywords)
        for call in _calls(tree, ["loop"])
    )


def _needs_main_block(tree: ast.AST) -> bool:
    """Whether the loop is defined only by code that `if __name__ == "__main__"` guards."""
    statements = [each for each in ast.iter_child_nodes(tree) if _marks_a_loop(each)]
    return bool(statements) and all(
        "__main__" in _texts(each.test)
        if isinstance(each, ast.If)
        else isinstance(each, ast.FunctionDef)
        and not any(map(_marks_a_loop, each.decorator_list))
        and not _is_called_unguarded(tree, each.name)
        for each in statements
    )


def _is_called_unguarded(tree: ast.AST, name: str) -> bool:
    unguarded = (
        each for each in ast.iter_child_nodes(tree) if not isinstance(each, (ast.If, ast.FunctionDef))
    )
    return any(_calls(each, [name]) for each in unguarded)


def _module_name(script: Path, loaded_as: str = "") -> str:
    if _needs_main_block(_syntax(script)):
        return "__main__"
    is_free = script.stem == loaded_as or script.stem not in sys.modules
    return script.stem if is_free and "." not in script.stem else "__loop__"


def _load(script: Path, wanted: str) -> Loop:
    global _is_loading
    module = types.ModuleType(_module_name(script))
    module.__file__ = str(script)
    sys.modules[module.__name__] = module
    _is_loading = True
    try:
        exec(compile(script.read_bytes(), str(script), "exec", dont_inherit=True), vars(module))
    except _Loaded as stop:
        if stop.args and wanted in ("", stop.args[0].name):
            return cast(Loop, stop.args[0])
    except SystemExit as error:
        if error.code or not _loops:
            raise _Misuse(
                f"it called sys.exit({error.code!r}) as it was loaded. Put what it does as a command, "
                'such as reading its arguments, under if __name__ == "__main__".'
            ) from None
    finally:
        _is_loading = False
    named = {key: each for key, each in vars(module).items() if isinstance(each, Loop)}
    loops = named or {each.name: each for each in _loops}
    if not loops:
        raise _Misuse("it has no loop. Put @rl.loop(initial=...) on the function that makes one pass.")
    own = {each for each in loops.values() if getattr(each, "__module__", None) == module.__name__}
    candidates = {loops[wanted]} if wanted in loops else set() if wanted else own or set(loops.values())
    if len(candidates) != 1:
        problem = f"it has no loop named {wanted}" if wanted else "it has several loops"
        raise _Misuse(f"{problem}. Name one: {', '.join(f'{script.name}:{key}' for key in loops)}.")
    return candidates.pop()


def _main(script_path: str, wanted: str, scratch: str, started_in: str, *kept_roots: str) -> None:
    global _scratch
    _scratch = scratch
    # Copies that no solver started by the script inherits.
    requests, replies = os.fdopen(os.dup(3), "rb", 1 << 18), os.fdopen(os.dup(3), "wb")
    os.close(3)
    faulthandler.enable(all_threads=False)
    if sys.platform != "win32":
        faulthandler.register(signal.SIGUSR1, all_threads=False)
    script = Path(script_path)
    sys.modules["relinear"] = sys.modules[__name__]
    sys.argv = [str(script)]
    own_folder = os.path.dirname(__file__)
    given_path = [each for each in sys.path if each != own_folder]
    sys.path[:] = [str(script.parent), *kept_roots, *given_path, own_folder]
    before = set(sys.modules)
    try:
        if started_in:
            os.chdir(_working_folder(script, Path(started_in)))
        folder = os.getcwd()
        server = _Server(_load(script, wanted))
        places = [Path(os.path.abspath(each)) for each in sys.path if each != own_folder]
        roots = [
            each
            for each in dict.fromkeys(places)
            if (str(each) not in given_path or each.is_relative_to(folder))
            and not _is_installed(each, script.parent)
        ]
        loaded = {name: each for name, each in list(sys.modules.items()) if name not in before}
        modules = [each for each in loaded.values() if type(each) is types.ModuleType]
        code, imported = _local_code(script, roots, modules)
        hello = {
            **server.hello(),
            "files": [*map(str, code), *_declared_files(server.loop)],
            "folder": folder,
            "importPaths": [str(each) for each in roots if any(file.is_relative_to(each) for file in code)],
            "hasLp": any(map(_may_give_lp, code)),
            "packages": _versions(imported | {name.partition(".")[0] for name in loaded}),
        }
        if os.environ.pop("RELINEAR_USES", None):
            from _relinear.uses import Uses

            hello["uses"] = Uses(server.loop).digests
    except BaseException as error:
        _send(replies, _failure(error))
        return
    _send(replies, hello)
    server.serve(requests, replies)


if __name__ == "__main__":
    _main(*sys.argv[1:])
