"""Who is running the chapter: a reader in Jupyter, the book's build, or the tests."""

import os

from rvlib import _checks

VARIABLE = "RVLIB_MODE"


def current_mode() -> str:
    mode = os.environ.get(VARIABLE) or "live"
    _checks.one_of(f"the environment variable {VARIABLE}", mode, ("live", "book", "test"))
    return mode


def is_strict() -> bool:
    """A reader gets a message and goes on. The build and the tests must stop."""
    return current_mode() != "live"
