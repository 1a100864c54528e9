"""The tests of the Python package. test/python.test.ts runs them, with the command that it has built."""

import itertools
import json
import linecache
import os
import subprocess
import sys

import pytest
import relinear as rl

numbers = itertools.count()


@pytest.fixture(autouse=True)
def fresh_process(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("_relinear.marked.loops", [])


@pytest.fixture
def cell():
    """Runs text as a notebook would: in shared globals, from no file."""
    names = {"__name__": "__main__", "rl": rl}

    def execute(text):
        file = f"<cell {next(numbers)}>"
        linecache.cache[file] = (len(text), None, text.splitlines(True), file)
        exec(compile(text, file, "exec"), names)
        return names

    return execute


@pytest.fixture
def command():
    def call(*words):
        done = subprocess.run(["node", os.environ["RELINEAR_COMMAND"], *words, "--json"], capture_output=True)
        return json.loads(done.stdout)

    return call


@pytest.fixture
def script(tmp_path):
    def execute(text, *words):
        (tmp_path / "loop.py").write_text(f"import relinear as rl\n{text}")
        return subprocess.run([sys.executable, "loop.py", *words], capture_output=True, text=True)

    return execute
