"""Peak drifts under many motions, and their ratio to those of the elastic building."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from rvlib._checks import Array
from rvlib.ground.ensemble import Motions, motion_shape, run_ensemble
from rvlib.ground.record import Record
from rvlib.inelastic.model import Model
from rvlib.inelastic.springs import Springs
from rvlib.linear.structure import Structure


@dataclass(frozen=True, eq=False)
class InelasticPeaks:
    """Each field has the shape (stories,), or (motions, stories).

    Attributes
    ----------
    peak_drift, ductility, residual_drift
        As in `InelasticHistory`.
    """

    peak_drift: Array
    ductility: Array
    residual_drift: Array


@dataclass(frozen=True, eq=False)
class Amplification:
    """A yielding building beside its elastic twin, under the same motion.

    Attributes
    ----------
    peak_drift, elastic_drift
        The peaks of each story, in m, of shape (..., stories).
    story_cd
        Their ratio (Eq. 3.1).
    story_ductility
        The peak drift over the yield drift.
    """

    peak_drift: Array
    elastic_drift: Array
    story_cd: Array
    story_ductility: Array

    @property
    def cd(self) -> Array:
        """The building's Cd: the largest of its stories' (Eq. 3.2)."""
        return self.story_cd.max(axis=-1)

    @property
    def ductility(self) -> Array:
        """μm, the largest story ductility. It can be in another story than the largest Cd."""
        return self.story_ductility.max(axis=-1)


def peak_response(
    building: Structure,
    record: Motions,
    springs: Springs,
    *,
    step: float | None = None,
    iterations: int = 20,
    executor: Executor | None = None,
    chunk: int | None = None,
    progress: bool = True,
) -> InelasticPeaks:
    """Return the peak and residual drifts of `time_history`, in m, and keep no history.

    ``record`` can also be an `Ensemble`. For the last three arguments see `run_ensemble`.

    Examples
    --------
    >>> import rvlib as rv
    >>> building = rv.shear_building([2e5] * 3, 2e8)
    >>> motions = rv.Ensemble(rv.KanaiTajimi(15.7, 0.6, 1), duration=10, count=50, pga=3)
    >>> rv.inelastic.peak_response(building, motions, rv.inelastic.Takeda(0.006)).ductility.shape
    (50, 3)
    """
    shape = motion_shape(record)
    model = Model(building, springs, record.dt, step, iterations)
    work = partial(_peak_and_residual, model)
    rows = run_ensemble(work, record, executor=executor, chunk=chunk, progress=progress)
    peak, residual = rows.swapaxes(0, 1).reshape(2, *shape, -1)
    return InelasticPeaks(peak, peak / model.yield_drift, residual)


def deflection_amplification(
    building: Structure,
    record: Motions,
    springs: Springs,
    *,
    step: float | None = None,
    iterations: int = 20,
    executor: Executor | None = None,
    chunk: int | None = None,
    progress: bool = True,
) -> Amplification:
    """Return the report's Cd: peak drift with yielding, over that without (Eqs. 3.1 and 3.2).

    Both runs use one integrator and one step, so a building that stays elastic gives exactly 1.
    This is not a building code's Cd, which multiplies the drift under *reduced* forces. The
    arguments are those of `peak_response`.

    Examples
    --------
    >>> import rvlib as rv
    >>> building, springs = rv.shear_building([2e5] * 3, 2e8), rv.inelastic.Takeda(0.006)
    >>> found = rv.inelastic.deflection_amplification(building, rv.datasets.el_centro(), springs)
    >>> print(found.story_cd.round(2), f"{found.cd:.2f}")
    [1.54 0.38 0.35] 1.54
    """
    shape = motion_shape(record)
    model = Model(building, springs, record.dt, step, iterations)
    work = partial(both_peaks, model)
    rows = run_ensemble(work, record, executor=executor, chunk=chunk, progress=progress)
    return amplification(model, rows.reshape(*shape, 2, -1))


def both_peaks(model: Model, record: Record) -> Array:
    """Return the peak drifts with and without yielding, of shape (motions, 2, stories)."""
    if not record.pga.all():
        raise ValueError("the motion is zero throughout, so Cd would be 0/0")
    return np.array(
        [(model.run(row)[0], model.run(row, elastic=True)[0]) for row in record.acceleration]
    )


def amplification(model: Model, peaks: Array) -> Amplification:
    yielding, elastic = np.moveaxis(peaks, -2, 0)
    return Amplification(yielding, elastic, yielding / elastic, yielding / model.yield_drift)


def _peak_and_residual(model: Model, record: Record) -> Array:
    return np.array([model.run(row)[:2] for row in record.acceleration])
