"""The response of a yielding shear building through time."""

import math
from dataclasses import dataclass

import numpy as np

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.record import Record, require_record
from rvlib.inelastic import kernel
from rvlib.inelastic.model import Model
from rvlib.inelastic.springs import Springs
from rvlib.linear.structure import Structure


@dataclass(frozen=True, eq=False)
class Energy:
    """Where the earthquake's work has gone, at each sample, in J. Motion is relative to the ground.

    Attributes
    ----------
    input
        The work of the effective forces, -m a(t).
    kinetic, strain
        What the floors and the springs hold, and will give back.
    damping, hysteretic
        What viscous damping and yielding have taken for good.
    """

    input: Array
    kinetic: Array
    strain: Array
    damping: Array
    hysteretic: Array

    @property
    def imbalance(self) -> Array:
        """The largest gap between the input and the other four, over the largest input."""
        gap = self.input - (self.kinetic + self.strain + self.damping + self.hysteretic)
        return np.abs(gap).max(axis=-1) / np.maximum(self.input.max(axis=-1), np.finfo(float).tiny)


@dataclass(frozen=True, eq=False)
class InelasticHistory:
    """Histories have the shape (..., stories, samples), and peaks (..., stories).

    Attributes
    ----------
    time
        In s.
    displacement, velocity
        Of the floors, relative to the ground, in m and m/s.
    acceleration
        Of the floors, absolute, in m/s².
    drift, force
        Of the story springs, in m and N.
    peak_drift
        The largest absolute drift, also between samples, in m.
    ductility
        The same over the yield drift. Below 1, the story stayed elastic.
    residual_drift
        The last drift less what its force would spring back, in m. If the building is still
        swaying then, give a longer ``duration``.
    energy
        The `Energy` balance.
    halvings
        How often Newton's method stalled, so that a step was halved.
    """

    time: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    drift: Array
    force: Array
    peak_drift: Array
    ductility: Array
    residual_drift: Array
    energy: Energy
    halvings: int


def time_history(
    building: Structure,
    record: Record,
    springs: Springs,
    *,
    duration: float | None = None,
    step: float | None = None,
    iterations: int = 20,
) -> InelasticHistory:
    """Integrate by Newmark's average acceleration (β = 1/4), with Newton's method in each step.

    This is the method of Section 2. The damping matrix stays that of the elastic building. Gravity
    is left out, so there is no P-Δ effect, and nothing collapses.

    Parameters
    ----------
    building
        A shear building.
    record
        One motion or many. For peaks alone, use `peak_response`.
    springs
        `Bilinear` or `Takeda`.
    duration
        Follow the building for at least this long, in s, on still ground after the record.
    step
        The longest step, in s. The default is a 100th of the first period, or a tenth of the
        shortest among the modes that carry 99.9% of the mass, if that is less.
    iterations
        After this many, a step is halved. After ten halvings, a RuntimeError says when.

    Examples
    --------
    >>> import rvlib as rv
    >>> building = rv.shear_building([2e5] * 3, 2e8)
    >>> springs = rv.inelastic.Takeda(yield_drift=0.006)
    >>> rv.inelastic.time_history(building, rv.datasets.el_centro(), springs).ductility.round(1)
    array([5.4, 1.2, 0.6])
    """
    require_record(record)
    model = Model(building, springs, record.dt, step, iterations)
    ground, shape = np.atleast_2d(record.acceleration), record.acceleration.shape[:-1]
    if duration is not None:
        samples = math.ceil(_checks.positive_number("duration", duration) / record.dt - 1e-9) + 1
        ground = _checks.read_only(np.pad(ground, ((0, 0), (0, max(samples - ground.shape[1], 0)))))
    motions, samples = ground.shape
    stories = model.masses.size
    histories, energies = np.zeros((motions, 5, stories, samples)), np.zeros((motions, 2, samples))
    peaks, residuals, halvings = zip(*map(model.run, ground, histories, energies), strict=True)

    def history(row: int) -> Array:
        return histories[:, row].reshape(*shape, stories, samples)

    displacement, velocity = history(kernel.DISPLACEMENT), history(kernel.VELOCITY)
    force = history(kernel.FORCE)
    strain = np.einsum("...ik,...ik->...k", force, history(kernel.SPRINGBACK)) / 2
    energy = Energy(
        input=energies[:, kernel.INPUT].reshape(strain.shape),
        kinetic=model.masses @ velocity**2 / 2,
        strain=strain,
        damping=energies[:, kernel.DAMPING].reshape(strain.shape),
        hysteretic=history(kernel.WORK).sum(axis=-2) - strain,
    )
    pushes = np.diff(force, axis=-2, append=0) - model.damping @ velocity
    peak = np.reshape(peaks, (*shape, stories))
    return InelasticHistory(
        time=np.arange(samples, dtype=np.float64) * record.dt,
        displacement=displacement,
        velocity=velocity,
        acceleration=pushes / model.masses[:, None],
        drift=np.diff(displacement, axis=-2, prepend=0),
        force=force,
        peak_drift=peak,
        ductility=peak / model.yield_drift,
        residual_drift=np.reshape(residuals, peak.shape),
        energy=energy,
        halvings=sum(halvings),
    )
