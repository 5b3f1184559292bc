"""A Sphinx extension that makes the chapters render their explorers as stored pictures."""

import os

from sphinx.application import Sphinx

from rvlib.course import mode


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ[mode.VARIABLE] = "book"
    return {"parallel_read_safe": True, "parallel_write_safe": True}
