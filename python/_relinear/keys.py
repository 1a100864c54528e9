"""The keys of containers, to and from the text by which Relinear knows them."""

from __future__ import annotations

import collections
import datetime
import enum
import numbers
from collections.abc import Mapping
from typing import Any

from .errors import Misuse


def key_text(key: Any) -> str:
    """As a person would type it: the key ("coal", 2030) is `coal,2030`."""
    if type(key) in (str, int):
        return str(key)
    if isinstance(key, enum.Enum):
        return key.name
    if isinstance(key, tuple):
        return ",".join(map(key_text, key))
    if isinstance(key, frozenset):
        return ",".join(sorted(map(key_text, key)))
    if isinstance(key, datetime.datetime):
        return key.isoformat().removesuffix("T00:00:00")
    return str(key)


def key_from(text: str, like: Any) -> Any:
    """A key that only a data file has, in the type of those that the script gave."""
    if isinstance(like, tuple) and text.count(",") == len(like) - 1:
        return tuple(key_from(part.strip(), each) for part, each in zip(text.split(","), like))
    try:
        if isinstance(like, datetime.date):
            return type(like).fromisoformat(text)
        if isinstance(like, numbers.Real):
            return int(text) if isinstance(like, numbers.Integral) else float(text)
    except ValueError:
        pass
    return text


def by_text(members: Mapping[Any, Any], name: str) -> Mapping[str, Any]:
    kinds = set(map(type, members))
    if kinds <= {str}:
        return members
    result = dict(zip(map(str if kinds == {int} else key_text, members), members.values()))
    if len(result) < len(members):
        [(text, _)] = collections.Counter(map(key_text, members)).most_common(1)
        raise Misuse(f"Two keys of {name or 'the variables'} are both written {text}. Rename one.")
    return result


def part_name(name: str, key: Any) -> str:
    return f"{name}[{key}]" if name else str(key)
