"""Loads a script, and picks its loop."""

from __future__ import annotations

import os
import sys
import types
from pathlib import Path
from typing import cast

from relinear import Loop

from . import marked
from .errors import Loaded, Misuse
from .syntax import needs_main_block, syntax_of, texts_in


def working_folder(script: Path, started_in: Path) -> Path:
    """The script's own, unless the paths that it names are there only from where Relinear was started."""
    texts = [text for text in texts_in(syntax_of(script)) if 0 < len(text) < 200 and not os.path.isabs(text)]
    here, there = (
        {text for text in texts if os.path.exists(each / text)} for each in (script.parent, started_in)
    )
    return started_in if there > here and script.parent.is_relative_to(started_in) else script.parent


def module_name(script: Path, loaded_as: str = "") -> str:
    if needs_main_block(syntax_of(script)):
        return "__main__"
    is_free = script.stem == loaded_as or script.stem not in sys.modules
    return script.stem if is_free and "." not in script.stem else "__loop__"


def load_loop(script: Path, wanted: str) -> Loop:
    module = types.ModuleType(module_name(script))
    module.__file__ = str(script)
    sys.modules[module.__name__] = module
    marked.is_loading = True
    try:
        exec(compile(script.read_bytes(), str(script), "exec", dont_inherit=True), vars(module))
    except Loaded as stop:
        if stop.args and wanted in ("", stop.args[0].name):
            return cast(Loop, stop.args[0])
    except SystemExit as error:
        if error.code or not marked.loops:
            raise Misuse(
                f"it called sys.exit({error.code!r}) as it was loaded. Put what it does as a command, "
                'such as reading its arguments, under if __name__ == "__main__".'
            ) from None
    finally:
        marked.is_loading = False
    named = {key: each for key, each in vars(module).items() if isinstance(each, Loop)}
    loops = named or {each.name: each for each in marked.loops}
    if not loops:
        raise Misuse("it has no loop. Put @rl.loop(initial=...) on the function that makes one pass.")
    own = {each for each in loops.values() if getattr(each, "__module__", None) == module.__name__}
    candidates = {loops[wanted]} if wanted in loops else set() if wanted else own or set(loops.values())
    if len(candidates) != 1:
        problem = f"it has no loop named {wanted}" if wanted else "it has several loops"
        raise Misuse(f"{problem}. Name one: {', '.join(f'{script.name}:{key}' for key in loops)}.")
    return candidates.pop()
