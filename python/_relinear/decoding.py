"""Numbers and data, from the protocol back to the types that the loop gave."""

from __future__ import annotations

import array
import binascii
import math
import numbers
import sys
from typing import Any

from .encoding import encode_datum
from .keys import by_text, key_from, key_text
from .shapes import elements_of, is_a, is_number, members_of, refilled


def unmarked(record: dict[str, Any]) -> Any:
    if "$f64" in record:
        doubles = array.array("d", binascii.a2b_base64(record["$f64"]))
        if sys.byteorder == "big":
            doubles.byteswap()
        return doubles
    if record.get("$number") == "NaN":
        # Always the same object, so that data with gaps compare equal to themselves.
        return math.nan
    return float(record["$number"]) if "$number" in record else record


def decode(given: Any, like: Any, is_data: bool = False) -> Any:
    """What the protocol gave, in the types of `like`. A variable is a float even if it began as an int."""
    if type(like) in (float, int) and not is_data:
        return float(given)
    if isinstance(given, list) and is_a(like, "pandas", "Series", "DataFrame"):
        rows = {str(i): row for i, row in enumerate(given)}
        return _decode_record(rows, like.head(len(given)), is_data)
    if isinstance(given, dict):
        return _decode_record(given, like, is_data)
    if isinstance(given, (list, array.array)):
        if is_a(like, "numpy", "ndarray"):
            made = sys.modules["numpy"].array(given, dtype=None if is_data else float)
            made = _retyped(made, like.dtype) if is_data else made
            return made.view(type(like)) if type(like).__name__ == "matrix" else made
        if isinstance(given, array.array):
            items = given.tolist()
        else:
            likes = list(like) if elements_of(like) is not None and len(like) > 0 else [None]
            items = [decode(item, likes[min(i, len(likes) - 1)], is_data) for i, item in enumerate(given)]
        return tuple(items) if isinstance(like, tuple) else items
    if isinstance(given, (str, bool)) or like is None:
        return given
    if is_data and is_number(like) and float(like) == float(given):
        return like
    if is_data and isinstance(like, numbers.Integral) and float(given).is_integer():
        return int(given)
    if is_a(like, "numpy", "ndarray"):
        return sys.modules["numpy"].array(float(given))
    return sys.modules["numpy"].float64(given) if is_a(like, "numpy", "generic") else float(given)


def _retyped(values: Any, dtype: Any) -> Any:
    """In the type that the script gave, if that loses nothing."""
    try:
        converted = values.astype(dtype)
        return converted if (converted == values).all() else values
    except (TypeError, ValueError):
        return values


def _decode_record(given: dict[str, Any], like: Any, is_data: bool) -> Any:
    if not is_data and type(like) is dict and {float, int}.issuperset(map(type, like.values())):
        texts = by_text(like, "")
        if texts.keys() == given.keys() and {float, int}.issuperset(map(type, given.values())):
            return dict(zip(like, map(float, map(given.__getitem__, texts))))
    model = members_of(like) or {}
    keys = {key_text(key): key for key in model}
    parts = {}
    for text, key in keys.items():
        if text in given:
            parts[key] = decode(given[text], model[key], is_data)
        elif encode_datum(model[key], text) is None:
            parts[key] = model[key]
    first_key, first = next(iter(model.items()), (None, None))
    for text, item in given.items():
        if text not in keys:
            parts[key_from(text, first_key)] = decode(item, first, is_data)
    if is_a(like, "pandas", "Series", "DataFrame"):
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
    return refilled(like, parts)
