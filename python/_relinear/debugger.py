from __future__ import annotations

import atexit
import contextlib
import html
import sys
from collections.abc import Mapping
from typing import Any

from .calls import begin, result_of

_serving: dict[str, Debugger] = {}


class Debugger:
    """The debugger's page. It is served until it is closed, or Python ends, or its log is debugged again."""

    url: str

    def __init__(self, store: str, run: str, options: Mapping[str, Any]) -> None:
        if store in _serving:
            _serving[store].close()
        self._store = store
        self._command = begin("debug", store, [run], options)
        try:
            self.url = result_of(self._command)
        except BaseException:
            self._command.close()
            raise
        _serving[store] = self

    def close(self) -> None:
        if _serving.get(self._store) is self:
            del _serving[self._store]
        self._command.close()

    def __enter__(self) -> Debugger:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"The debugger is at {self.url}"

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        return f'The debugger is at <a href="{url}" target="_blank" rel="noopener">{url}</a>'


@atexit.register
def _close_all() -> None:
    """A script in a terminal that ends with `run.debug()` waits, or the page would die as it opened."""
    is_watched = not hasattr(sys, "ps1") and all(each and each.isatty() for each in (sys.stdin, sys.stderr))
    with contextlib.suppress(KeyboardInterrupt):
        for debugger in _serving.values() if is_watched else ():
            print(f"{debugger!r}. Ctrl-C stops it.", file=sys.stderr)
            debugger._command.process.wait()
    for debugger in list(_serving.values()):
        debugger.close()
