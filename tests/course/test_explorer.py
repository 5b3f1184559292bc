import json
import re
import warnings

import pytest

from rvlib.course import Choice, Slider, explore, explorer, figure, sketch, sketches
from rvlib.course.canvas import Canvas
from rvlib.course.live import LiveExplorer
from rvlib.course.sketches import SKETCHES


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(explorer, "display", outputs.append)
    return outputs


def line(axes, slope):
    axes.plot([0, 1], [0, slope])
    axes.set(xlabel="x", ylabel="y", ylim=(0, 3))
    return f"slope <{slope}>"


def fragile(axes, slope):
    return line(axes, 1 / (3 - slope))


SLOPE = Slider("Slope", [1, 2, 3], 2)


def live(drawing):
    result = LiveExplorer(Canvas(drawing, ["slope"]), {"slope": SLOPE}, "A line.")
    result.redraw()
    return result


def test_moving_a_widget_redraws_and_moving_back_restores():
    widget = live(line)
    before = widget.images[0].value
    widget.inputs["slope"].index = 0
    assert widget.images[0].value != before
    assert "slope &lt;1&gt;" in widget.note.value
    widget.inputs["slope"].index = 1
    assert widget.images[0].value == before


def test_a_reader_sees_the_failure_and_can_recover(monkeypatch):
    monkeypatch.setenv("RVLIB_MODE", "live")
    widget = live(fragile)
    widget.inputs["slope"].index = 2
    assert "ZeroDivisionError" in widget.note.value
    assert widget.images[0].layout.visibility == "hidden"
    widget.inputs["slope"].index = 0
    assert "Error" not in widget.note.value
    assert widget.images[0].layout.visibility == "visible"


@pytest.mark.parametrize("mode", ["test", "book"])
def test_a_failure_at_the_far_end_stops_the_tests_and_the_build(monkeypatch, shown, mode):
    monkeypatch.setenv("RVLIB_MODE", mode)
    with pytest.raises(ZeroDivisionError):
        explore("A line.", slope=SLOPE)(fragile)


def test_a_warning_is_shown_to_a_reader_and_fails_the_tests(monkeypatch):
    def doubtful(axes, slope):
        warnings.warn("out of range", stacklevel=1)

    with pytest.raises(UserWarning, match="out of range"):
        live(doubtful)
    monkeypatch.setenv("RVLIB_MODE", "live")
    assert "Warning: out of range" in live(doubtful).note.value


def test_the_sweep_visits_every_option_with_every_end(shown):
    seen = set()

    @explore("A line.", slope=SLOPE, name=Choice("Name", ["a", "b", "c"]))
    def record(axes, slope, name):
        seen.add((slope, name))
        line(axes, slope)

    assert seen >= {(slope, name) for slope in (1, 3) for name in "abc"} | {(2, "a")}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda axes, slope: axes.set_ylim(0, slope), "limits move"),
        (lambda axes, slope: axes.set_xlabel(""), "no label"),
        (lambda axes, slope: axes.set_title("long " * 30), "runs off"),
    ],
)
def test_the_sweep_refuses_a_poor_picture(shown, spoil, message):
    def drawing(axes, slope):
        line(axes, slope)
        spoil(axes, slope)

    with pytest.raises(AssertionError, match=message):
        explore("A line.", slope=SLOPE)(drawing)


def test_the_book_stores_each_distinct_panel_once(monkeypatch, shown):
    monkeypatch.setenv("RVLIB_MODE", "book")

    @explore('A "line".', slope=Slider("Slope", [0, 1, 2, 3], 2, book=[0, 3]))
    def two(still, moving, slope):
        line(still, 1)
        return line(moving, slope)

    html = shown[0]._repr_html_()
    data = json.loads(re.search(r'json">(.*)</script>', html)[1])
    assert [frame["panels"] for frame in data["frames"]] == [[0, 1], [0, 2], [0, 3]]
    assert [frame["note"] for frame in data["frames"]] == ["slope <0>", "slope <2>", "slope <3>"]
    assert 'max="2" value="1"' in html
    assert 'alt="A &quot;line&quot;."' in html
    assert "<2>" not in html


def test_the_book_refuses_too_many_pictures(monkeypatch, shown):
    monkeypatch.setenv("RVLIB_MODE", "book")
    with pytest.raises(ValueError, match="book="):
        explore("A line.", slope=Slider("Slope", range(400)))(line)


@pytest.mark.parametrize("name", SKETCHES)
def test_every_sketch_draws_with_alt_text(shown, name):
    sketch(name)
    assert re.search(r'<img [^>]*alt="[A-Z][^"]{40,}"', shown[0]._repr_html_())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: explore("A line.", tilt=SLOPE)(line), "its controls"),
        (lambda: explore("A line.", slope=[1, 2]), "Slider or a Choice"),
        (lambda: figure(line), "alt must describe"),
        (lambda: Slider("x", [1]), "two or more"),
        (lambda: Slider("x", [1, 1, 2]), "different"),
        (lambda: Slider("x", [1, 2], 3), "start has 3"),
        (lambda: Slider("x", [1, 2], book=[1.5]), "book has 1.5"),
        (lambda: Choice("x", "ab"), "two or more"),
        (lambda: Choice("x", ["a", "b"], "c"), "start"),
        (lambda: sketch("castle"), "oscillator"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_unknown_mode_is_refused(monkeypatch):
    monkeypatch.setenv("RVLIB_MODE", "static")
    with pytest.raises(ValueError, match="RVLIB_MODE"):
        explore("A line.", slope=SLOPE)(line)


def test_no_two_sketches_share_a_name():
    modules = [it for it in vars(sketches).values() if hasattr(it, "SKETCHES")]
    assert sum(len(module.SKETCHES) for module in modules) == len(SKETCHES)
