"""A Sphinx extension that fits the book to the course."""

import os
from typing import Any

from sphinx.application import Sphinx

from rvlib.course import mode


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book adds these unused scripts twice, which is an error on every page."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ[mode.VARIABLE] = "book"
    os.environ["TQDM_DISABLE"] = "1"  # a built page has no use for a progress bar
    app.connect("html-page-context", drop_thebe)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
