"""Redraw a figure without rebuilding its ticks and labels, which are most of the work."""

from collections.abc import Hashable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

_MOST_BACKGROUNDS = 12


def is_plain(figure: Figure, panels: list[Axes]) -> bool:
    """Whether the last drawing did only what `wipe` can undo."""
    if figure.axes != panels or figure.texts or figure.legends:
        return False
    for axes in panels:
        if axes.child_axes or axes.images or axes.tables or not axes.axison:
            return False
        for axis in (axes.xaxis, axes.yaxis):
            gridded = any(axis.get_tick_params(which).get("gridOn") for which in ("major", "minor"))
            if gridded or axis.have_units():
                return False
    return True


def wipe(axes: Axes) -> None:
    """Like ``axes.clear()``, but keep the objects that stand for the ticks."""
    parts = axes.lines, axes.collections, axes.patches, axes.texts, axes.artists
    for artist in [artist for part in parts for artist in part]:
        artist.remove()
    if legend := axes.get_legend():
        legend.remove()
    axes.containers.clear()
    axes.set_prop_cycle(None)
    axes.set(xscale="linear", yscale="linear", xlabel="", ylabel="", aspect="auto")
    for place in ("left", "center", "right"):
        if axes.get_title(place):
            axes.set_title("", loc=place)
    axes.relim()
    axes.set_xlim(0, 1, auto=True)
    axes.set_ylim(0, 1, auto=True)


class Painter:
    """Keeps a picture of the bare axes for each look that they have had."""

    def __init__(self, canvas: FigureCanvasAgg, panels: list[Axes]) -> None:
        self._canvas, self._panels = canvas, panels
        self._backgrounds: dict[Hashable, Any] = {}

    def paint(self) -> None:
        canvas, figure = self._canvas, self._canvas.figure
        if not is_plain(figure, self._panels):
            canvas.draw()
            return
        renderer = canvas.get_renderer()
        look = tuple(map(_look, self._panels))
        bare = [part for axes in self._panels for part in (axes.patch, axes.xaxis, axes.yaxis)]
        if look in self._backgrounds:
            canvas.restore_region(self._backgrounds[look])
        else:
            renderer.clear()
            for part in (figure.patch, *bare):
                part.draw(renderer)
            if len(self._backgrounds) >= _MOST_BACKGROUNDS:
                self._backgrounds.pop(next(iter(self._backgrounds)))
            self._backgrounds[look] = canvas.copy_from_bbox(figure.bbox)
        try:
            for part in bare:
                part.set_visible(False)
            for axes in self._panels:
                axes.draw(renderer)
        finally:
            for part in bare:
                part.set_visible(True)


def _look(axes: Axes) -> Hashable:
    limits = axes.axis()
    axes.apply_aspect()
    return limits, axes.get_position().bounds, _ticks(axes.xaxis), _ticks(axes.yaxis)


def _ticks(axis: Axis) -> Hashable:
    major, minor = axis.get_majorticklocs(), axis.get_minorticklocs()
    labels = axis.get_major_formatter().format_ticks(list(major))
    return axis.get_scale(), axis.get_label_text(), tuple(major), tuple(minor), tuple(labels)
