"""Every explorer of the course, beside the same drawing under ipywidgets' `interactive_output`."""

import contextlib
import io
import itertools
import json
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np
from IPython.core.pylabtools import print_figure

from benchmarks.timing import Row, require
from rvlib.course import audit, explorer
from rvlib.course.canvas import course_style
from rvlib.course.controls import Slider
from rvlib.course.live import LiveExplorer

_MOVES = 5


def rows() -> Iterator[Row]:
    plt.switch_backend("agg")
    times, chapters = {}, {}
    for path in sorted(Path(__file__).parents[1].glob("notebooks/*.ipynb"))[1:]:
        start = time.perf_counter()
        explorers = _run(path)
        chapters[path.stem] = time.perf_counter() - start
        for live in explorers:
            times[f"{path.stem[:2]} {live.canvas.drawing.__name__}"] = _time(live)
    ours, theirs = np.transpose(list(times.values()))
    middle = np.argsort(theirs / ours)[len(times) // 2]
    work = f"Slider to new picture, the median of {len(times)} explorers"
    yield Row(work, "`interactive_output`", ours[middle], theirs[middle], 3, "as a fresh figure")
    slowest = {"explorers": {name: pair[0] for name, pair in times.items()}, "chapters": chapters}
    for kind, seconds in slowest.items():
        names = sorted(seconds, key=seconds.__getitem__, reverse=True)[:4]
        print(
            f"Slowest {kind}:", ", ".join(f"{n} {seconds[n]:.2f} s" for n in names), file=sys.stderr
        )


def _run(path: Path) -> list[LiveExplorer]:
    made: list[LiveExplorer] = []

    def keep(*arguments: Any) -> LiveExplorer:
        made.append(LiveExplorer(*arguments))
        return made[-1]

    names: dict[str, Any] = {}
    with (
        mock.patch.object(explorer, "LiveExplorer", keep),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), names)
    return made


def _time(live: LiveExplorer) -> tuple[float, float]:
    """Return the median time of a move of the first slider, or else of the first control."""
    sliders = [name for name, control in live.controls.items() if isinstance(control, Slider)]
    name = [*sliders, *live.controls][0]
    field, values = live.inputs[name], live.controls[name].values
    plain = widgets.IntSlider(field.index, max=len(values) - 1)

    def draw(position: int) -> None:
        with course_style():
            size = live.canvas.figure.get_size_inches()
            figure, axes = plt.subplots(1, len(live.canvas.axes), figsize=size, squeeze=False)
            live.canvas.drawing(*axes[0], **{**live.values(), name: values[position]})
            print_figure(figure, "png", dpi=live.canvas.figure.dpi)  # as the inline backend does
            plt.close(figure)

    def seconds(move: Callable[..., None], *arguments: object) -> float:
        start = time.perf_counter()
        move(*arguments)
        return time.perf_counter() - start

    with contextlib.redirect_stdout(io.StringIO()):
        widgets.interactive_output(draw, {"position": plain})
        positions = itertools.islice(itertools.count(field.index + 1), _MOVES)
        pairs = [
            (
                seconds(setattr, field, "index", k % len(values)),
                seconds(setattr, plain, "value", k % len(values)),
            )
            for k in positions
        ]
    require(audit.is_as_if_fresh(live), f"the picture of {live.canvas.drawing.__name__}")
    ours, theirs = np.median(pairs, axis=0)
    return ours, theirs
