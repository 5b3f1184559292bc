"""Sketches of oscillators, buildings and random processes."""

import numpy as np
from matplotlib.axes import Axes

from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen


def _oscillator(left: Axes, right: Axes) -> None:
    """A one-story frame sways by u on shaking ground. Beside it is its model: a mass m tied to the
    ground by a spring k and a dashpot c."""
    pen = Pen(left, "A one-story building")
    pen.shaking()
    for x in (2.5, 6.5):
        pen.line((x, 1.5), (x, 6), color="C7", ls=":")
        pen.column((x, 1.5), (x + 1.1, 4.7))
    pen.box((5.6, 5), 4.2, 0.7, "roof, mass $m$")
    pen.arrow((6.5, 5.8), (7.6, 5.8), "C0")
    pen.text((8.2, 5.8), "$u(t)$", "C0")
    pen.text((5, 3), "columns,\nstiffness $k$")
    pen = Pen(right, "Its model: the oscillator")
    pen.shaking()
    pen.line((1.5, 1.5), (1.5, 5), lw=3)
    pen.spring((1.5, 4), (5.5, 4))
    pen.dashpot((1.5, 2.6), (5.5, 2.6))
    pen.text((3.5, 4.6), "$k$")
    pen.text((3.5, 3.2), "$c$")
    pen.box((6.8, 3.3), 2.6, 2.7, "$m$")
    pen.line((6.1, 1.73), (7.5, 1.73), ls="", marker="o", ms=13, mfc="w")
    pen.arrow((6.8, 5.2), (7.9, 5.2), "C0")
    pen.text((8.5, 5.2), "$u(t)$", "C0")


def _shear_building(left: Axes, right: Axes) -> None:
    """A five-story frame in a deformed shape, and the same shape split into its first three
    modes."""
    modes = np.sin(np.outer([1, 3, 5], np.arange(1, 6)) * np.pi / 11) * [[0.9], [0.4], [0.25]]
    pen = Pen(left, "Rigid floors on flexible columns")
    pen.shaking()
    pen.frame(3, 2.6, 0.95, list(modes.sum(axis=0)))
    for floor, sway in enumerate(modes.sum(axis=0), start=1):
        pen.arrow((5.9 + sway, 1.5 + 0.95 * floor), (6.7 + sway, 1.5 + 0.95 * floor), "C0")
        pen.text((7.2 + sway, 1.5 + 0.95 * floor), f"$u_{floor}$", "C0")
    pen = Pen(right, "Any sway is a sum of modes")
    for k, (x, shape) in enumerate(zip((0.6, 4.0, 7.2), modes, strict=True)):
        pen.ground(x - 0.3, x + 1.7, 1.5)
        pen.frame(x, 1.4, 0.95, list(shape))
        pen.text((x + 0.7, 0.7), f"mode {k + 1}")
    for x, sign in ((3.45, "+"), (6.45, "+"), (9.4, "+ ...")):
        pen.text((x, 3.8), sign)


def _two_modes(left: Axes, right: Axes) -> None:
    """Two oscillators of different height stand on the same shaking ground. Their responses are
    multiplied by participation factors and added to give one response R."""
    pen = Pen(left, "Two modes, one earthquake")
    pen.shaking()
    for x, height, name, color in ((2.6, 5.3, "i", "C0"), (6.4, 4.7, "j", "C2")):
        pen.line((x, 1.5), (x, height + 0.9), color="C7", ls=":")
        pen.column((x, 1.5), (x + 0.9, height))
        pen.box((x + 0.9, height), 1.1, 0.8)
        pen.arrow((x, height + 0.75), (x + 0.9, height + 0.75), color)
        pen.text((x + 1.6, height + 0.75), f"$S_{name}(t)$", color)
        pen.text((x + 1.5, 3), rf"$\omega_{name},\ \zeta_{name}$")
    pen = Pen(right, "A response adds them up")
    pen.text((0.7, 3.6), "$a(t)$", "C1")
    for y, name, color in ((5, "i", "C0"), (2.2, "j", "C2")):
        pen.arrow((1.2, 3.6 + (y - 3.6) / 5), (2.2, y))
        pen.box((3.2, y), 2, 1, f"mode ${name}$")
        pen.arrow((4.2, y), (5.4, y), color)
        pen.text((4.8, y + 0.45), f"$S_{name}$", color)
        pen.box((6.1, y), 1.4, 1, rf"$\times\,\Psi_{name}$", color="w")
        pen.arrow((6.8, y), (7.6, 3.6 + (y - 3.6) / 3.5))
    pen.box((7.8, 3.6), 0.7, 0.7, "+", color="w")
    pen.arrow((8.15, 3.6), (8.8, 3.6))
    pen.text((9.35, 3.6), "$R(t)$")


