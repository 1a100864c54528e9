"""What a pass carries to the next, as JSON text that keeps 1 and 1.0 apart and marks every other type."""

from __future__ import annotations

import collections
import dataclasses
import datetime
import enum
import sys
from typing import Any

from .errors import Misuse
from .shapes import SCALARS, is_a, is_record, members_of, refilled

_FACTORIES = {each.__name__: each for each in (list, dict, set, int, float)}
renamed: dict[str, str] = {}
"""For a script that runs its own loop: the name that its module would have if Relinear had started it."""


def carried(value: Any) -> Any:
    kind = type(value)
    if kind in SCALARS:
        return value
    if kind is list:
        return value if SCALARS.issuperset(map(type, value)) else [carried(item) for item in value]
    if kind is dict and all(type(key) is str and key != "$" for key in value):
        return {key: carried(item) for key, item in value.items()}
    mark, *parts = _taken_apart(value)
    return {"$": [mark, *map(carried, parts)]}


def _taken_apart(value: Any) -> list[Any]:
    kind = type(value)
    module = renamed.get(kind.__module__, kind.__module__)
    if isinstance(value, enum.Enum):
        return ["enum", module, kind.__name__, value.name]
    if is_record(value) or (isinstance(value, tuple) and hasattr(value, "_fields")):
        _class_named(kind.__module__, kind.__name__)
        return ["record", module, kind.__name__, members_of(value)]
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
    if is_a(value, "numpy", "ndarray") and value.dtype.kind in "fiubUO":
        return ["array", str(value.dtype), list(value.shape), value.ravel().tolist()]
    if is_a(value, "numpy", "generic") and value.dtype.kind in "fiubU":
        return ["scalar", str(value.dtype), value.item()]
    if is_a(value, "pandas", "Index"):
        return ["Index", value.tolist(), list(value.names)]
    if is_a(value, "pandas", "Series"):
        return ["Series", value.tolist(), value.index, str(value.dtype), value.name]
    if is_a(value, "pandas", "DataFrame"):
        return [
            "DataFrame",
            [each.reset_index(drop=True) for _, each in value.items()],
            value.index,
            value.columns,
        ]
    if is_a(value, "pandas", "Timestamp") or kind in (datetime.date, datetime.datetime):
        return [kind.__name__, value.isoformat()]
    raise Misuse(
        f"it holds a {kind.__name__}, which the log cannot keep. Carry the numbers that it is made from."
    )


def _class_named(module: str, name: str) -> Any:
    module = next((own for own, other in renamed.items() if other == module), module)
    found = getattr(sys.modules.get(module), name, None)
    is_plain = isinstance(found, type) and (
        dataclasses.is_dataclass(found) or issubclass(found, enum.Enum) or hasattr(found, "_make")
    )
    if not is_plain:
        raise Misuse(f"it holds a {name}. Define that class under this name, at the top level of its file.")
    return found


def put_together(record: dict[str, Any]) -> Any:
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
        return kind(**parts[2]) if issubclass(kind, tuple) else refilled(object.__new__(kind), parts[2])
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
