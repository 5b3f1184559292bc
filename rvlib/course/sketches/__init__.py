"""The drawings of the systems that the chapters study. Each one's docstring is its alt text."""

import inspect

from rvlib import _checks
from rvlib.course.canvas import Drawing
from rvlib.course.explorer import figure
from rvlib.course.sketches import (
    inelastic,
    ordered,
    rocking,
    scorecard,
    secondary,
    vibration,
    workbench,
)

SKETCHES: dict[str, Drawing] = {
    name: drawing
    for module in (vibration, ordered, rocking, inelastic, secondary, workbench, scorecard)
    for name, drawing in module.SKETCHES.items()
}


def sketch(name: str) -> None:
    """Show one of the course's sketches. A wrong name gets the list of names.

    Examples
    --------
    >>> from rvlib.course import sketch
    >>> sketch("oscillator")
    A one-story frame sways ...
    """
    _checks.one_of("name", name, SKETCHES)
    drawing = SKETCHES[name]
    figure(" ".join(str(inspect.getdoc(drawing)).split()))(drawing)
