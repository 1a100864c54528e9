"""Numbers and data, from the types that a loop uses to those of the protocol."""

from __future__ import annotations

import binascii
import enum
import json
import math
import numbers
import struct
import sys
from typing import Any

from .errors import Misuse
from .keys import by_text, part_name
from .shapes import are_floats, elements_of, is_a, is_number, members_of

LONGEST_UNPACKED = 24


def _unmasked(value: Any) -> Any:
    """What lies under a mask is no result: `numpy.ma.log` leaves its argument there."""
    return value.astype(float).filled(math.nan) if is_a(value, "numpy.ma", "MaskedArray") else value


def encode_number(value: Any, name: str) -> Any:
    if isinstance(value, float) and math.isfinite(value):
        return value
    try:
        plain = _unmasked(value).item() if is_a(value, "numpy", "ndarray", "generic") else value
        if isinstance(plain, (str, bytes)):
            raise TypeError
        number = float(plain)
    except (TypeError, ValueError, RuntimeError):
        what = repr(value)[:40] if value is None or isinstance(value, str) else f"a {type(value).__name__}"
        raise Misuse(f"{name} is {what}, where a number is needed.") from None
    return number if math.isfinite(number) else {"$number": json.dumps(number)}


def pack(values: Any) -> Any:
    """Many numbers as bytes, which is far quicker than as text. None unless all are plain numbers."""
    if is_a(values, "numpy", "ndarray"):
        if values.ndim != 1 or values.dtype.kind not in "fiub":
            return None
        raw = values.astype("<f8", copy=False).tobytes()
    elif all(issubclass(kind, numbers.Real) for kind in set(map(type, values))):
        raw = struct.pack(f"<{len(values)}d", *values)
    else:
        return None
    return {"$f64": binascii.b2a_base64(raw, newline=False).decode()}


def encode_numbers(value: Any, name: str, like: Any = None) -> Any:
    """Numbers in any containers, for the protocol. Where `like` has keys or has none, so will this."""
    if type(value) is float or is_number(like):
        return encode_number(value, name)
    if type(value) is dict and are_floats(value.values()) and math.isfinite(sum(value.values())):
        return by_text(value, name)
    if is_a(value, "pandas", "Series", "DataFrame") and members_of(like) is None and like is not None:
        value = value.to_numpy()
    members, model = members_of(value), members_of(like)
    if members is None and hasattr(value, "__array__") and "numpy" in sys.modules:
        value = sys.modules["numpy"].asarray(_unmasked(value))
    elements = elements_of(value)
    by_position = isinstance(like, tuple) or is_a(like, "pandas", "Series", "DataFrame")
    if members is None and elements is not None and model and by_position and len(model) == len(elements):
        members = dict(zip(model, elements))
    if members is not None:
        likes = by_text(model or {}, name)
        named = by_text(members, name).items()
        return {key: encode_numbers(item, part_name(name, key), likes.get(key)) for key, item in named}
    if elements is None:
        return encode_number(value, name)
    packed = pack(elements) if len(elements) > LONGEST_UNPACKED else None
    if packed:
        return packed
    models = like if elements_of(like) is not None and len(like) == len(elements) else [None] * len(elements)
    return [encode_numbers(item, f"{name}[{i}]", models[i]) for i, item in enumerate(elements)]


def _has_numbered_rows(value: Any) -> bool:
    """As data, such a table is a list, so that a file may give it more rows or fewer."""
    return is_a(value, "pandas", "Series", "DataFrame") and list(value.index) == list(range(len(value)))


def encode_datum(value: Any, name: str) -> Any:
    """Data for the protocol, or None for what it cannot hold. That stays as the script made it."""
    if isinstance(value, enum.Enum):
        return None
    if isinstance(value, (str, bool)):
        return value
    if is_a(value, "numpy", "bool_"):
        return bool(value)
    if is_number(value):
        is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
        return None if is_complex else encode_number(value, name)
    members, elements = members_of(value), elements_of(value)
    if members is not None and _has_numbered_rows(value):
        elements = list(members.values())
        members = None
    if members is not None:
        parts = {
            key: encode_datum(item, part_name(name, key)) for key, item in by_text(members, name).items()
        }
        return {key: part for key, part in parts.items() if part is not None}
    items = (
        None if elements is None else [encode_datum(item, f"{name}[{i}]") for i, item in enumerate(elements)]
    )
    return None if items is None or None in items else items
