"""The loop's side of the protocol: a hello, and then one reply to each request."""

from __future__ import annotations

import inspect
import json
import os
import sys
from collections.abc import Callable, Iterable
from typing import IO, Any

from relinear import Loop, Pass

from .carry import carried, put_together
from .criteria import by_name, encode_criterion, encode_watch
from .decoding import decode, unmarked
from .encoding import encode_datum, encode_number
from .errors import Misuse
from .failures import failure_reply
from .keys import key_text
from .lp_files import lp_path
from .shapes import copied, is_a, members_of, refilled
from .syntax import may_give_targets
from .variables import Variables

_PROTOCOL = 1


class Server:
    """Answers Relinear's requests for one loop, on any pair of streams."""

    def __init__(self, served: Loop) -> None:
        self.loop = served
        self.defaults = encode_datum(served.data, "")
        if not isinstance(self.defaults, dict):
            raise Misuse('data must be a dict by name, as in data={"elasticity": 0.6}.')
        self.variables = Variables(served.initial, self.defaults)
        self.data = served.data
        self.watched: Any = None
        parameters = list(inspect.signature(served.function).parameters.values())
        positional = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
        self.arity = 3 if any(each.kind == each.VAR_POSITIONAL for each in parameters) else len(positional)
        has_default = len(positional) > 2 and positional[2].default is not positional[2].empty
        self.first_carry = positional[2].default if has_default else None
        if self.arity == 0:
            raise Misuse(f"{served.name} must take (x, data), or (x, data, carry).")

    def hello(self) -> dict[str, Any]:
        served = self.loop
        return {
            "type": "hello",
            "protocol": _PROTOCOL,
            "compact": True,
            "initial": _in_field("initial", self.variables.numbers, served.initial),
            "labels": self.variables.labels(),
            "data": self.defaults,
            "tolerance": encode_number(served.tolerance, "tolerance"),
            "relative": bool(served.relative),
            "bounds": self.variables.bounds(served.bounds),
            "rule": None if served.rule is None else str(served.rule),
            "maxIterations": encode_datum(served.max_iterations, "max_iterations"),
            "vary": encode_datum(served.vary, "vary"),
            "sense": served.sense,
            "hasTargets": may_give_targets(served.function),
        }

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        if "data" in request:
            self.data = self.changed_data(request["data"])
        text = request.get("carry")
        carry = copied(self.first_carry) if text is None else json.loads(text, object_hook=put_together)
        arguments = [self.variables.native(request["x"]), copied(self.data), carry]
        found = self.loop.function(*arguments[: self.arity])
        if not isinstance(found, Pass):
            what = "None" if found is None else f"a {type(found).__name__}"
            raise Misuse(f"{self.loop.name} returned {what}. Return rl.Pass(targets=...).")
        if found.carry is not None and self.arity < 3:
            raise Misuse(f"{self.loop.name} returns a carry, so it must take one: (x, data, carry).")
        self.watched = found.watch
        writers: dict[str, Callable[[Any], Any]] = {
            "targets": self.variables.numbers,
            "residuals": self.variables.numbers,
            "criteria": lambda given: {
                name: encode_criterion(name, each) for name, each in by_name(given).items()
            },
            "watch": lambda given: encode_watch(by_name(given), ""),
            "objective": lambda given: encode_number(given, "it"),
            "carry": lambda given: json.dumps(carried(given), separators=(",", ":")),
            "lp": lp_path,
        }
        given = {field: getattr(found, field) for field in writers if getattr(found, field) is not None}
        return {
            "type": "result",
            **{field: _in_field(field, writers[field], given[field]) for field in given},
        }

    def changed_data(self, given: dict[str, Any]) -> Any:
        """What Relinear has left as it was stays exactly as the script made it."""
        defaults = json.loads(json.dumps(self.defaults), object_hook=unmarked)
        own = self.loop.data
        if given == defaults:
            return own
        if is_a(own, "pandas", "Series", "DataFrame"):
            return decode(given, own, is_data=True)
        parts = dict(members_of(own) or {})
        for key, like in parts.items():
            text = key_text(key)
            if given.get(text) != defaults.get(text):
                parts[key] = decode(given[text], like, is_data=True)
        return refilled(own, parts)

    def serve(self, requests: Iterable[bytes], replies: IO[bytes]) -> None:
        folder = os.getcwd()
        for line in requests:
            try:
                reply = self.answer(json.loads(line, object_hook=unmarked))
            except BaseException as error:
                reply = failure_reply(error)
            # So that no pass depends on where the last one went.
            os.chdir(folder)
            send(replies, reply)


def _in_field(field: str, write: Callable[[Any], Any], value: Any) -> Any:
    try:
        return write(value)
    except Misuse as error:
        raise Misuse(f'In "{field}": {error}') from None
    except RecursionError:
        raise Misuse(f'"{field}" is nested too deeply, or contains itself.') from None


def send(replies: IO[bytes], message: dict[str, Any]) -> None:
    for stream in (sys.stdout, sys.stderr):
        if stream is not None and not getattr(stream, "closed", False):
            stream.flush()
    replies.write(json.dumps(message, separators=(",", ":")).encode() + b"\n")
    replies.flush()
