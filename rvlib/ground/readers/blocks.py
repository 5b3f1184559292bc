"""Blocks of numbers whose count, and often whose width, the header states."""

from collections.abc import Sequence

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.text import Dialect

_PLAIN = Dialect()


def numbers_in(lines: list[str], start: int, stop: int, width: int | None = None) -> list[float]:
    """Return the numbers on these lines. Fields of a known ``width`` may touch."""
    values = []
    for at in range(start, min(stop, len(lines))):
        line = lines[at].rstrip()
        fields = _PLAIN.fields(line)
        if width and len(line) % width == 0 and any(len(field) > width for field in fields):
            fields = [line[k : k + width].strip() for k in range(0, len(line), width)]
        values += _PLAIN.numbers(fields, at + 1)
    return values


def counted_block(
    lines: list[str], start: int, stop: int, count: int, stated_at: int, width: int | None = None
) -> Array:
    """Return the samples from ``start`` on, less any words that trail them."""
    while stop > start and not _PLAIN.looks_like_data(lines[stop - 1].split()):
        stop -= 1
    values = numbers_in(lines, start, stop, width)
    if len(values) != count:
        raise ValueError(
            f"line {stated_at + 1} gives a count of {count}, but {len(values)} values follow; "
            "the file is cut short or was edited"
        )
    if stop == len(lines):
        _refuse_a_cut_value(
            [field for line in lines[max(start, stop - 2) :] for field in _PLAIN.fields(line)]
        )
    return np.array(values)


def pick_channel(names: Sequence[str], component: int | None, kind: str = "channels") -> int:
    if component is None and len(names) > 1:
        listed = "; ".join(f"{k}: {name[:40]}" for k, name in enumerate(names[:12]))
        raise ValueError(f"the file has {len(names)} {kind} ({listed}); give component=")
    if (component or 0) >= len(names):
        last = "holds only component 0" if len(names) == 1 else f"ends at {len(names) - 1}"
        raise ValueError(f"component={component}, but the file {last}")
    return component or 0


def positive(text: str, what: str, at: int) -> float:
    value = _PLAIN.number(text.strip())
    if value is None or value <= 0:
        raise ValueError(f"line {at + 1} gives the {what} as {text.strip()[:40]!r}")
    return value


def _refuse_a_cut_value(fields: list[str]) -> None:
    """A file that stops inside its last number has the right count, but loses the exponent."""
    *before, last = [len(field.upper().partition("E")[2]) for field in fields] or [0]
    if last < min(before, default=0):
        raise ValueError(f"the file is cut short inside its last value, {fields[-1]!r}")
