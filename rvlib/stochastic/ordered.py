"""The largest peak, the second largest, and so on (Gupta's review, Eqs. A.1-A.8)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rvlib import _checks
from rvlib._checks import Array
from rvlib.stochastic.peaks import LEVELS, WEIGHTS, bisect_level


@dataclass(frozen=True, eq=False, init=False)
class OrderedPeakDistribution:
    """The distribution of the i-th largest of N independent peaks of abs(X), over the rms of X.

    The parameters broadcast against each other and against the arguments of the methods. With an
    order and a count of 1, it is the distribution of any one peak (Eq. A.3). Equation numbers are
    those of Gupta's review.

    Parameters
    ----------
    order
        i: 1 for the largest.
    count
        N, the mean number of peaks (Eq. A.4). It need not be whole.
    epsilon
        ε, from 0 for a narrow band to 1 for a wide one (Eq. A.5).

    Examples
    --------
    >>> import rvlib as rv
    >>> second = rv.OrderedPeakDistribution(order=2, count=50, epsilon=0.3)
    >>> print(f"{second.mean:.2f} {second.mode:.2f} {second.quantile(0.95):.2f}")
    2.62 2.56 3.14
    """

    order: Array
    count: Array
    epsilon: Array

    def __init__(self, order: ArrayLike, count: ArrayLike, epsilon: ArrayLike) -> None:
        i, n, e = _checks.broadcast(
            order=checked_orders(order, "order"),
            count=_checks.positive("count", count),
            epsilon=_checks.fraction("epsilon", epsilon),
        )
        if (short := i > n).any():
            raise ValueError(
                f"there is no peak of order {i[short][0]:g} among a count of {n[short][0]:.3g}; "
                "ask for lower orders, such as orders=[1, 2], or give a longer duration"
            )
        _checks.freeze(self, order=i, count=n, epsilon=e)

    def cdf(self, level: ArrayLike) -> Array:
        """Return the probability that this peak is at most ``level`` times the rms (Eq. A.2)."""
        return 1 - _exceeded(self._levels(level), self.order, self.count, self.epsilon)

    def pdf(self, level: ArrayLike) -> Array:
        """Return its probability density (Eq. A.1)."""
        eta, i, rest = self._levels(level), self.order, self.count - self.order
        above, density = _one_peak(eta, self.epsilon)
        logarithm = special.xlogy(i - 1, above) + special.xlog1py(rest, -above)
        ordered = density * np.exp(logarithm - special.betaln(i, rest + 1))
        return np.where(np.less(level, 0), 0.0, ordered)[()]

    def quantile(self, probability: ArrayLike) -> Array:
        """Return the level, in rms, that this peak stays below with the given probability."""
        target, _ = _checks.broadcast(
            probability=_checks.fraction("probability", probability), count=self.count
        )
        return np.where(target < 1, bisect_level(lambda s: self.cdf(s) < target), np.inf)[()]

    @property
    def mean(self) -> Array:
        """The expected peak factor (Eq. A.8)."""
        parameters = (x[..., None] for x in (self.order, self.count, self.epsilon))
        return _exceeded(LEVELS, *parameters) @ WEIGHTS

    @property
    def mode(self) -> Array:
        """The most probable peak factor."""
        median = self.quantile(0.5)

        def rising(level: Array) -> ArrayLike:
            # Far below the median the density underflows to a flat zero.
            here, next_to_it = self.pdf(level), self.pdf(level + 1e-7)
            return (next_to_it > here) | ((here == 0) & (level < median))

        return bisect_level(rising)[()]

    def _levels(self, level: ArrayLike) -> Array:
        eta, _ = _checks.broadcast(level=_checks.finite("level", level), count=self.count)
        return eta.clip(0, 100)


def ordered_peak_factor(order: ArrayLike, count: ArrayLike, epsilon: ArrayLike) -> Array:
    """Return the expected i-th largest peak over the rms (Gupta's review, Eq. A.8).

    The arguments are those of `OrderedPeakDistribution`. Peaks are taken as independent, which
    overstates the first few of a narrow band.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.ordered_peak_factor([1, 2, 10], count=50, epsilon=0.3).round(3)
    array([2.964, 2.62 , 1.808])
    """
    return OrderedPeakDistribution(order, count, epsilon).mean


def largest_peaks(history: ArrayLike, orders: ArrayLike = (1, 2, 5, 10)) -> Array:
    """Return the peaks of these orders among the local maxima of abs(history).

    Time is on the last axis, and the orders take its place. The first and the last sample can be
    peaks. An order for which there are too few peaks gives zero. The unit is that of the history.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.largest_peaks([0, 2, 0, -3, -1, -1.5, 0], orders=[1, 2, 3, 4])
    array([3. , 2. , 1.5, 0. ])
    """
    values, wanted = np.atleast_1d(_checks.finite("history", history)), checked_orders(orders)
    edge = [(0, 0)] * (values.ndim - 1)
    # Maxima and minima apart, since a coarse history can jump from one to the other.
    steps = np.diff(np.pad(values, [*edge, (1, 1)]), axis=-1)
    # A level stretch keeps the direction in which it was entered.
    latest = np.maximum.accumulate((steps != 0) * np.arange(steps.shape[-1]), axis=-1)
    steps = np.take_along_axis(steps, latest, axis=-1)
    turns = (np.sign(values) * steps[..., :-1] > 0) & (np.sign(values) * steps[..., 1:] < 0)
    peaks = np.pad(np.abs(values) * turns, [*edge, (int(wanted.max()), 0)])
    return np.sort(peaks, axis=-1)[..., -wanted.astype(int)][()]


def checked_orders(orders: ArrayLike, name: str = "orders") -> Array:
    return _checks.counts(name, _checks.positive(name, orders))


def _one_peak(eta: Array, epsilon: Array) -> tuple[Array, Array]:
    """Return the chance that one peak exceeds η, and its density (Eq. A.3 and its integral)."""
    regular, ratio = np.sqrt(1 - epsilon**2), eta / np.maximum(epsilon, 1e-100)
    rayleigh = regular * np.exp(-(eta**2) / 2) * special.ndtr(regular * ratio)
    above = special.ndtr(-ratio) + rayleigh
    density = epsilon * np.exp(-(ratio**2) / 2) / np.sqrt(2 * np.pi) + eta * rayleigh
    return np.minimum(2 * above / (1 + regular), 1), 2 * density / (1 + regular)


def _exceeded(eta: Array, order: Array, count: Array, epsilon: Array) -> Array:
    """Eq. A.2's binomial sum, continued to any count."""
    return special.betainc(order, count - order + 1, _one_peak(eta, epsilon)[0])
