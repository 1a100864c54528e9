"""Finds the `relinear` command, and holds one conversation with it."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, Any, cast

from relinear import RelinearError

# The same as BRIDGE_VERSION in the command.
_VERSION = "1"
_MARK = b"\x1erelinear "
_SECONDS_TO_LEAVE = 10

_HOW_TO_GET = (
    "Install Node.js 20.19 or later, and run `npm install && npm link` in the checkout of Relinear that this "
    "package was built from. If the command is elsewhere, put its path in the environment variable "
    "RELINEAR_COMMAND."
)


def _words() -> list[str]:
    """The command that the user names, or the one that came with this file, or else an installed one."""
    named = os.environ.get("RELINEAR_COMMAND")
    beside = Path(__file__).parents[2] / "dist" / "relinear.cjs"
    projects = (Path.cwd(), *Path.cwd().parents)
    local = os.pathsep.join(str(each / "node_modules" / ".bin") for each in projects)
    if named:
        found = named if os.path.isfile(named) else shutil.which(named)
    else:
        found = (
            str(beside)
            if beside.is_file()
            else shutil.which("relinear") or shutil.which("relinear", path=local)
        )
    if not found:
        where = f"RELINEAR_COMMAND is {named}, and there is no such command." if named else ""
        raise RelinearError(f"{where or 'The relinear command was not found.'} {_HOW_TO_GET}")
    if not os.path.realpath(found).endswith(".cjs"):
        return [os.path.abspath(found)]
    node = shutil.which("node")
    if not node:
        raise RelinearError(f"{found} needs Node.js 20.19 or later, and node is not on the PATH.")
    return [node, os.path.abspath(found)]


class Command:
    """The command's process. It ends when its standard input closes, so it cannot outlive this one."""

    def __init__(self) -> None:
        self.words = _words()
        try:
            self.process = subprocess.Popen(
                [*self.words, "--bridge", _VERSION],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                # Ctrl-C is for this process, which passes it on.
                start_new_session=True,
            )
        except OSError as error:
            raise RelinearError(f"{self.words[-1]} could not be started ({error}). {_HOW_TO_GET}") from None
        self.requests = cast("IO[bytes]", self.process.stdin)
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.is_ready = False
        # In a thread, so that neither end can block the other and no interrupt can cut a line in two.
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()
        _open.add(self)

    def _read(self) -> None:
        with cast("IO[bytes]", self.process.stdout) as stream:
            for line in stream:
                self.lines.put(line)
        self.lines.put(b"")

    def _line(self) -> bytes:
        while True:
            # On Windows, a wait with no end cannot be interrupted.
            with contextlib.suppress(queue.Empty):
                return self.lines.get(timeout=0.5)

    def send(self, *messages: Any) -> None:
        text = "".join(json.dumps(each, separators=(",", ":")) + "\n" for each in messages)
        # It may have ended, as at a time limit. What it said last tells why.
        with contextlib.suppress(OSError):
            self.requests.write(text.encode())
            self.requests.flush()

    def receive(self) -> tuple[bytes, bytes]:
        """The kind and the JSON of its next message. What it prints before that is shown."""
        said = ""
        while line := self._line():
            printed, _, message = line.partition(_MARK)
            text = printed.decode(errors="replace")
            if not self.is_ready:
                said += text
            elif text:
                print(text, end="")
            kind, _, body = message.partition(b" ")
            if kind == b"ready":
                self.is_ready = True
            elif kind:
                return kind, body
        status = self.process.wait()
        if self.is_ready:
            raise RelinearError(f"The relinear command ended with status {status} and no answer.")
        raise RelinearError(f"{self._misfit(said)} {_HOW_TO_GET}")

    def _misfit(self, said: str) -> str:
        asked = subprocess.run([*self.words, "--version"], stdin=subprocess.DEVNULL, capture_output=True)
        name, _, rest = asked.stdout.decode(errors="replace").partition(" ")
        if name != "relinear":
            return f"{self.words[-1]} does not work as the relinear command.\n{said}"
        return f"{self.words[-1]} is a Relinear ({rest.split(' ')[0]}) that does not fit this Python package."

    def close(self, interrupt: bool = False) -> bytes | None:
        """Waits for it to store what it has and end. Returns the result that it gave meanwhile, if any."""
        _open.discard(self)
        try:
            if interrupt and sys.platform != "win32":
                self.process.send_signal(signal.SIGINT)
            with contextlib.suppress(OSError):
                self.requests.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(_SECONDS_TO_LEAVE)
        finally:
            self.process.kill()
            self.process.wait()
        self.reader.join(1)
        while not self.lines.empty():
            _, found, result = self.lines.get().partition(_MARK + b"result ")
            if found:
                return result
        return None


_open: set[Command] = set()


def _let_go() -> None:
    """A forked worker would hold the commands' input open after this process had closed it or died."""
    for command in _open:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), command.requests.fileno(), inheritable=False)
    _open.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_let_go)
