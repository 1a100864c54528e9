from __future__ import annotations

from typing import Any

from .calls import camel_case


class Record(dict[str, Any]):
    """Fields as `--json` names them. Each is an attribute too, as `same_answer` is for "sameAnswer"."""

    def __getattr__(self, name: str) -> Any:
        for key in (name, camel_case(name)):
            if key in self:
                return self[key]
        raise AttributeError(f"There is no field {name!r}. These are: {', '.join(self)}.")


def _records(value: Any) -> Any:
    if isinstance(value, list):
        return [_records(item) for item in value]
    return Record({key: _records(item) for key, item in value.items()}) if isinstance(value, dict) else value


class Report(Record):
    """A diagnosis, a comparison or an audit. It prints as the command line would print it."""

    def __init__(self, fields: dict[str, Any], text: str) -> None:
        super().__init__(_records(fields))
        self._text = text

    def __repr__(self) -> str:
        return self._text

    def __bool__(self) -> bool:
        """So that `assert run.audit()` can fail."""
        return bool(self.get("ok", True))
