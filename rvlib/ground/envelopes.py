"""Envelopes: the factor on a simulated motion's amplitude as time passes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array

Envelope: TypeAlias = Callable[[Array], ArrayLike]


@dataclass(frozen=True)
class JenningsEnvelope:
    """A power-law rise, a strong phase at 1, and an exponential decay.

    Call it with times in s. It multiplies amplitude, so variance follows its square. It is named
    for Jennings, Housner and Tsai (1968), whom Der Kiureghian (1980) cites for his envelope.

    Parameters
    ----------
    strong_start, strong_end
        When the strong phase starts and ends, in s.
    decay
        The amplitude afterward is exp(-decay (t - strong_end)); in 1/s.
    power
        The amplitude before is (t / strong_start) ** power.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.JenningsEnvelope(4, 15, decay=0.1)([2, 10, 25]).round(3)
    array([0.25 , 1.   , 0.368])
    """

    strong_start: float
    strong_end: float
    decay: float
    power: float = 2.0

    def __post_init__(self) -> None:
        _require_order(strong_start=self.strong_start, strong_end=self.strong_end)
        _checks.single("decay", _checks.nonnegative("decay", self.decay))
        _checks.positive_number("power", self.power)

    def __call__(self, time: ArrayLike) -> Array:
        time = _checks.nonnegative("time", time)
        fading = np.exp(-self.decay * np.maximum(time - self.strong_end, 0))
        return _ramp(time, self.strong_start) ** self.power * fading


@dataclass(frozen=True)
class TrapezoidEnvelope:
    """A straight rise, a strong phase at 1, and a straight fall to 0.

    Call it with times in s. It multiplies amplitude, so variance follows its square.

    Parameters
    ----------
    strong_start, strong_end
        When the strong phase starts and ends, in s.
    end
        When the shaking stops, in s.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.TrapezoidEnvelope(2, 10, 14)([1, 5, 13, 20])
    array([0.5 , 1.  , 0.25, 0.  ])
    """

    strong_start: float
    strong_end: float
    end: float

    def __post_init__(self) -> None:
        _require_order(strong_start=self.strong_start, strong_end=self.strong_end, end=self.end)

    def __call__(self, time: ArrayLike) -> Array:
        time = _checks.nonnegative("time", time)
        return _ramp(time, self.strong_start) * _ramp(self.end - time, self.end - self.strong_end)


def _ramp(time: Array, length: float) -> Array:
    return np.clip(time / length, 0, 1) if length else np.heaviside(time, 1.0)


def _require_order(**times: float) -> None:
    values = [_checks.single(name, _checks.nonnegative(name, t)) for name, t in times.items()]
    if values != sorted(values):
        given = ", ".join(f"{name}={time:g}" for name, time in times.items())
        raise ValueError(f"the times must come in order, each counted from zero; got {given}")
