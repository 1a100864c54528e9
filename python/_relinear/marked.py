"""The loops that this process has marked."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relinear import Loop

loops: list[Loop] = []
is_loading = False
"""Whether a script that Relinear has started is still being loaded."""
