"""The files that a script is made of, which the log keeps."""

from __future__ import annotations

import ast
import glob
import os
import sys
import types
from collections.abc import Iterable, Iterator
from pathlib import Path

import relinear
from relinear import Loop

from .errors import Misuse
from .syntax import calls_in, syntax_of, texts_in

_DYNAMIC_IMPORTS = {"import_module", "__import__", "spec_from_file_location", "run_path", "run_module"}


def is_ours(file: str) -> bool:
    return file == relinear.__file__ or os.path.dirname(file) == os.path.dirname(__file__)


def is_installed(path: Path, folder: Path) -> bool:
    homes = (Path(each).resolve() for each in (sys.prefix, sys.base_prefix))
    in_home = any(path.is_relative_to(home) and not folder.is_relative_to(home) for home in homes)
    return in_home or not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


def _python_files(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = [each for each in folders if each.isidentifier() and each != "__pycache__"]
        if "pyvenv.cfg" in files:
            folders.clear()
        yield from (Path(parent, each) for each in files if each.endswith(".py"))


def local_code(
    script: Path, roots: list[Path], loaded: Iterable[types.ModuleType]
) -> tuple[set[Path], set[str]]:
    """The script's own files, and the names of the packages that they import, be it only during a pass."""
    origins = (vars(module).get("__file__") for module in loaded)
    paths = {Path(os.path.abspath(each)) for each in origins if isinstance(each, str)}
    local = [each for each in paths if any(map(each.is_relative_to, roots))]
    waiting = [script, *(each for each in local if each.is_file() and not is_installed(each, script.parent))]
    files: set[Path] = set()
    imported: set[str] = set()
    while waiting:
        file = waiting.pop()
        if file in files or is_ours(str(file)):
            continue
        files.add(file)
        tree = syntax_of(file)
        names = set()
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                names |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
                names.add(node.module.partition(".")[0])
        if calls_in(tree, _DYNAMIC_IMPORTS):
            # The name may be worked out as it runs, so keep all that it could be.
            names |= {text.partition(".")[0] for text in texts_in(tree)}
            waiting += file.parent.glob("*.py")
        for name in filter(str.isidentifier, names - imported - {"relinear"}):
            imported.add(name)
            for root in roots:
                waiting += [*filter(Path.is_file, [root / f"{name}.py"]), *_python_files(root / name)]
    return files, imported


def declared_files(served: Loop) -> list[str]:
    found = []
    for given in (os.fspath(each) for each in served.files):
        matches = [given] if os.path.exists(given) else glob.glob(given, recursive=True)
        if not matches:
            raise Misuse(f'"files" names {given}, and there is no such file in {os.getcwd()}.')
        found += matches
    return [os.path.abspath(each) for each in found]
