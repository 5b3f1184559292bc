"""The one container for ground acceleration."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.units import G


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Record:
    """Evenly sampled ground acceleration: one motion, or an ensemble of equal length.

    The ground starts from rest at time zero, and its acceleration is a straight line between
    samples. Index an ensemble to get its motions: ``motions[0]``, ``motions[:20]``.

    Parameters
    ----------
    acceleration
        In m/s², of shape (samples,) or (motions, samples). It is copied, and the copy is read-only.
    dt
        Time step, in s.
    title
        What the record is.

    Examples
    --------
    >>> import rvlib as rv
    >>> record = rv.Record([0.0, 1.0, -2.0, 0.0], dt=0.5)
    >>> print(record.pga, record.duration, record.velocity)
    2.0 1.5 [ 0.    0.25  0.   -0.5 ]
    """

    acceleration: Array
    dt: float
    title: str

    def __init__(self, acceleration: ArrayLike, dt: float, title: str = "") -> None:
        values = _checks.finite("acceleration", acceleration)
        if values.ndim not in (1, 2) or values.shape[-1] < 2:
            raise ValueError(
                "acceleration must have shape (samples,) or (motions, samples), with at least "
                f"two samples; got shape {values.shape}"
            )
        dt = _checks.positive_number("dt", dt)
        is_tall = values.ndim == 2 and len(values) > max(10, values.shape[1])
        if is_tall and np.allclose(np.diff(values[:, 0]), dt, rtol=0.01, atol=0):
            raise ValueError(
                f"acceleration has shape {values.shape}, and times in its first column; give one "
                "of the other columns, such as table[:, 1]"
            )
        object.__setattr__(self, "acceleration", _checks.read_only(values))
        object.__setattr__(self, "dt", dt)
        object.__setattr__(self, "title", str(title))

    @property
    def time(self) -> Array:
        """The time of each sample, in s."""
        return np.arange(self.acceleration.shape[-1], dtype=np.float64) * self.dt

    @property
    def duration(self) -> float:
        """The time of the last sample, in s."""
        return (self.acceleration.shape[-1] - 1) * self.dt

    @property
    def pga(self) -> Array:
        """Peak ground acceleration of each motion, in m/s²."""
        return np.abs(self.acceleration).max(axis=-1)

    @property
    def velocity(self) -> Array:
        """Ground velocity, in m/s: the exact integral, with no baseline correction."""
        start, end = self.acceleration[..., :-1], self.acceleration[..., 1:]
        return _accumulate((start + end) * self.dt / 2)

    @property
    def displacement(self) -> Array:
        """Ground displacement, in m: the exact double integral, with no baseline correction."""
        start, end = self.acceleration[..., :-1], self.acceleration[..., 1:]
        return _accumulate(self.velocity[..., :-1] * self.dt + (2 * start + end) * self.dt**2 / 6)

    @property
    def arias_intensity(self) -> Array:
        """π/2g times the integral of the squared samples, by the trapezoid rule, in m/s."""
        return np.pi / (2 * G) * self._energy()[..., -1]

    def significant_duration(self, start: float = 0.05, end: float = 0.95) -> Array:
        """Return the time, in s, in which the Arias intensity grows from one share to the other.

        Examples
        --------
        >>> import rvlib as rv
        >>> print(rv.Record([1.0] * 11, dt=1).significant_duration())
        9.0
        """
        shares = _checks.fraction("start and end", [start, end])
        if not start < end or not self.pga.all():
            raise ValueError("a duration needs start below end, and a motion that is not all zero")
        energy = np.atleast_2d(self._energy())
        times = [np.interp(shares * row[-1], row, self.time) for row in energy]
        return np.diff(times).reshape(self.acceleration.shape[:-1])[()]

    def _as_rows(self) -> "Record":
        """Return the same samples, uncopied, with a first axis for the motions."""
        rows = object.__new__(Record)
        _checks.freeze(rows, **{**vars(self), "acceleration": np.atleast_2d(self.acceleration)})
        return rows

    def _energy(self) -> Array:
        squares = self.acceleration**2
        return _accumulate((squares[..., :-1] + squares[..., 1:]) * self.dt / 2)

    def scaled(self, factor: ArrayLike) -> "Record":
        """Return the record times one factor, or times one factor for each motion.

        Examples
        --------
        >>> import rvlib as rv
        >>> rv.Record([0, 1, -2], dt=0.5).scaled(1.5).acceleration
        array([ 0. ,  1.5, -3. ])
        """
        factors = _checks.finite("factor", factor)
        if factors.ndim and factors.shape != self.acceleration.shape[:-1]:
            raise ValueError(
                f"factor has shape {factors.shape}, but acceleration has shape "
                f"{self.acceleration.shape}; give one factor, or one per motion"
            )
        return Record(self.acceleration * factors[..., None], self.dt, self.title)

    def trimmed(self, start: float = 0.0, end: float | None = None) -> "Record":
        """Return the samples from ``start`` to ``end``, in s. They start again at time zero.

        Examples
        --------
        >>> import rvlib as rv
        >>> rv.Record([0, 1, -2, 3], dt=0.5).trimmed(0.5, 1).acceleration
        array([ 1., -2.])
        """
        first = _checks.single("start", _checks.nonnegative("start", start)) / self.dt
        last = (self.duration if end is None else _checks.number("end", end)) / self.dt
        low, high = np.ceil(first - 1e-6), np.floor(last + 1e-6)
        if not low < high <= self.acceleration.shape[-1] - 1:
            raise ValueError(
                f"start={start:g} and end={last * self.dt:g} must hold two samples or more, within "
                f"the record's {self.duration:g} s"
            )
        return Record(self.acceleration[..., int(low) : int(high) + 1], self.dt, self.title)

    def resampled(self, dt: float) -> "Record":
        """Return the record at another time step, in s, by linear interpolation.

        For a longer step, what lies above 80% of its highest frequency, π/dt, is filtered out
        first, so that it cannot come back as a false, slow wave. The peak can then drop.

        Examples
        --------
        >>> import rvlib as rv
        >>> rv.Record([0, 1, -2], dt=0.5).resampled(0.25).acceleration
        array([ 0. ,  0.5,  1. , -0.5, -2. ])
        """
        from scipy import signal  # here, to keep `import rvlib` quick

        dt, rows = _checks.positive_number("dt", dt), np.atleast_2d(self.acceleration)
        if not 1 <= (steps := self.duration / dt + 1e-6) < 1e9:
            raise ValueError(f"dt={dt:g} would cut the record's {self.duration:g} s in {steps:.2g}")
        if dt > self.dt * (1 + 1e-9):
            sections = signal.butter(8, 0.8 * self.dt / dt, output="sos")
            padding = min(rows.shape[1] - 1, round(30 * dt / self.dt))
            rows = signal.sosfiltfilt(sections, rows, padlen=padding)
        values = [np.interp(np.arange(int(steps) + 1) * dt, self.time, row) for row in rows]
        return Record(np.reshape(values, (*self.acceleration.shape[:-1], -1)), dt, self.title)

    def __getitem__(self, motions: int | slice | list[int]) -> "Record":
        if self.acceleration.ndim == 1 or isinstance(motions, tuple):
            raise ValueError(
                "an index picks motions from an ensemble; for samples, index .acceleration"
            )
        return Record(self.acceleration[motions], self.dt, self.title)

    def __reduce__(self) -> tuple[type, tuple[Array, float, str]]:
        # A worker's copy must be read-only too, or Numba would compile a second version for it.
        return Record, (self.acceleration, self.dt, self.title)

    def __repr__(self) -> str:
        *motions, samples = self.acceleration.shape
        title = f"{self.title}: " if self.title else ""
        count, mean = (f"{motions[0]} motions of ", "mean ") if motions else ("", "")
        return (
            f"<Record {title}{count}{samples} samples, dt {self.dt:g} s, "
            f"{mean}PGA {self.pga.mean():.3g} m/s²>"
        )


def require_record(record: object) -> None:
    how = "make one with rv.Record(acceleration, dt), or from an Ensemble with motions[:]"
    _checks.instance("record", record, Record, how)


def _accumulate(increments: Array) -> Array:
    return np.insert(np.cumsum(increments, axis=-1), 0, 0.0, axis=-1)
