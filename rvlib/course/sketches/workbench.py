"""The sketch of the workbench."""

from matplotlib.axes import Axes

from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen


def _workbench(left: Axes, right: Axes) -> None:
    """A four-story frame with equipment on its roof stands beside a free block, on shaking ground.
    A chart shows that a record gives a spectrum, and a spectrum gives simulated motions."""
    pen = Pen(left, "One site")
    pen.shaking()
    pen.frame(2, 2.6, 1.05, [0.15, 0.3, 0.42, 0.5])
    pen.spring((5.2, 5.7), (6.6, 5.7))
    pen.box((6.9, 5.7), 0.6, 0.55, color="#F8DFCF")
    pen.text((8.5, 5.7), "equipment")
    pen.box((7.3, 2.5), 0.55, 2)
    pen.text((8.5, 2.5), "block")
    pen = Pen(right, "Either one gives the other")
    for x, name, uses in (
        (2.2, "record", "rocking\nductility and $C_d$"),
        (7.8, "spectrum", "CQC and peaks\nfloor spectrum"),
    ):
        pen.box((x, 4.8), 2.8, 1.3, name)
        pen.arrow((x, 4.1), (x, 2.8))
        pen.text((x, 2), uses)
    pen.arrow((3.7, 5.1), (6.3, 5.1), "C0")
    pen.text((5, 5.9), "chapter 1", "C0")
    pen.arrow((6.3, 4.5), (3.7, 4.5), "C1")
    pen.text((5, 3.7), "chapter 7", "C1")


SKETCHES: dict[str, Drawing] = {"workbench": _workbench}
