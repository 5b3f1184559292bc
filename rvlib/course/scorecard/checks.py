"""One line of the scorecard. Its verdict follows from the comparison, and is never typed in."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array


@dataclass(frozen=True)
class Check:
    """A published number or statement beside ours."""

    place: str
    what: str
    published: float | str
    ours: float | str
    difference: float  # ours over the published, less one; NaN for a statement
    tolerance: float
    count: int
    verdict: str
    chapter: int
    note: str


def number(
    place: str,
    what: str,
    published: ArrayLike,
    ours: ArrayLike,
    *,
    tolerance: float,
    chapter: int,
    assumed: bool = False,
    corrected: bool = False,
    note: str = "",
) -> Check:
    """Compare one number, or a whole table by its worst entry.

    ``tolerance`` is a fraction of the published value. ``assumed`` says that ours rests on an input
    that the report does not give, and ``corrected`` that the errata show our copy to be wrong.
    """
    theirs, own = _checks.finite(what, published).ravel(), _checks.finite(what, ours).ravel()
    if theirs.shape != own.shape or not theirs.all():
        raise ValueError(f"{what}: give one nonzero published value for each of ours")
    differences = own / theirs - 1
    worst = np.abs(differences).argmax()
    verdict = _verdict(abs(differences[worst]) <= tolerance, assumed, corrected)
    found = float(theirs[worst]), float(own[worst]), float(differences[worst])
    return Check(place, what, *found, tolerance, theirs.size, verdict, chapter, note)


def statement(
    place: str,
    what: str,
    published: str,
    ours: str,
    holds: ArrayLike,
    *,
    chapter: int,
    assumed: bool = False,
    corrected: bool = False,
    note: str = "",
) -> Check:
    """Test a claim made in words. ``ours`` quotes the figures from which ``holds`` follows."""
    if np.asarray(holds).dtype != bool:
        raise ValueError(f"{what}: holds must be true or false; got {holds!r}")
    verdict = _verdict(bool(np.all(holds)), assumed, corrected)
    return Check(place, what, published, ours, np.nan, np.nan, 1, verdict, chapter, note)


def span(values: Array, form: str = ".2f") -> str:
    return f"{values.min():{form}} to {values.max():{form}}"


def close(ratios: Array, within: float = 0.10) -> tuple[str, str, bool]:
    """Return what `statement` needs for a claim that two things are close."""
    holds = bool(abs(ratios - 1).max() <= within)
    return f"close (we ask for {within:.0%})", f"ratios {span(ratios)}", holds


def _verdict(agrees: bool, assumed: bool, corrected: bool) -> str:
    if agrees:
        return "on our assumptions" if assumed else "reproduced"
    return "corrected" if corrected else "differs"
