"""Ordered peaks of a process whose moments change with time (Gupta's review, Eqs. A.9-A.18)."""

import numpy as np

from rvlib import _checks
from rvlib._checks import Array
from rvlib.stochastic.band import PeakMoments
from rvlib.stochastic.moments import Moments, ratio_or_zero
from rvlib.stochastic.peaks import METHODS, bisect_level, escapes, unchecked_peak_factor

ESTIMATES = ("average", "first-passage")
PEAK_METHODS = ("build-up", "ordered", *METHODS)
_SHARES = (np.arange(8) + 0.5) / 8  # of the duration
_LEVELS, _WEIGHTS = np.polynomial.legendre.leggauss(40)
_HIGHEST = 7.0  # in units of the largest rms


def evolutionary_peaks(
    moments: PeakMoments, duration: float, orders: Array, confidence: float | None, estimate: str
) -> Array:
    """The moments' last axis holds equal shares of the duration. The orders take its place."""
    if estimate == "average":  # Eq. A.12
        squares = moments.factors(duration, orders, confidence) ** 2 * moments.lambda0[..., None]
        return np.sqrt(squares.mean(axis=-2))
    strongest = moments.lambda0.argmax(axis=-1)[..., None]
    then = PeakMoments(
        *(np.take_along_axis(x, strongest, -1)[..., 0] for x in vars(moments).values())
    )
    cycles = moments.mean_frequency.mean(axis=-1) * duration
    equivalent = cycles / np.where(then.lambda0 > 0, then.mean_frequency, 1)  # Eq. A.18
    factors = then.factors(equivalent, np.r_[1, orders], confidence)
    largest = first_passage(moments, duration, confidence)
    return largest[..., None] * factors[..., 1:] / factors[..., :1]


def largest_factor(steady: PeakMoments, duration: float, method: str, rise_time: Array) -> Array:
    """Return the mean of the largest peak over the steady rms, by any of the PEAK_METHODS.

    From rest, the variance nears its steady value as 1 - exp(-t / rise_time).
    """
    if method == "ordered":
        return steady.largest_factor(duration)
    if method == "build-up":
        growth = -np.expm1(-_SHARES * duration / np.asarray(rise_time)[..., None])
        parts = steady.lambda0, steady.lambda1, steady.lambda2
        growing = Moments(*(np.asarray(part)[..., None] * growth for part in parts))
        return ratio_or_zero(first_passage(growing, duration), steady.rms)
    crossings = np.where(steady.lambda0 > 0, steady.crossing_rate * duration, 1)
    return unchecked_peak_factor(crossings, steady.bandwidth, method).mean


def chosen_peak_method(method: str | None, transient: bool) -> str:
    if method is None:
        return "vanmarcke" if transient else "build-up"
    _checks.one_of("peak_method", method, PEAK_METHODS)
    if transient and method == "build-up":
        raise ValueError("transient=True and peak_method='build-up' both count the start from rest")
    return method


def first_passage(moments: Moments, duration: float, confidence: float | None = None) -> Array:
    """Return the mean of the largest peak, or a quantile, by Eqs. A.13 and A.14."""
    top = moments.rms.max(axis=-1)
    share = np.maximum(moments.rms / np.where(top > 0, top, 1)[..., None], 1e-100)
    crossings, bandwidth = moments.crossing_rate * duration, moments.bandwidth

    def below(level: Array) -> Array:
        return np.exp(-escapes(level[..., None] / share, crossings, bandwidth).mean(axis=-1))

    if confidence is not None:
        return top * bisect_level(lambda level: below(level) < confidence)
    levels = (_LEVELS + 1).reshape(-1, *[1] * top.ndim) * _HIGHEST / 2
    return top * np.tensordot(_WEIGHTS, 1 - below(levels), 1) * _HIGHEST / 2
