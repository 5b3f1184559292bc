"""Turn a drawing function into pictures, one for each panel, in the course's style.

Separate pictures sit side by side on a desk and stack on a phone, and a panel that a control does
not change is stored once.
"""

import inspect
import io
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from matplotlib import rcsetup, style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from rvlib.course.mode import is_strict

Drawing: TypeAlias = Callable[..., str | None]

WIDTH, HEIGHT = 550, 410  # of a panel, in pixels
_DPI = 125
_LEFT, _RIGHT, _BOTTOM, _TOP = 0.17, 0.96, 0.15, 0.91

# Okabe and Ito's colors, which readers with color blindness can tell apart.
_COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888"]
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": rcsetup.cycler(color=_COLORS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.formatter.min_exponent": 4,
    "legend.fontsize": 9,
    "legend.framealpha": 0.85,
    "legend.edgecolor": "none",
    "legend.labelspacing": 0.25,
    "legend.handlelength": 1.6,
    "lines.markersize": 5,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
}


@dataclass(frozen=True)
class Frame:
    """What one setting of the controls looks like, and the line of text that goes under it."""

    panels: list[Image.Image]
    note: str


class Canvas:
    """One figure that lives as long as its explorer: making it anew costs more than drawing."""

    def __init__(self, drawing: Drawing, controls: Collection[str]) -> None:
        parameters = list(inspect.signature(drawing).parameters)
        count = len(parameters) - len(controls)
        if count < 1 or set(parameters[count:]) != set(controls):
            raise ValueError(
                f"the drawing must take one or more axes, then its controls {list(controls)}; "
                f"it takes {parameters}"
            )
        self._drawing = drawing
        with style.context(["default", _STYLE]):
            self.figure = Figure((count * WIDTH / _DPI, HEIGHT / _DPI), _DPI)
            self._agg = FigureCanvasAgg(self.figure)
            self.axes = [
                self.figure.add_axes(
                    ((k + _LEFT) / count, _BOTTOM, (_RIGHT - _LEFT) / count, _TOP - _BOTTOM)
                )
                for k in range(count)
            ]

    def render(self, values: Mapping[str, Any]) -> Frame:
        with style.context(["default", _STYLE]), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("error" if is_strict() else "always", UserWarning)
            warnings.simplefilter("error" if is_strict() else "always", RuntimeWarning)
            for added in set(self.figure.axes) - set(self.axes):
                added.remove()
            for axes in self.axes:
                axes.clear()
                axes.set_aspect("auto")
            note = self._drawing(*self.axes, **values)
            self._agg.draw()
        pixels = np.asarray(self._agg.buffer_rgba())[..., :3]
        panels = [
            Image.fromarray(part.copy()) for part in np.array_split(pixels, len(self.axes), 1)
        ]
        cautions = dict.fromkeys(f"Warning: {warning.message}" for warning in caught)
        return Frame(panels, " ".join([note or "", *cautions]).strip())


def quick_png(panel: Image.Image) -> bytes:
    file = io.BytesIO()
    panel.save(file, "png", compress_level=1)
    return file.getvalue()


def small_webp(panel: Image.Image) -> bytes:
    file = io.BytesIO()
    few = panel.quantize(64, Image.Quantize.FASTOCTREE)
    # The quantizer averages paper with the palest ink, which would tint the whole background.
    palette = np.reshape(few.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) > 248] = 255
    few.putpalette(palette.ravel().tolist())
    few.save(file, "webp", lossless=True)
    return file.getvalue()
