"""Takes apart, copies and refills the containers that a loop may use."""

from __future__ import annotations

import array
import collections
import copy
import dataclasses
import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from .errors import Misuse

SCALARS = {float, int, str, bool, type(None)}


def is_a(value: Any, package: str, *classes: str) -> bool:
    """Without importing the package: if the script has not, no value can come from it."""
    if type(value).__module__ == "builtins":
        return False
    module = sys.modules.get(package)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def is_record(value: Any) -> bool:
    return dataclasses.is_dataclass(value) and not isinstance(value, type)


def is_number(value: Any) -> bool:
    return isinstance(value, numbers.Number) or (is_a(value, "numpy", "ndarray", "bool_") and value.ndim == 0)


def members_of(value: Any) -> Mapping[Any, Any] | None:
    """The parts of a value that has them by key."""
    if isinstance(value, (dict, Mapping)):
        return value
    if is_a(value, "pandas", "Series", "DataFrame"):
        if not value.index.is_unique:
            raise Misuse(f"The index has {value.index[value.index.duplicated()][0]!r} more than once.")
        return dict(zip(value.index, value.tolist() if value.ndim == 1 else value.to_dict("records")))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value))
    if is_record(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return None


def elements_of(value: Any) -> Any:
    """The parts of a value that has them by position."""
    if is_a(value, "numpy", "ndarray"):
        return sys.modules["numpy"].asarray(value) if value.ndim > 0 else None
    return value if isinstance(value, (list, tuple, array.array)) else None


def copied(value: Any) -> Any:
    """A copy of the containers. Any other object, such as a solver's model, is shared."""
    if isinstance(value, (dict, list)):
        result = copy.copy(value)
        if not SCALARS.issuperset(map(type, value.values() if isinstance(value, dict) else value)):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                result[key] = copied(item)
        return result
    if type(value) is tuple:
        return value if SCALARS.issuperset(map(type, value)) else tuple(map(copied, value))
    if is_record(value):
        return refilled(value, {field: copied(item) for field, item in (members_of(value) or {}).items()})
    if is_a(value, "numpy", "ndarray") or is_a(value, "pandas", "Series", "DataFrame"):
        return value.copy()
    return copy.copy(value) if isinstance(value, (set, collections.deque, array.array)) else value


def are_floats(values: Iterable[Any]) -> bool:
    return {float}.issuperset(map(type, values))


def refilled(like: Any, parts: dict[Any, Any]) -> Any:
    if isinstance(like, tuple):
        return type(like)(*parts.values())
    if is_record(like):
        record = copy.copy(like)
        for field, item in parts.items():
            object.__setattr__(record, field, item)
        return record
    if isinstance(like, collections.defaultdict):
        return collections.defaultdict(like.default_factory, parts)
    return collections.OrderedDict(parts) if isinstance(like, collections.OrderedDict) else parts
