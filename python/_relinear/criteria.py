"""What a pass tests and watches, for the protocol."""

from __future__ import annotations

import enum
import sys
from collections.abc import Mapping
from typing import Any

from relinear import Criterion, near

from .encoding import encode_number, encode_numbers
from .errors import Misuse
from .keys import by_text, part_name
from .shapes import are_floats, elements_of, is_a, members_of


def by_name(given: Any) -> Mapping[str, Any]:
    members = members_of(given)
    if members is None:
        raise Misuse(f"it must be a dict by name, not a {type(given).__name__}.")
    return by_text(members, "")


def encode_watch(value: Any, name: str) -> Any:
    """Text cannot be plotted, so it is kept with what the pass printed. None is left out."""
    if value is None:
        return None
    items = value if isinstance(value, (list, tuple)) and members_of(value) is None else [value]
    if any(issubclass(kind, (str, enum.Enum)) for kind in set(map(type, items))):
        print(f"{name}: {value}")
        return None
    members = members_of(value)
    if members is None:
        return encode_numbers(value, name)
    parts = {key: encode_watch(item, part_name(name, key)) for key, item in by_text(members, name).items()}
    return {key: part for key, part in parts.items() if part is not None}


def _flags(value: Any) -> set[bool]:
    """Whether each number in a value is True or False, and so would read as 1 or 0."""
    if isinstance(value, Criterion):
        raise Misuse("one criterion holds others. Give each a name of its own.")
    if is_a(value, "numpy", "ndarray", "generic"):
        if value.dtype.kind == "O":
            return {isinstance(item, bool) or is_a(item, "numpy", "bool_") for item in value.flat}
        return {value.dtype.kind == "b"}
    members = members_of(value)
    parts = elements_of(value) if members is None else members.values()
    if parts is None:
        is_array = hasattr(value, "__array__") and "numpy" in sys.modules
        return _flags(sys.modules["numpy"].asarray(value)) if is_array else {isinstance(value, bool)}
    return {False} if are_floats(parts) else set().union(*map(_flags, parts))


def encode_criterion(name: str, given: Any) -> Any:
    flags = {False} if isinstance(given, Criterion) else _flags(given)
    if flags == {True, False}:
        raise Misuse(f"{name} has both numbers and True or False. Make two criteria of it.")
    if flags == {True}:
        return {"kind": "atLeast", "value": encode_numbers(given, name), "goal": 1, "tolerance": 0}
    test = given if isinstance(given, Criterion) else near(given, 0)
    return {
        "kind": test.kind,
        "value": encode_numbers(test.value, name),
        "goal": encode_numbers(test.goal, f"The goal of {name}"),
        "tolerance": None
        if test.tolerance is None
        else encode_number(test.tolerance, f"The tolerance of {name}"),
        "relative": bool(test.relative),
    }
