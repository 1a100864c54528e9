"""Digests of the functions and variables that a loop uses, which tell a changed loop from its old self."""

from __future__ import annotations

import collections
import contextlib
import datetime
import dis
import enum
import functools
import hashlib
import numbers
import os
import re
import sys
import types
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import relinear

from .shapes import is_a, is_record, members_of
from .sources import is_installed

# What passes have made of a variable, such as a cache or a count, with the digest that it had before them.
_before_passes: dict[tuple[str, str], str] = {}

_UNSET = object()
_DEEPEST = 40


def innermost(function: Any) -> Any:
    """The function under any decorators, partial application or callable object."""
    for _ in range(_DEEPEST):
        if isinstance(function, type):
            break
        if hasattr(function, "__wrapped__"):
            function = function.__wrapped__
        elif isinstance(function, functools.partial):
            function = function.func
        elif isinstance(function, types.MethodType):
            function = function.__func__
        elif isinstance(type(function).__call__, types.FunctionType):
            function = type(function).__call__
        else:
            break
    return function


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


def _path_text(path: str) -> str:
    """A stored script runs in a copy of its folder, and a temporary name is new in each process."""
    return "a folder" if os.path.isdir(path) else re.sub(r"tmp\w{8}", "", os.path.basename(path))


class Uses:
    """Follows a loop's function through the user's own code. Of any other object it sees only the type."""

    def __init__(self, loop: relinear.Loop) -> None:
        self.home = getattr(innermost(loop.function), "__globals__", {})
        self.found: dict[str, str] = {}
        self.functions: dict[types.FunctionType, None] = {}
        self.modules: set[str] = set()
        self._within: set[int] = set()
        self._waiting: collections.deque[tuple[str, Any]] = collections.deque()
        self._waiting.append((loop.name, loop.function))
        self._waiting.append(
            ("its settings", (loop.initial, loop.data, loop.tolerance, loop.relative, loop.bounds))
        )
        while self._waiting:
            name, value = self._waiting.popleft()
            if name not in self.found:
                self._hash, self._has_code = hashlib.sha256(), False
                self._add(value)
                compiler = f"{sys.implementation.cache_tag}:" if self._has_code else ""
                self.found[name] = compiler + self._hash.hexdigest()[:16]

    @property
    def digests(self) -> dict[str, str]:
        """As the user left them, whatever passes have done since."""
        return {name: _before_passes.get((name, now), now) for name, now in sorted(self.found.items())}

    def note_changes(self, after: Uses) -> None:
        for name, was in self.digests.items():
            if after.found.get(name, self.found[name]) != self.found[name]:
                _before_passes[name, after.found[name]] = was

    def _is_own(self, names: Mapping[str, Any]) -> bool:
        file = names.get("__file__")
        if names is self.home or not isinstance(file, str):
            return names is self.home or names.get("__name__") == "__main__"
        is_ours = (
            names.get("__name__") == "relinear" or names is vars(relinear) or "_relinear" in Path(file).parts
        )
        return not is_ours and not is_installed(Path(file), Path.cwd() / "_")

    def _is_own_class(self, kind: type) -> bool:
        module = sys.modules.get(kind.__module__)
        return kind.__module__ == self.home.get("__name__") or (
            module is not None and self._is_own(vars(module))
        )

    def _say(self, *words: Any) -> None:
        self._hash.update(repr(words).encode(errors="backslashreplace"))

    def _add(self, value: Any) -> None:
        if isinstance(value, os.PathLike) or (
            isinstance(value, str) and len(value) < 4096 and os.path.isabs(value)
        ):
            self._say(_path_text(os.fsdecode(value)))
        elif isinstance(value, enum.Enum):
            self._say(value.name)
            self._add(value.value)
        elif value is None or isinstance(value, (numbers.Number, str, bytes, range, slice, datetime.date)):
            self._say(value)
        elif id(value) not in self._within and len(self._within) < _DEEPEST:
            self._within.add(id(value))
            self._say("type" if isinstance(value, type) else type(value).__name__)
            for part in self._parts(value):
                self._add(part)
            self._say()
            self._within.remove(id(value))

    def _parts(self, value: Any) -> Any:
        if isinstance(value, (list, tuple, collections.deque)):
            return [repr(list(value)).encode()] if {float, int}.issuperset(map(type, value)) else value
        if isinstance(value, (set, frozenset)):
            return sorted(value, key=repr)
        if isinstance(value, dict):
            return [list(value), list(value.values())]
        if is_a(value, "numpy", "ndarray", "generic"):
            return [
                value.shape,
                str(value.dtype),
                value.tolist() if value.dtype.hasobject else value.tobytes(),
            ]
        if is_a(value, "pandas", "Series", "DataFrame"):
            return [each.to_numpy() for each in (value, *value.axes)]
        if isinstance(value, types.ModuleType) and value is not relinear:
            self.modules.add(value.__name__.partition(".")[0])
            return [value.__name__]
        if isinstance(value, types.CodeType):
            self._has_code = True
            return [value.co_code, value.co_names, value.co_varnames, value.co_consts]
        if isinstance(value, types.FunctionType):
            return self._function_parts(value)
        if isinstance(value, functools.partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, types.MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, (staticmethod, classmethod)):
            return [value.__func__]
        if isinstance(value, (property, functools.cached_property)):
            return [value.fget if isinstance(value, property) else value.func]
        if isinstance(value, relinear.Loop):
            return [value.function]
        if isinstance(value, type):
            return self._class_parts(value) if self._is_own_class(value) else [value.__name__]
        own = getattr(value, "__dict__", {})
        if isinstance(value, types.SimpleNamespace) or is_a(value, "argparse", "Namespace"):
            return [own]
        if self._is_own_class(type(value)):
            return [type(value), members_of(value) if is_record(value) else own]
        return [value.__name__] if isinstance(value, types.BuiltinFunctionType) else [own.get("__wrapped__")]

    def _class_parts(self, kind: type) -> list[Any]:
        """What the user wrote. What Python adds, as to a dataclass or an enum, differs between versions."""
        is_made = issubclass(kind, (tuple, enum.Enum))
        written = {}
        for name, member in vars(kind).items():
            function = innermost(getattr(member, "__func__", None) or getattr(member, "fget", member))
            if isinstance(function, types.FunctionType):
                # Code that Python generates is in "<string>", as is that of `python -c`.
                is_generated = function.__code__.co_filename == "<string>" and name.startswith("__")
                if self._is_own(function.__globals__) and not is_generated:
                    written[name] = member
            elif not is_made and not name.startswith(("__", "_abc_")):
                written[name] = member
        fields = list(kind) if issubclass(kind, enum.Enum) else getattr(kind, "_fields", None)
        return [kind.__bases__, written, fields]

    def _function_parts(self, function: types.FunctionType) -> list[Any]:
        names = function.__globals__
        if not self._is_own(names):
            self.modules.add(str(function.__module__).partition(".")[0])
            return [function.__name__, vars(function).get("__wrapped__")]
        self.functions[function] = None
        codes = list(_codes(function.__code__))
        steps = (step for code in codes for step in dis.get_instructions(code))
        prefix = "" if names is self.home else f"{names.get('__name__')}."
        attributes = [name for code in codes for name in code.co_names if not name.startswith("__")]
        for name in (step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")):
            # A built-in name counts too, since a later cell may hide it.
            value = names.get(name, _UNSET)
            if not name.startswith("__"):
                self._waiting.append((prefix + name, value))
            if isinstance(value, types.ModuleType) and self._is_own(vars(value)):
                reached = (each for each in attributes if each in vars(value))
                self._waiting.extend((f"{value.__name__}.{each}", vars(value)[each]) for each in reached)
        enclosed = []
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):
                enclosed.append(cell.cell_contents)
        return [function.__code__, function.__defaults__, function.__kwdefaults__, enclosed]
