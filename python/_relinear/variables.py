"""Lays out a loop's `x` and its bounds as named variables."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .decoding import decode
from .encoding import LONGEST_UNPACKED, encode_number, encode_numbers, pack
from .errors import Misuse
from .keys import by_text, part_name
from .shapes import elements_of, is_a, is_number, members_of, refilled


class _Labelled:
    """A long dict or Series of numbers. It travels as a vector, and its keys are sent only once."""

    def __init__(self, like: Any, members: Mapping[Any, Any], name: str) -> None:
        self.like, self.name = like, name
        self.keys = list(members)
        self.names = list(by_text(members, name))

    @staticmethod
    def of(like: Any, name: str) -> _Labelled | None:
        members = members_of(like)
        if members is None or len(members) <= LONGEST_UNPACKED or not all(map(is_number, members.values())):
            return None
        return _Labelled(like, members, name)

    def numbers(self, value: Any) -> Any:
        quick = None
        if isinstance(value, dict) and list(value) == self.keys:
            quick = pack(value.values())
        elif is_a(value, "pandas", "Series") and value.index.equals(getattr(self.like, "index", None)):
            quick = pack(value.to_numpy())
        return quick or encode_numbers(value, self.name, self.like)

    def native(self, given: Any) -> Any:
        if is_a(self.like, "pandas", "Series"):
            values = sys.modules["numpy"].array(given, dtype=float)
            return sys.modules["pandas"].Series(values, index=self.like.index, name=self.like.name)
        return refilled(self.like, dict(zip(self.keys, given)))


class Variables:
    """A loop's `x`. A dict by name holds several variables, and anything else is one variable named x."""

    def __init__(self, initial: Any, taken: Iterable[str]) -> None:
        self.initial = initial
        members = None if is_a(initial, "pandas", "Series", "DataFrame") else members_of(initial)
        self.is_named = members is not None and all(type(key) is str for key in members)
        whole = _Labelled.of(initial, "") if self.is_named and "x" not in taken else None
        self.is_bare = whole is not None
        self.likes = members if members is not None and self.is_named and not whole else {"x": initial}
        found = {name: whole or _Labelled.of(like, name) for name, like in self.likes.items()}
        self.labelled = {name: each for name, each in found.items() if each and name not in taken}

    def labels(self) -> Any:
        return {name: {"names": each.names, "bare": self.is_bare} for name, each in self.labelled.items()}

    def numbers(self, value: Any) -> Any:
        members = members_of(value) if self.is_named and not self.is_bare else {"x": value}
        if members is None:
            raise Misuse(
                f"it must be a dict of {', '.join(self.likes)}, as x is, not a {type(value).__name__}."
            )
        return {
            name: self.labelled[name].numbers(item)
            if name in self.labelled
            else encode_numbers(item, name, self.likes.get(name))
            for name, item in by_text(members, "").items()
        }

    def native(self, given: dict[str, Any]) -> Any:
        parts = {
            name: self.labelled[name].native(given[name])
            if name in self.labelled
            else decode(given[name], like)
            for name, like in self.likes.items()
        }
        return refilled(self.initial, parts) if self.is_named and not self.is_bare else parts["x"]

    def bounds(self, given: Any) -> Any:
        if given is None:
            return None
        name = "" if self.is_named else "x"
        return dict(_flat_bounds(given, name, self.initial))


def _flat_bounds(given: Any, name: str, like: Any) -> Iterator[tuple[str, Any]]:
    """By flat name. Either side of a pair may be None, one number, or a value in the variable's shape."""

    def parts(value: Any) -> Mapping[str, Any] | None:
        members, elements = members_of(value), elements_of(value)
        if members is None and elements is not None:
            members = dict(enumerate(elements))
        return None if members is None else by_text(members, name)

    likes = parts(like) or {}
    pair = elements_of(given)
    is_list = pair is not None and isinstance(given, list) and all(isinstance(each, tuple) for each in given)
    if pair is None or len(pair) != 2 or is_list:
        pairs = parts(given)
        if pairs is None:
            raise Misuse(f"The bounds of {name or 'x'} must be (lower, upper), with None for no limit.")
        for key, item in pairs.items():
            is_flat = not name or (name == "x" and key not in likes and (key == "x" or key.startswith("x[")))
            yield from _flat_bounds(
                item, key if is_flat else part_name(name, key), like if key == name else likes.get(key)
            )
        return
    sides = [parts(side) for side in pair]
    if name and sides == [None, None]:
        yield name, [None if side is None else encode_number(side, f"A bound of {name}") for side in pair]
        return
    unknown = [key for side in sides for key in side or () if key not in likes]
    if unknown:
        raise Misuse(f"There are bounds for {part_name(name, unknown[0])}, which is not a variable.")
    for key, item in likes.items():
        own = tuple(whole if side is None else side.get(key) for whole, side in zip(pair, sides))
        yield from _flat_bounds(own, part_name(name, key), item)
