"""Sketches of buildings that yield."""

from matplotlib.axes import Axes

from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen


def _graph(axes: Axes, title: str) -> Pen:
    """Axes of force against drift, with their origin at (1.5, 1.5)."""
    pen = Pen(axes, title)
    pen.arrow((1.5, 1.5), (9.4, 1.5))
    pen.arrow((1.5, 1.5), (1.5, 6.4))
    pen.text((9, 1.9), "drift")
    pen.text((0.8, 6.1), "force")
    return pen


def _mark(pen: Pen, x: float, y: float, label: str, color: str = "k") -> None:
    pen.line((x, 1.5), (x, y), color="C7", ls=":")
    pen.line((x, y), color=color, marker="o")
    pen.text((x, 1.05), label, color)


def _yielding(left: Axes, right: Axes) -> None:
    """A four-story frame whose lowest story has drifted far more than the others, and that story's
    force against its drift: a steep line up to the yield point, then a shallow one."""
    pen = Pen(left, "One story yields")
    pen.shaking()
    pen.frame(2.6, 2.8, 1.15, [1.3, 1.55, 1.75, 1.85])
    for x in (2.6, 5.4):
        pen.line((x, 1.55), (x + 1.3, 2.5), color="C1", ls="", marker="o", ms=7, zorder=3)
    pen.line((2.6, 1.5), (2.6, 3.2), color="C7", ls=":")
    pen.arrow((2.55, 2.95), (3.95, 2.95), "C0", "<->")
    pen.text((2.4, 2.95), "drift $U$", "C0", ha="right")
    pen = _graph(right, "Its spring")
    pen.line((1.5, 1.5), (3, 4.5), (8, 5.2), color="C0", lw=2)
    pen.line((8, 5.2), (6.15, 1.5), color="C0", ls="--")
    _mark(pen, 3, 4.5, "$U_y$")
    _mark(pen, 8, 5.2, r"$\mu\,U_y$")
    pen.line((1.5, 4.5), (3, 4.5), color="C7", ls=":")
    pen.text((1, 4.5), "$F_y$")
    pen.text((2, 3.4), "$k$", "C0")
    pen.text((5.4, 5.25), r"$\alpha k$", "C0")
    pen.text((5.5, 3.1), "unloading", "C0")


def _two_factors(left: Axes, right: Axes) -> None:
    """Two graphs of force against drift, each with an elastic line and a yielding one. The report
    compares the real drift with the full elastic drift. A code compares it with the much smaller
    drift under its reduced design force."""
    for axes, title, start in ((left, "The report's $C_d$", 5.5), (right, "A code's $C_d$", 2.3)):
        pen = _graph(axes, title)
        pen.line((1.5, 1.5), (5.5, 6), color="C7", ls="--")
        pen.line((1.5, 1.5), (2.8, 2.96), (8, 3.3), color="C0", lw=2)
        _mark(pen, 8, 3.3, "$U_n$", "C0")
        _mark(pen, 5.5, 6, "$U_l$")
        pen.text((3.6, 5.1), "elastic", "C7")
        pen.text((6.9, 3.7), "yielding", "C0")
        pen.arrow((start, 0.55), (8, 0.55), "C1")
        pen.text((8.8, 0.55), r"$\times\, C_d$", "C1")
    _mark(pen, 2.3, 2.4, "$U_l/R$")


SKETCHES: dict[str, Drawing] = {"yielding": _yielding, "two-factors": _two_factors}
