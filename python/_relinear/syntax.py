"""What the text of a script shows before any of it is run."""

from __future__ import annotations

import ast
import functools
import inspect
import linecache
from collections.abc import Callable, Iterable
from pathlib import Path

from relinear import Pass


@functools.cache
def syntax_of(file: Path) -> ast.AST:
    try:
        # A notebook keeps its cells where a traceback would look for them.
        return ast.parse(file.read_bytes() if file.is_file() else "".join(linecache.getlines(str(file))))
    except (OSError, SyntaxError, ValueError):
        return ast.parse("")


def calls_in(tree: ast.AST, names: Iterable[str]) -> list[ast.Call]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if getattr(call.func, "attr", getattr(call.func, "id", "")) in names]


def may_give_targets(function: Callable[..., Pass]) -> bool:
    """Read from the source, since the rule is chosen before the first pass."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    if code is None:
        return True
    tree = syntax_of(Path(code.co_filename))
    own = [each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef) and each.name == code.co_name]
    passes = [call for each in own for call in calls_in(each, ["Pass"])] or calls_in(tree, ["Pass"])
    return not passes or any(
        call.args or any(word.arg in ("targets", None) for word in call.keywords) for call in passes
    )


def may_give_lp(file: Path) -> bool:
    """A loop that has no LP is spared the loading of a solver."""
    tree = syntax_of(file)
    words = (node.arg for node in ast.walk(tree) if isinstance(node, ast.keyword))
    is_open = any(
        call.args or None in (word.arg for word in call.keywords) for call in calls_in(tree, ["Pass"])
    )
    return is_open or "lp" in words or "lp" in texts_in(tree)


def texts_in(tree: ast.AST) -> set[str]:
    return {
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }


def _marks_a_loop(tree: ast.AST) -> bool:
    """A script's own hand-written loop may well be a function of the same name."""
    return any(
        isinstance(call.func, ast.Attribute) or any(word.arg == "initial" for word in call.keywords)
        for call in calls_in(tree, ["loop"])
    )


def needs_main_block(tree: ast.AST) -> bool:
    """Whether the loop is defined only by code that `if __name__ == "__main__"` guards."""
    statements = [each for each in ast.iter_child_nodes(tree) if _marks_a_loop(each)]
    return bool(statements) and all(
        "__main__" in texts_in(each.test)
        if isinstance(each, ast.If)
        else isinstance(each, ast.FunctionDef)
        and not any(map(_marks_a_loop, each.decorator_list))
        and not _is_called_unguarded(tree, each.name)
        for each in statements
    )


def _is_called_unguarded(tree: ast.AST, name: str) -> bool:
    unguarded = (
        each for each in ast.iter_child_nodes(tree) if not isinstance(each, (ast.If, ast.FunctionDef))
    )
    return any(calls_in(each, [name]) for each in unguarded)
