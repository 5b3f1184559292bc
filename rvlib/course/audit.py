"""What the tests ask of every picture, at every end of every control."""

import itertools
from collections.abc import Iterator, Mapping

import numpy as np

from rvlib.course.canvas import HEIGHT, WIDTH, Canvas, quick_png
from rvlib.course.controls import Choice, Control
from rvlib.course.live import LiveExplorer

_SLACK = 3  # pixels; a text's box is a little larger than its ink


def check_panels(canvas: Canvas) -> None:
    for k, axes in enumerate(canvas.axes):
        if not axes.axison:
            continue
        for axis in (axes.xaxis, axes.yaxis):
            if not axis.get_label_text() and len(axis.get_ticklocs()):
                raise AssertionError(f"panel {k} has an axis with no label")
        labels = [axes.xaxis.label, axes.yaxis.label, axes.get_legend(), *axes.get_children()]
        for artist in labels:
            if artist is None or not (hasattr(artist, "get_text") or hasattr(artist, "get_texts")):
                continue
            box = artist.get_window_extent().padded(-_SLACK).translated(-k * WIDTH, 0)
            if box.width > 0 and (min(box.min) < 0 or box.x1 > WIDTH or box.y1 > HEIGHT):
                raise AssertionError(f"in panel {k}, {artist} runs off the picture")


def sweep(explorer: LiveExplorer) -> None:
    """Move the real widgets, so that the callback that fires is the one a reader would fire."""
    limits: dict[tuple[int, ...], list[tuple[float, ...]]] = {}
    for positions in _settings(explorer.controls):
        for field, position in zip(explorer.inputs.values(), positions, strict=True):
            field.index = position
        check_panels(explorer.canvas)
        kinds = zip(explorer.controls.values(), positions, strict=True)
        choices = tuple(position for control, position in kinds if isinstance(control, Choice))
        now: list[tuple[float, ...]] = [axes.axis() for axes in explorer.canvas.axes]
        if not np.allclose(limits.setdefault(choices, now), now, rtol=1e-9, atol=0):
            raise AssertionError(f"the axis limits move with a slider, at {explorer.values()}")
    if not is_as_if_fresh(explorer):
        raise AssertionError("the picture depends on the settings that were drawn before")


def is_as_if_fresh(explorer: LiveExplorer) -> bool:
    """Whether the present picture is the one that a new figure would give."""
    fresh = Canvas(explorer.canvas.drawing, explorer.controls).render(explorer.values())
    shown = (bytes(image.value) for image in explorer.images)
    return list(map(quick_png, fresh.panels)) == list(shown)


def _settings(controls: Mapping[str, Control]) -> Iterator[tuple[int, ...]]:
    """Yield every option with every end of every slider, and then the opening setting."""
    yield from itertools.product(
        *(
            range(len(control.values))
            if isinstance(control, Choice)
            else (0, len(control.values) - 1)
            for control in controls.values()
        )
    )
    yield tuple(control.start for control in controls.values())
