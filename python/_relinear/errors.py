"""What is raised inside the package, and never reaches a user as it is."""

from __future__ import annotations


class Misuse(Exception):
    """Its message says all that there is to say, so it needs no traceback."""


class Loaded(BaseException):
    """Ends the loading of a script that Relinear has started, where the script would start a run itself."""
