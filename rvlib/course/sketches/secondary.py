"""Sketches of equipment and piping on buildings."""

import itertools

from matplotlib.axes import Axes

from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen, Point

_ORANGE = "#F8DFCF"


def _tower(pen: Pen, left: float, width: float = 1.8) -> list[float]:
    """Draw five stories, and return the heights of their floors."""
    pen.frame(left, width, 0.95, [0] * 5)
    return [1.5 + 0.95 * floor for floor in range(1, 6)]


def _hang(pen: Pen, start: Point, length: float, label: str = "") -> None:
    x, y = start
    pen.spring(start, (x + length, y))
    pen.box((x + length + 0.3, y), 0.6, 0.55, label, color=_ORANGE)


def _equipment(left: Axes, right: Axes) -> None:
    """An oscillator is attached to the roof of a five-story frame. Beside it is the usual shortcut:
    the bare frame gives the roof's motion, which then shakes the oscillator alone."""
    pen = Pen(left, "The real system")
    pen.shaking()
    _hang(pen, (4.4, _tower(pen, 2.5)[-1]), 1.8, "$m$")
    pen.text((7.4, 5.5), r"secondary: $\omega$, $\zeta$", "C1")
    pen.text((6.6, 3.2), r"primary: $\Omega_I$, $Z_I$", "C0")
    pen = Pen(right, "In two steps")
    pen.ground(0.5, 3.5, 1.5)
    roof = _tower(pen, 1.1)[-1]
    pen.arrow((3.3, roof), (5.9, 4.4), "C0")
    pen.text((5.9, 5.8), "roof's motion", "C0")
    pen.line((6.2, 3.2), (6.2, 4.8), lw=3)
    _hang(pen, (6.2, 4), 1.8, "$m$")
    pen.text((2, 0.7), "1. building alone")
    pen.text((7.3, 0.7), "2. equipment alone")


def _pipes(left: Axes, right: Axes) -> None:
    """Example A: a chain of five masses hangs from the roof, the third floor and the first floor of
    one frame. Example B: a chain of three masses joins the roofs of two buildings."""
    pen = Pen(left, "Example A: one building")
    pen.shaking()
    floors = _tower(pen, 2.3)[::-1]
    pen.line((6.5, floors[0]), (6.5, floors[-1]), color="C1", lw=3)
    for number, y in enumerate(floors, start=1):
        if number % 2:
            pen.spring((4.2, y), (6.2, y))
        pen.box((6.5, y), 0.6, 0.55, str(number), color=_ORANGE)
    pen.text((8.3, 4.35), "each joint\nis a spring", "C1")
    pen = Pen(right, "Example B: two buildings")
    pen.box((5, 1.35), 9.4, 0.3)
    pen.text((5, 0.7), "one stiff foundation")
    for x, name in ((0.5, "softer"), (8, "stiffer")):
        pen.frame(x, 1.5, 1.7, [0, 0])
        pen.text((x + 0.75, 5.5), name)
    stops = [1.8, 3.4, 5, 6.6, 8.2]
    for start, end in itertools.pairwise(stops):
        pen.spring((start + 0.28, 4.9), (end - 0.28, 4.9))
    for number, x in enumerate(stops[1:-1], start=1):
        pen.box((x, 4.9), 0.6, 0.55, str(number), color=_ORANGE)


def _two_oscillators(left: Axes, right: Axes) -> None:
    """A frame carries oscillator i on floor K and oscillator j on floor L. It is replaced by two
    frames that carry one oscillator each, on the same shaking ground."""
    pen = Pen(left, "Two modes, two floors")
    pen.shaking()
    floors = _tower(pen, 3)
    for floor, support, mode in ((4, "$K$", "$i$"), (2, "$L$", "$j$")):
        _hang(pen, (4.9, floors[floor]), 1.8, mode)
        pen.text((2.4, floors[floor]), support)
    pen = Pen(right, "Two N+1 systems")
    pen.shaking()
    for x, floor, mode in ((1.1, 4, "$i$"), (5.6, 2, "$j$")):
        _hang(pen, (x + 1.5, _tower(pen, x, 1.4)[floor]), 1.3, mode)


SKETCHES: dict[str, Drawing] = {
    "equipment": _equipment,
    "pipes": _pipes,
    "two-oscillators": _two_oscillators,
}
