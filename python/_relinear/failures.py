"""Tells of an exception in words that are the same wherever the loop runs."""

from __future__ import annotations

import os
import re
import sys
import tempfile
import traceback
from typing import Any

from .errors import Misuse
from .sources import is_ours


def failure_reply(error: BaseException) -> dict[str, Any]:
    if isinstance(error, Misuse):
        return {"type": "error", "message": str(error)}
    message = "".join(traceback.format_exception_only(type(error), error)).strip()
    if isinstance(error, SystemExit):
        message = f"it called sys.exit({error.code!r}). Raise an exception to fail, or return an rl.Pass."
    reply = {"type": "error", "message": _placeless(message), "traceback": _placeless(_traceback(error))}
    if isinstance(error, ModuleNotFoundError):
        reply["missing"] = error.name or ""
    return reply


def _traceback(error: BaseException, depth: int = 0) -> str:
    """Without our own frames, and the same in every version of Python."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [each for each in frames if not (is_ours(each.filename) or each.filename.startswith("<frozen"))]
    lines = traceback.format_list([(each.filename, each.lineno or 0, each.name, each.line) for each in own])
    text = "".join(["Traceback (most recent call last):\n", *lines]) if own else ""
    cause = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    if cause is not None and depth < 5:
        told = "".join(traceback.format_exception_only(type(cause), cause))
        text = f"{_traceback(cause, depth + 1)}\n{told}\nThat led to:\n\n{text}"
    return text.rstrip()


def _placeless(text: str) -> str:
    """A failure is hashed into the log, so it must read the same in any folder and any process."""
    folders = {os.getcwd(), *(os.path.abspath(each) for each in sys.path if each)}
    for folder in sorted(folders, key=len, reverse=True):
        if folder != os.path.dirname(folder):
            text = text.replace(folder + os.sep, "")
    text = re.sub(re.escape(tempfile.gettempdir() + os.sep) + r"tmp[\w-]+", "<temporary>", text)
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text)
