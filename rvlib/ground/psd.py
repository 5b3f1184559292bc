"""Power spectral densities of ground acceleration, one-sided in circular frequency."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array

Psd: TypeAlias = Callable[[Array], ArrayLike]


@dataclass(frozen=True)
class WhiteNoise:
    """The same power at every frequency (Der Kiureghian 1980, Eq. 6).

    Call it with frequencies in rad/s. Its variance is infinite, but a damped oscillator's
    response to it is not.

    Parameters
    ----------
    g0
        The density, in (m/s²)² per rad/s.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.WhiteNoise(0.01)([1.0, 100.0])
    array([0.01, 0.01])
    """

    g0: float

    def __post_init__(self) -> None:
        _store_positive(self, "g0")

    def __call__(self, omega: ArrayLike) -> Array:
        return self.g0 * np.ones_like(_checks.nonnegative("omega", omega))


@dataclass(frozen=True)
class KanaiTajimi:
    """White noise at bedrock, filtered by a soil layer (Der Kiureghian 1980, Eq. 7).

    Call it with frequencies in rad/s.

    Parameters
    ----------
    omega_g
        Frequency of the layer, in rad/s; 5π is usual for firm ground.
    zeta_g
        Damping ratio of the layer, at most 1; 0.6 is usual for firm ground.
    g0
        Density of the white noise, in (m/s²)² per rad/s.

    Examples
    --------
    >>> import rvlib as rv
    >>> psd = rv.KanaiTajimi(omega_g=15.0, zeta_g=0.5, g0=0.01)
    >>> psd([0.0, 15.0])
    array([0.01, 0.02])
    """

    omega_g: float
    zeta_g: float
    g0: float

    def __post_init__(self) -> None:
        _store_positive(self, "omega_g", "zeta_g", "g0")

    def __call__(self, omega: ArrayLike) -> Array:
        ratio = _checks.nonnegative("omega", omega) / self.omega_g
        return self.g0 * (1 + (2 * self.zeta_g * ratio) ** 2) * _gain(ratio, self.zeta_g)


@dataclass(frozen=True)
class CloughPenzien:
    """The Kanai-Tajimi density with its lowest frequencies removed by a second filter.

    The factor is r⁴ / ((1 - r²)² + (2 ζf r)²), with r = ω/ωf. It gives the ground a finite
    variance of velocity and of displacement. Call it with frequencies in rad/s.

    The form is that of ``CloughPenzien`` in UncertaintyQuantification.jl. We have not seen it in
    Clough and Penzien's own book.

    Parameters
    ----------
    omega_g, zeta_g, g0
        As in `KanaiTajimi`.
    omega_f
        Frequency below which power is removed, in rad/s; often a tenth of ``omega_g``.
    zeta_f
        Damping ratio of the second filter, at most 1.

    Examples
    --------
    >>> import rvlib as rv
    >>> psd = rv.CloughPenzien(15.0, 0.5, 0.01, omega_f=1.5, zeta_f=0.6)
    >>> psd([0.0, 15.0]).round(4)
    array([0.    , 0.0201])
    """

    omega_g: float
    zeta_g: float
    g0: float
    omega_f: float
    zeta_f: float

    def __post_init__(self) -> None:
        _store_positive(self, "omega_g", "zeta_g", "g0", "omega_f", "zeta_f")

    def __call__(self, omega: ArrayLike) -> Array:
        ratio = _checks.nonnegative("omega", omega) / self.omega_f
        soil = KanaiTajimi(self.omega_g, self.zeta_g, self.g0)(omega)
        return soil * ratio**4 * _gain(ratio, self.zeta_f)


def evaluate_psd(psd: Psd, omega: Array) -> Array:
    """Call any psd, and refuse values that no density can have."""
    if not callable(psd):
        raise ValueError(f"psd must be a function of omega, such as rv.WhiteNoise; got {psd!r}")
    if _checks.takes_damping(psd):
        raise ValueError("psd is a response spectrum; turn it into a psd with rv.compatible_psd")
    return _checks.sampled("psd", psd, omega, "omega = {:g} rad/s")


def _gain(ratio: Array, damping: float) -> Array:
    return 1 / ((1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2)


def _store_positive(model: object, *names: str) -> None:
    for name in names:
        value = _checks.positive_number(name, getattr(model, name))
        if name.startswith("zeta") and value > 1:
            _checks.damping_ratio(value, name)
        object.__setattr__(model, name, value)
