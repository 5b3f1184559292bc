"""Response spectra."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.ensemble import Motions, motion_shape, run_ensemble
from rvlib.ground.record import Record
from rvlib.linear import kernel
from rvlib.linear.oscillator import pair_with_damping

Spectrum: TypeAlias = Callable[[Array, float], ArrayLike]

# An oscillator that needs more is so stiff that it follows the ground, whose peak is at a sample.
_MOST_SUBSTEPS = 1000


@dataclass(frozen=True, eq=False)
class ResponseSpectrum:
    """Peak responses of oscillators, with the periods on the last axis.

    Attributes
    ----------
    periods, damping
        Of each oscillator; periods in s.
    sd
        Peak displacement relative to the ground, in m.
    psv
        Pseudo-velocity, ω sd, in m/s.
    psa
        Pseudo-acceleration, ω² sd, in m/s².
    """

    periods: Array
    damping: Array
    sd: Array
    psv: Array
    psa: Array


def response_spectrum(
    record: Motions,
    periods: ArrayLike,
    damping: ArrayLike = 0.05,
    points_per_cycle: float = 10,
    *,
    executor: Executor | None = None,
    chunk: int | None = None,
    progress: bool = True,
) -> ResponseSpectrum:
    """Return the response spectrum of a record, or of each motion of an ensemble.

    Each oscillator starts from rest and is followed, exactly, to the last sample. Its free
    vibration afterward is not included: pad a record that stops abruptly with zeros.

    Parameters
    ----------
    record
        A `Record` of one motion or many, or an `Ensemble`.
    periods
        Natural periods, in s. Zero gives the peak ground acceleration.
    damping
        One ratio, one per period, or a column such as ``[[0.02], [0.05]]`` for one row each.
    points_per_cycle
        Each time step is split (into at most 1,000) so that the peak is sought at least this
        often per period. With 10 the result matches PEER's spectra; 0 reads the samples only.
    executor, chunk, progress
        See `run_ensemble`.

    Returns
    -------
    ResponseSpectrum
        ``sd`` (m), ``psv`` (m/s) and ``psa`` (m/s²), of shape (motions, periods) for an ensemble.

    Examples
    --------
    >>> import rvlib as rv
    >>> spectrum = rv.response_spectrum(rv.datasets.el_centro(), [0, 0.5, 2.0], damping=0.02)
    >>> (spectrum.psa / rv.G).round(3)
    array([0.319, 1.094, 0.191])
    """
    motions = motion_shape(record)
    periods, ratios = pair_with_damping(_checks.nonnegative("periods", periods), damping)
    density = _checks.single(
        "points_per_cycle", _checks.nonnegative("points_per_cycle", points_per_cycle)
    )
    work = partial(_pseudo_accelerations, periods.ravel(), ratios.ravel(), density)
    psa = run_ensemble(work, record, executor=executor, chunk=chunk, progress=progress)
    psa = psa.reshape(motions + periods.shape)[()]
    per_radian = periods / (2 * np.pi)
    return ResponseSpectrum(periods, ratios, psa * per_radian**2, psa * per_radian, psa)


def _pseudo_accelerations(periods: Array, damping: Array, density: float, record: Record) -> Array:
    rigid = periods <= 1e-12 * record.dt
    if any_rigid := np.count_nonzero(rigid):
        periods = np.where(rigid, 1.0, periods)
    # The allowance keeps 10 * 0.01 / 0.05 from rounding up to 3.
    substeps = np.minimum(
        np.maximum(np.ceil(density * record.dt / periods - 1e-9), 1), _MOST_SUBSTEPS
    )
    omega = 2 * np.pi / periods
    psa = omega**2 * kernel.peaks(
        record.acceleration, record.dt, omega, damping, substeps.astype(np.int64)
    )
    return np.where(rigid, record.pga[:, None], psa) if any_rigid else psa


def mean_spectrum(record: Motions) -> Callable[..., Array]:
    """Return the function ``spectrum(periods, damping=0.05)`` that gives the mean PSA, in m/s².

    This is the mean response spectrum of Der Kiureghian 1980, in the form that
    `spectrum_analysis` takes. It computes each ordinate when asked, so nothing is interpolated.

    Parameters
    ----------
    record
        An ensemble, or one motion, which is then its own mean.

    Examples
    --------
    >>> import rvlib as rv
    >>> spectrum = rv.mean_spectrum(rv.datasets.el_centro())
    >>> spectrum([0.5, 1.0], 0.05).round(2)
    array([8.98, 4.45])
    """
    motion_shape(record)
    return _MeanSpectrum(record)


@dataclass(frozen=True)
class _MeanSpectrum:
    record: Motions

    def __call__(self, periods: ArrayLike, damping: ArrayLike = 0.05) -> Array:
        psa = response_spectrum(self.record, periods, damping).psa
        return psa.mean(axis=0) if motion_shape(self.record) else psa


def spectral_displacements(spectrum: Spectrum, omega: Array, damping: Array) -> Array:
    """Read any spectrum at each mode, asking for one damping ratio at a time."""
    if not callable(spectrum):
        raise ValueError(
            "spectrum must be a function spectrum(periods, damping) that returns PSA, such as "
            f"rv.mean_spectrum(record); got a {type(spectrum).__name__}"
        )
    if _checks.takes_one_argument(spectrum):
        raise ValueError(
            "spectrum must take (periods, damping); if this is a psd, use rv.psd_spectrum on it"
        )
    if isinstance(spectrum, _MeanSpectrum):  # one pass over the motions serves all ratios
        return spectrum(2 * np.pi / omega, damping) / omega**2
    psa = np.empty_like(omega)
    for ratio in np.unique(damping).tolist():

        def ordinates(periods: Array, ratio: float = ratio) -> ArrayLike:
            return spectrum(periods, ratio)

        group = damping == ratio
        psa[group] = _checks.sampled("spectrum", ordinates, 2 * np.pi / omega[group], "T = {:g} s")
    return psa / omega**2
