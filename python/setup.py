"""Installs relinear.py as a package, since type checkers read an installed module only if it is one."""

# mypy: disable-error-code="import-untyped, misc"
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildAsPackage(build_py):
    def run(self) -> None:
        super().run()
        package = Path(self.build_lib, "relinear")
        package.mkdir(exist_ok=True)
        package.with_suffix(".py").replace(package / "__init__.py")
        (package / "py.typed").touch()


setup(cmdclass={"build_py": BuildAsPackage})
