"""An explorer as ipywidgets, redrawn by the kernel."""

from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from rvlib.course.canvas import Canvas, quick_png
from rvlib.course.controls import Choice, Control
from rvlib.course.mode import is_strict

_ROW = {"flex_flow": "row wrap", "max_width": "900px"}
_PANEL = {
    "flex": "1 1 40%",
    "width": "0",
    "min_width": "min(300px, 100%)",
    "max_width": "min(480px, 100%)",
    "margin": "0",
    "object_fit": "contain",
}
_SPOKEN_ONLY = "position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)"


class LiveExplorer:
    def __init__(self, canvas: Canvas, controls: Mapping[str, Control], alt: str) -> None:
        self.canvas, self.controls = canvas, controls
        self.inputs = {name: _input(control) for name, control in controls.items()}
        self.images = [widgets.Image(format="png", layout=_PANEL) for _ in canvas.axes]
        self.note = widgets.HTML(layout={"max_width": "900px"})
        rows = [_labeled(controls[name], field) for name, field in self.inputs.items()]
        self.widget = widgets.VBox(
            [
                widgets.Box(rows, layout=_ROW),
                widgets.HTML(f'<span style="{_SPOKEN_ONLY}">Figure: {escape(alt)}</span>'),
                widgets.Box(self.images, layout={**_ROW, "justify_content": "center"}),
                self.note,
            ]
        )
        for field in self.inputs.values():
            field.observe(self.redraw, "index")

    def values(self) -> dict[str, Any]:
        return {name: self.controls[name].values[w.index] for name, w in self.inputs.items()}

    def redraw(self, _change: object = None) -> None:
        try:
            frame = self.canvas.render(self.values())
        except Exception as error:
            # Jupyter would send the traceback to a log that no reader opens.
            self._say(f"Could not draw this setting. {type(error).__name__}: {error}", failed=True)
            if is_strict():
                raise
            return
        for image, panel in zip(self.images, frame.panels, strict=True):
            image.value = quick_png(panel)
        self._say(frame.note, failed=False)

    def _say(self, text: str, failed: bool) -> None:
        alarm = ";color:#d32f2f;font-weight:bold" * failed
        self.note.value = f'<div role="status" style="line-height:1.5{alarm}">{escape(text)}</div>'
        # The last good picture must not pass for the present setting.
        for image in self.images:
            image.layout.visibility = "hidden" if failed else "visible"


def _input(control: Control) -> Any:
    kind = widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider
    layout = {"flex": "1 1 auto", "width": "auto"}
    return kind(options=control.names, index=control.start, tooltip=control.label, layout=layout)


def _labeled(control: Control, field: Any) -> Any:
    row = [field]
    if control.play:
        player = widgets.Play(control.start, max=len(control.names) - 1, interval=120)
        player.show_repeat = False
        player.layout.flex = "none"
        widgets.jslink((player, "value"), (field, "index"))
        row.append(player)
    layout = {"flex": "1 1 230px", "max_width": "440px", "margin": "0 10px 0 0"}
    return widgets.VBox([widgets.Label(control.label), widgets.HBox(row)], layout=layout)