def _soil_filter(left: Axes, right: Axes) -> None:
    """White noise in bedrock passes up through a soil layer and arrives smoother. The layer is
    modeled as an oscillator whose absolute acceleration is the ground motion."""
    noise = np.random.default_rng(0).standard_normal(260)
    smooth = np.convolve(noise, np.hanning(16) * np.sin(np.arange(16) * np.pi / 8), "same")
    x = np.linspace(1, 9, noise.size)
    pen = Pen(left, "Waves climb through the soil")
    pen.box((5, 1.4), 9, 2, color="#DDDDDD", zorder=1)
    pen.box((5, 3.6), 9, 2.4, color="#F6E6C0", zorder=1)
    pen.line(*np.column_stack([x, 1.7 + 0.18 * noise]), color="k", lw=0.6)
    pen.line(*np.column_stack([x, 5.55 + 0.13 * smooth]), color="C1")
    pen.text((5, 0.75), "bedrock: white noise, $G_0$")
    pen.text((3.2, 3.6), r"soil: $\omega_g,\ \zeta_g$")
    pen.arrow((6, 2.6), (6, 4.6))
    pen.text((5, 6.45), "surface: $a(t)$", "C1")
    pen = Pen(right, "The layer as an oscillator")
    pen.ground(1, 9, 1.5)
    pen.arrow((2.4, 0.7), (3.8, 0.7))
    pen.text((4, 0.7), "white noise", ha="left")
    for foot in (2.5, 6.5):
        pen.column((foot, 1.5), (foot + 0.8, 4.5))
    pen.box((5.3, 4.7), 4.4, 0.7, "surface", color="#F6E6C0")
    pen.text((4.9, 3), r"$\omega_g,\ \zeta_g$")
    pen.arrow((3.2, 5.7), (4.6, 5.7), "C1")
    pen.text((4.8, 5.7), "$a(t)$, absolute", "C1", ha="left")


def _first_passage(left: Axes, right: Axes) -> None:
    """Two histories between barriers at plus and minus r. The irregular one crosses a barrier at
    separate times. The beating one crosses several times in a row, in one clump."""
    t = np.linspace(0, 1, 700)
    bumps = sum(np.exp(-(((t - at) / 0.022) ** 2)) for at in (0.2, 0.53, 0.85))
    wide = (0.42 + 0.13 * np.sin(37 * t) + 0.75 * bumps) * np.cos(2 * np.pi * (t - 0.2) / 0.0928)
    wide += 0.17 * np.sin(171 * t)
    swell = 0.35 + 0.9 * np.exp(-(((t - 0.62) / 0.19) ** 2)) + 0.35 * np.exp(-((t / 0.15) ** 2))
    narrow = swell * np.cos(2 * np.pi * (t - 0.62) / 0.0928)
    for axes, history, title in (
        (left, wide, "Wide band: crossings come singly"),
        (right, narrow, "Narrow band: they come in clumps"),
    ):
        pen = Pen(axes, title)
        pen.line(*np.column_stack([1.2 + 8 * t, 3.8 + 2 * history]), color="C0")
        beyond = np.where(abs(history) > 1, history, np.nan)
        pen.line(*np.column_stack([1.2 + 8 * t, 3.8 + 2 * beyond]), color="C1", lw=2.5)
        for level, name, dashes in ((5.8, "$+r$", "--"), (3.8, "0", "-"), (1.8, "$-r$", "--")):
            pen.line((1.2, level), (9.2, level), color="C7", ls=dashes, lw=0.8)
            pen.text((0.65, level), name)
        pen.arrow((1.2, 0.9), (9.2, 0.9), head="<|-|>")
        pen.text((5.2, 0.5), r"duration $\tau$")


def _torsional_building(left: Axes, right: Axes) -> None:
    """A five-story frame, and the plan of one floor. The center of stiffness lies a distance e
    from the center of mass, so shaking along x both moves the floor by u and turns it by theta."""
    pen = Pen(left, "Elevation: five equal stories")
    pen.shaking()
    pen.frame(2.6, 3.6, 0.95, list(0.8 * np.sin(np.arange(1, 6) * np.pi / 11)))
    for height, name in ((5.3, "a floor"), (2.95, "a story")):
        pen.arrow((7.9, height), (7.0, height))
        pen.text((8.0, height), name, ha="left")
    pen = Pen(right, "Plan of a floor (e is exaggerated)")
    corners = np.array([(-2.6, -2.1), (2.6, -2.1), (2.6, 2.1), (-2.6, 2.1)])
    turn = np.array([[np.cos(0.12), np.sin(0.12)], [-np.sin(0.12), np.cos(0.12)]])
    pen.shape(corners + np.array((4.3, 3.9)), "w", ec="C7", ls=":")
    pen.shape(corners @ turn + (5.1, 3.9), alpha=0.75)
    pen.line((5.1, 3.9), marker="o")
    pen.line((5.23, 2.8), marker="X", ms=8, color="C2")
    pen.text((5.1, 4.45), "center of mass")
    pen.text((5.25, 2.35), "center of stiffness", "C2")
    pen.arrow((4.5, 3.85), (4.63, 2.75), head="<->")
    pen.text((4.15, 3.25), "$e$")
    pen.arrow((5.1, 3.9), (6.5, 3.9), "C0")
    pen.text((6.8, 3.9), "$u$", "C0")
    pen.arc((7.2, 3.9), 1.2, -0.7, 0.9, "C0")
    pen.text((8.8, 4.3), r"$\theta$", "C0")
    pen.arrow((2.8, 0.7), (4.2, 0.7), "C1")
    pen.text((4.4, 0.7), "ground, along $x$", "C1", ha="left")


SKETCHES: dict[str, Drawing] = {
    "oscillator": _oscillator,
    "shear-building": _shear_building,
    "two-modes": _two_modes,
    "soil-filter": _soil_filter,
    "first-passage": _first_passage,
    "torsional-building": _torsional_building,
}
