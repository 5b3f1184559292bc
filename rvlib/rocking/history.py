"""The rocking of one block through time."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.ensemble import Motions, motion_shape
from rvlib.ground.record import Record, require_record
from rvlib.ground.units import G
from rvlib.rocking import kernel
from rvlib.rocking.block import Block, require_block, warn_of_stoutness

_LONGEST_STEP = 1 / 400  # s, the report's
_LONGEST_PHASE = 0.01  # p times the step


@dataclass(frozen=True, eq=False)
class RockingHistory:
    """A block's tilt through time. For an ensemble, the motions are on the first axis.

    Attributes
    ----------
    time
        The record's samples, and more after them until the block's fate is certain, in s.
    theta, velocity
        Tilt toward +x, in rad, and its rate, in rad/s. A fallen block stays at ±π/2.
    peak
        The largest absolute tilt, also between samples, in rad; π/2 if the block fell.
    overturned
        Whether it fell on its side. A block can pass its critical angle and come back.
    fall_time
        When it hit the ground, in s; infinite if it never did.
    """

    time: Array
    theta: Array
    velocity: Array
    peak: Array
    overturned: NDArray[np.bool_]
    fall_time: Array


def time_history(
    block: Block,
    record: Record,
    vertical: Record | None = None,
    theta0: float = 0.0,
    *,
    velocity0: float = 0.0,
    duration: float | None = None,
    linearized: bool = False,
    step: float | None = None,
) -> RockingHistory:
    """Integrate Eqs. 2 and 3, with uplift by Eq. 1 and impacts by Eq. 9a.

    The method is fourth-order Runge-Kutta, with each uplift and impact located inside its step.
    A block whose next bounce would last under a 25th of a step is put at rest, and can lift again.
    After a record's last sample its acceleration is zero. Long histories are chaotic: trust their
    statistics, not their details.

    Parameters
    ----------
    block
        One block.
    record
        Horizontal acceleration: one motion or many. For peaks alone, use `peak_response`.
    vertical
        Upward acceleration, with the same time step and number of motions. Below -g the block
        would leave the ground, which the model ignores, and a `RangeWarning` says so.
    theta0, velocity0
        The tilt and its rate at time zero, in rad and rad/s.
    duration
        Follow the block for at least this long, in s.
    linearized
        Use Eqs. 4 and 5, which are for slender blocks.
    step
        The longest step, in s. The default is 1/400 s, or 0.01/p if that is shorter.

    Examples
    --------
    >>> import rvlib as rv
    >>> block = rv.rocking.Block(width=1.0, height=5.0)
    >>> history = rv.rocking.time_history(block, rv.datasets.el_centro())
    >>> print(f"{history.peak / block.critical_angle:.2f}", history.overturned)
    0.14 False
    """
    require_block(block, single=True)
    require_record(record)
    if linearized:
        warn_of_stoutness(block)
    if vertical is not None:
        _checks.instance("vertical", vertical, Record, "index an Ensemble to get one")
    require_matching(record, vertical)
    theta0 = _checks.single("theta0", initial_tilt(theta0))
    velocity0 = _checks.number("velocity0", velocity0)
    horizontal = np.atleast_2d(record.acceleration)
    upward = upward_rows(horizontal, vertical)
    warn_of_flight(upward.min(initial=0))

    dt, p = record.dt, float(block.frequency)
    least = max(horizontal.shape[1], upward.shape[1])
    if duration is not None:
        least = max(least, math.ceil(_checks.positive_number("duration", duration) / dt - 1e-9) + 1)
    body = kernel.Body(float(block.critical_angle), p * p, float(block.restitution), linearized)
    settings = 1 / G, dt, int(substeps(block, dt, step)), theta0, velocity0

    def run(least: int, histories: Array) -> Array:
        rows = zip(horizontal, upward, histories, strict=True)
        return np.array([kernel.rock(body, x, y, *settings, least, out) for x, y, out in rows]).T

    room = math.ceil(kernel.LONGEST_TAIL / p / dt) + 1
    if len(horizontal) > 1:  # all histories must be as long as the longest
        least, room = int(run(least, np.empty((len(horizontal), 2, 0)))[2].max()), 0
    histories = np.zeros((len(horizontal), 2, least + room))
    peak, fall_time, samples = run(least, histories)
    shape, end = motion_shape(record), int(samples.max())
    theta, velocity = (histories[:, row, :end].reshape(*shape, end).copy() for row in (0, 1))
    peak, fall_time = peak.reshape(shape)[()], fall_time.reshape(shape)[()]
    time = np.arange(end, dtype=np.float64) * dt
    return RockingHistory(time, theta, velocity, peak, np.isfinite(fall_time), fall_time)


def substeps(block: Block, dt: float, step: float | None) -> Array:
    longest = np.minimum(_LONGEST_STEP, _LONGEST_PHASE / block.frequency)
    if step is not None:
        longest = np.full_like(longest, _checks.integration_step(step, dt))
    return np.ceil(dt / longest * (1 - 1e-12))


def initial_tilt(theta0: ArrayLike) -> Array:
    tilt = _checks.finite("theta0", theta0)
    if (largest := np.abs(tilt).max()) >= kernel.FALLEN:
        raise ValueError(f"theta0 is in rad, and must be under π/2 in size; got {largest:g}")
    return tilt


def require_matching(record: Motions, vertical: Motions | None) -> None:
    shape = motion_shape(record)
    if vertical is None:
        return
    if (other := motion_shape(vertical, "vertical")) != shape:
        raise ValueError(
            f"vertical must have one motion for each of record's; their counts have shapes {other} "
            f"and {shape}"
        )
    if not math.isclose(vertical.dt, record.dt, rel_tol=1e-9):
        raise ValueError(
            f"vertical has dt={vertical.dt:g}, but record has dt={record.dt:g}; use "
            "vertical.resampled(record.dt)"
        )


def upward_rows(horizontal: Array, vertical: Record | None) -> Array:
    if vertical is None:
        # Read-only like a record's samples, so that Numba compiles one version for both.
        return _checks.read_only(np.empty((len(horizontal), 0)))
    return np.atleast_2d(vertical.acceleration)


def warn_of_flight(lowest: Array | float) -> None:
    if count := np.count_nonzero(np.less(lowest, -G)):
        which = f" in {count} of the {np.size(lowest)} motions" if np.ndim(lowest) else ""
        _checks.warn_range(
            f"the vertical acceleration falls below -g{which}, to {np.min(lowest) / G:.2f} g; the "
            "block would lift off the ground, but the model holds its corner down",
            stacklevel=4,
        )
