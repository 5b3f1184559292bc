"""Sketches of rocking blocks."""

import numpy as np
from matplotlib.axes import Axes

from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen
from rvlib.rocking import Block


def _stone(
    pen: Pen, block: Block, x: float, y: float, theta: float, color: str = "#CFE3F0"
) -> None:
    pen.shape(block.corners(theta).T + np.array([x, y]), color)


def _rocking_block(left: Axes, right: Axes) -> None:
    """A block of width B and height H, with the line R from a corner O to its center at the angle
    theta c from the vertical. Beside it the block is tilted by theta about O, under its weight and
    the inertia force of the shaking."""
    block = Block(2.6, 4.4)
    pen = Pen(left, "At rest")
    pen.ground(1, 9, 1.5)
    _stone(pen, block, 4.7, 1.5, 0)
    pen.line((6, 1.5), (4.7, 3.7), marker="o")
    pen.arc((6, 1.5), 1.5, np.pi / 2, np.pi / 2 + float(block.critical_angle))
    pen.arrow((3.4, 6.2), (6, 6.2), head="<->")
    pen.arrow((2.9, 1.5), (2.9, 5.9), head="<->")
    labels = {"$B$": (4.7, 6.5), "$H$": (2.5, 3.7), "$R$": (4.9, 2.5), r"$\theta_c$": (5.6, 3.35)}
    for words, at in {**labels, "$O$": (6.1, 0.85), "$O'$": (3.4, 0.85)}.items():
        pen.text(at, words)
    pen = Pen(right, "Rocking about O")
    pen.ground(1, 9, 1.5)
    _stone(pen, block, 3.9, 1.5, 0.25)
    x, y = block.corners(0.25).mean(axis=1) + np.array([3.9, 1.5])
    pen.line((5.2, 1.5), (5.2, 6.4), color="C7", ls=":")
    pen.line((x, y), marker="o")
    pen.arc((5.2, 1.5), 3.7, np.pi / 2, np.pi / 2 - 0.25, "C0")
    pen.text((5.65, 5.5), r"$\theta$", "C0")
    pen.arrow((x, y), (x, 2.6))
    pen.text((x - 0.55, 2.9), "$W$")
    pen.arrow((x, y), (7, y), "C1")
    pen.text((7.1, y), "$-W a_x / g$", "C1", ha="left")
    pen.arrow((4.2, 0.6), (2.8, 0.6), "C1")
    pen.text((4.4, 0.6), "ground, $a_x < 0$", "C1", ha="left")


def _stability(left: Axes, right: Axes) -> None:
    """An oscillator is like a ball in a bowl: two balls stay close. A rocking block is like a ball
    in a notch between two hills: near a crest, one ball rolls back and its neighbor rolls off."""
    x = np.linspace(-4, 4, 201)
    for axes, title, height in (
        (left, "An oscillator's energy: a bowl", lambda x: 1.8 + 0.25 * x**2),
        (right, "A block's energy: two hills", lambda x: 4.6 - 0.45 * (abs(x) - 2.5) ** 2),
    ):
        pen = Pen(axes, title)
        pen.line(*np.column_stack([5 + x, height(x)]), lw=2)
        for at, color in ((2.1, "C0"), (2.9, "C1")):
            pen.line((4.9 + at, height(at) + 0.35), marker="o", ms=12, color=color)
            push = 0.9 if axes is right and at > 2.5 else -0.9
            pen.arrow((4.9 + at, height(at) + 0.95), (4.9 + at + push, height(at) + 0.95), color)
        pen.arrow((1, 1), (9, 1))
        pen.text((5, 0.55), "displacement" if axes is left else r"tilt $\theta$")
    for at, name in ((2.5, r"$-\theta_c$"), (7.5, r"$\theta_c$")):
        pen.line((at, 1), (at, 4.6), color="C7", ls=":")
        pen.text((at, 0.55), name)


def _survey(left: Axes, right: Axes) -> None:
    """Forward: one block meets many motions of a known intensity, and falls in some. Backward: many
    blocks meet one earthquake of unknown intensity, and some fall."""
    rng, x = np.random.default_rng(0), np.linspace(0.8, 5, 160)
    pen = Pen(left, "Forward: how often does it fall?")
    for y, theta in ((4.9, 0), (3.1, np.pi / 2), (1.3, 0)):
        wave = rng.standard_normal(x.size) * np.hanning(x.size) * 0.27
        pen.line(*np.column_stack([x, y + 0.5 + wave]), color="C1", lw=0.7)
        pen.arrow((5.2, y + 0.5), (6.1, y + 0.5))
        pen.ground(6.4, 9.2, y)
        _stone(pen, Block(0.35, 1.2), 7.3, y, theta, "C1" if theta else "#CFE3F0")
    pen.text((3, 0.6), "known intensity")
    pen = Pen(right, "Backward: how strong was it?")
    rows = ((4.9, 0.25, (0, 1, 3, 4)), (3.1, 0.4, (1, 3)), (1.3, 0.6, ()))
    for y, width, fallen in rows:
        pen.ground(0.6, 9.4, y)
        for k in range(5):
            theta, color = (np.pi / 2, "C1") if k in fallen else (0, "#CFE3F0")
            _stone(pen, Block(width, 1.1), 1.2 + 1.65 * k, y, theta, color)
    pen.text((5, 0.5), "unknown intensity")


SKETCHES: dict[str, Drawing] = {
    "rocking-block": _rocking_block,
    "stability": _stability,
    "survey": _survey,
}
