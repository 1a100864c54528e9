"""Makes a loop's passes in this process, for the command."""

from __future__ import annotations

import contextlib
import inspect
import json
import os
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

import relinear

from . import carry, lp_files
from .decoding import unmarked
from .errors import Misuse
from .failures import failure_reply
from .loading import module_name, working_folder
from .server import Server
from .sources import declared_files, is_installed, is_ours, local_code
from .syntax import may_give_lp
from .uses import Uses, innermost
from .versions import versions_of

_MOST_PRINTED = 256 << 10

# What each loop last watched, for its shapes.
watched: dict[relinear.Loop, Any] = {}


class _Copying:
    """A stream that keeps the end of what is written to it."""

    def __init__(self, stream: TextIO | None, kept: list[str], is_shown: bool) -> None:
        self._stream, self._kept, self._is_shown = stream, kept, is_shown

    def write(self, text: str) -> int:
        if self._is_shown and self._stream is not None:
            self._stream.write(text)
        self._kept.append(text)
        if len(self._kept) > 10_000:
            self._kept[:] = ["".join(self._kept)[-_MOST_PRINTED:]]
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _script_of(loop: relinear.Loop) -> Path | None:
    """Some notebooks set `__file__` too, but their code does not come from it."""
    function = innermost(loop.function)
    file = getattr(function, "__globals__", {}).get("__file__")
    if not isinstance(file, str) or not file.endswith(".py") or not os.path.isfile(file):
        return None
    if os.path.basename(function.__code__.co_filename) != os.path.basename(file):
        return None
    return Path(file).absolute().parent.resolve() / os.path.basename(file)


def _text_of(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function.__code__))
    except (OSError, SyntaxError):
        return f"# Python has not kept the text of {function.__name__}.\n"


def _files_of(loop: relinear.Loop, folder: Path) -> list[str]:
    """From the working folder, or else from where Relinear would run the script."""
    with contextlib.suppress(Misuse):
        return declared_files(loop)
    here = os.getcwd()
    try:
        os.chdir(folder)
        return declared_files(loop)
    finally:
        os.chdir(here)


class Passes:
    def __init__(self, loop: relinear.Loop, is_shown: bool = True) -> None:
        self.loop, self.is_shown = loop, is_shown
        self.server = Server(loop)
        self.uses = Uses(loop)
        self.script = _script_of(loop)
        self.raised: BaseException | None = None

    @contextlib.contextmanager
    def serving(self) -> Iterator[None]:
        """Sets up what a process that Relinear had started would have. A pass may itself run a loop."""
        outer = lp_files.scratch, carry.renamed
        name = self.uses.home.get("__name__", "")
        with tempfile.TemporaryDirectory(prefix="relinear-loop-") as lp_files.scratch:
            carry.renamed = {name: module_name(self.script, name)} if self.script else {}
            try:
                yield
            finally:
                lp_files.scratch, carry.renamed = outer
                self.uses.note_changes(Uses(self.loop))
                if self.server.watched is not None:
                    watched[self.loop] = self.server.watched

    def introduction(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Where the loop is from, and its hello."""
        script = self.script
        home = script.parent if script else Path.cwd()
        folder = working_folder(script, Path.cwd()) if script else home
        declared = _files_of(self.loop, folder)
        offer = {"name": self.name(), "python": sys.executable, "folder": str(folder), "declared": declared}
        hello = {**self.server.hello(), "uses": self.uses.digests}
        if script is None:
            functions = list(self.uses.functions)
            text = "\n\n".join(map(_text_of, functions))
            cells = {Path(each.__code__.co_filename) for each in functions}
            is_unread = "# Python has not kept" in text
            hello["hasLp"] = is_unread or any(map(may_give_lp, cells))
            return {**offer, "text": text}, {**hello, "packages": versions_of(self.uses.modules)}
        places = dict.fromkeys([home, *(Path(each).resolve() for each in sys.path)])
        ours = Path(__file__).parents[1].resolve()
        roots = [each for each in places if each == home or (each != ours and not is_installed(each, home))]
        code, imported = local_code(script, roots, [])
        return {**offer, "script": str(script)}, {
            **hello,
            "files": [*map(str, code)],
            "importPaths": [str(each) for each in roots if any(file.is_relative_to(each) for file in code)],
            "hasLp": any(map(may_give_lp, code)),
            "packages": versions_of(imported),
        }

    def name(self) -> str:
        """The name by which the command line would pick the loop from its script."""
        names = [name for name, each in list(self.uses.home.items()) if each is self.loop and name[0] != "_"]
        return self.loop.name if self.loop.name in names or not names else names[0]

    def answer(self, request: bytes) -> tuple[str, dict[str, Any]]:
        """What the pass printed, and its reply."""
        printed: list[str] = []
        out, err = (_Copying(stream, printed, self.is_shown) for stream in (sys.stdout, sys.stderr))
        folder = os.getcwd()
        try:
            with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
                reply = self.server.answer(json.loads(request, object_hook=unmarked))
        except (Exception, SystemExit) as error:
            trace = error.__traceback__
            while trace and trace.tb_next and is_ours(trace.tb_frame.f_code.co_filename):
                trace = trace.tb_next
            reply = failure_reply(error.with_traceback(trace))
            if not isinstance(error, (Misuse, SystemExit)):
                self.raised = error
        finally:
            os.chdir(folder)
            # A logger that was set up during the pass may hold on to them.
            out._is_shown = err._is_shown = True
        return "".join(printed)[-_MOST_PRINTED:], reply
