"""The controls of an explorer, described apart from how they are shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks


@dataclass(frozen=True)
class Control:
    """Labeled options. ``start`` and ``in_book`` are positions in them."""

    label: str
    names: tuple[str, ...]
    values: tuple[Any, ...]
    start: int
    in_book: tuple[int, ...]
    play: bool = False


class Slider(Control):
    """A slider over numbers.

    Parameters
    ----------
    label
        What it sets, with the unit.
    values
        Its stops, in order. Integers stay integers.
    start
        The stop at which it opens. The default is the first.
    book
        Fewer stops for the built book, which stores a picture for every combination.
    play
        Add a button that runs through the stops, as an animation.

    Examples
    --------
    >>> from rvlib.course import Slider
    >>> Slider("Period (s)", [0.5, 1.0, 2.0], start=1.0).names
    ('0.5', '1', '2')
    """

    def __init__(
        self,
        label: str,
        values: ArrayLike,
        start: float | None = None,
        *,
        book: ArrayLike | None = None,
        play: bool = False,
    ) -> None:
        numbers = _checks.vector("values", _checks.finite("values", values))
        kind = int if np.asarray(values).dtype.kind in "iu" else float
        # Rounding turns the 0.30000000000000004 of np.arange back into 0.3.
        stops = tuple(kind(round(number, 12)) for number in numbers.tolist())
        names = tuple(f"{stop + 0:g}" for stop in stops)
        if len(set(names)) < max(len(names), 2):
            raise ValueError(f"values must be two or more different numbers; got {names}")

        def position(argument: str, number: float) -> int:
            matches = np.flatnonzero(np.isclose(stops, number, rtol=1e-9, atol=1e-12))
            if not matches.size:
                raise ValueError(f"{argument} has {number:g}, which is not a stop of {label!r}")
            return int(matches[0])

        first = 0 if start is None else position("start", start)
        kept = numbers if book is None else np.ravel(_checks.finite("book", book))
        in_book = sorted({first, *(position("book", number) for number in kept)})
        super().__init__(label, names, stops, first, tuple(in_book), play)


class Choice(Control):
    """A drop-down list.

    Parameters
    ----------
    label
        What it sets.
    options
        Names, or a mapping from each name to the value that the drawing gets.
    start
        The name at which it opens. The default is the first.

    Examples
    --------
    >>> from rvlib.course import Choice
    >>> Choice("Soil", {"firm": 15.7, "soft": 6.3}).values
    (15.7, 6.3)
    """

    def __init__(
        self, label: str, options: Iterable[str] | Mapping[str, Any], start: str | None = None
    ) -> None:
        table = options if isinstance(options, Mapping) else {name: name for name in options}
        if len(table) < 2 or isinstance(options, str):
            raise ValueError(f"options must be two or more names; got {options!r}")
        if start is not None:
            _checks.one_of("start", start, table)
        first = 0 if start is None else list(table).index(start)
        names = tuple(map(str, table))
        super().__init__(label, names, tuple(table.values()), first, tuple(range(len(table))))
