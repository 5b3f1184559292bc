"""Response histories of structures, by adding up their modes."""

import numpy as np
from numpy.typing import ArrayLike

from rvlib._checks import Array
from rvlib.ground.record import Record, require_record
from rvlib.linear import kernel
from rvlib.linear.oscillator import History, oscillator_history
from rvlib.linear.structure import Structure, require_structure

_VALUES_AT_ONCE = 1_000_000


def time_history(building: Structure, record: Record) -> History:
    """Return a structure's response to a record, from rest, with all its modes.

    This is Eq. 1 of Der Kiureghian 1980. It is exact at the samples of the record.

    Parameters
    ----------
    building
        The structure.
    record
        One motion or an ensemble. For the peaks of a large ensemble use `peak_response`.

    Returns
    -------
    History
        Relative displacement (m) and velocity (m/s), and absolute acceleration (m/s²), each of
        shape (dof, samples) or (motions, dof, samples).

    Examples
    --------
    >>> import rvlib as rv
    >>> building = rv.shear_building([2e5] * 3, 2e8)
    >>> history = rv.time_history(building, rv.datasets.el_centro())
    >>> shears = building.shear_map @ history.displacement
    >>> shears.shape
    (3, 1560)
    """
    require_structure(building)
    modal = oscillator_history(record, building.modes.periods, building.damping)
    psi = building.effective_participation()
    return History(
        modal.time, psi @ modal.displacement, psi @ modal.velocity, psi @ modal.acceleration
    )


def peak_response(building: Structure, record: Record, response: ArrayLike | None = None) -> Array:
    """Return the largest absolute value of each response over the samples of each motion.

    The histories are not kept, so a large ensemble needs little memory.

    Parameters
    ----------
    building
        The structure.
    record
        One motion or an ensemble.
    response
        Rows that map displacements to quantities. The default is the displacements, in m.

    Returns
    -------
    numpy.ndarray
        Of shape (quantities,), or (motions, quantities).

    Examples
    --------
    >>> import rvlib as rv
    >>> building = rv.shear_building([2e5] * 3, 2e8)
    >>> drifts = rv.peak_response(building, rv.datasets.el_centro(), building.drift_map)
    >>> (1000 * drifts).round(1)
    array([21.2, 18.4, 11.1])
    """
    require_structure(building)
    require_record(record)
    psi = building.effective_participation(response)
    rows = psi.reshape(-1, psi.shape[-1])
    ground = np.atleast_2d(record.acceleration)
    chunk = max(1, _VALUES_AT_ONCE // (max(rows.shape) * ground.shape[1]))
    # Numba would compile a second version of the kernel for the read-only originals.
    omega, damping, peaks = building.modes.omega.copy(), building.damping.copy(), []
    for first in range(0, len(ground), chunk):
        part = ground[first : first + chunk]
        modal, _ = kernel.histories(part, record.dt, omega, damping)
        peaks.append(np.abs(rows @ modal).max(axis=-1))
    return np.concatenate(peaks).reshape(record.acceleration.shape[:-1] + psi.shape[:-1])[()]
