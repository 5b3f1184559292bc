"""A building and its springs, checked once and ready for the kernel or for a worker."""

import math

import numpy as np

from rvlib import _checks
from rvlib._checks import Array
from rvlib.inelastic import kernel
from rvlib.inelastic.springs import Springs, pack, stories_of, working_copy
from rvlib.linear.structure import Structure

_STEPS_IN_FIRST_PERIOD = 100
_STEPS_IN_LAST_PERIOD = 10
_NEGLIGIBLE_MASS = 1e-3


class Model:
    def __init__(
        self, building: Structure, springs: Springs, dt: float, step: float | None, iterations: int
    ) -> None:
        self.masses, stiffnesses = stories_of(building)
        self.springs, self.dt = pack(springs, stiffnesses), dt
        self.yield_drift = self.springs["yield_drift"]
        self.iterations = _checks.whole_number("iterations", iterations, least=1)
        longest = _default_step(building) if step is None else _checks.integration_step(step, dt)
        self.substeps = math.ceil(dt / longest * (1 - 1e-9))
        self.damping = building.damping_matrix
        # Rayleigh damping ties each floor only to its neighbors, which is far quicker to solve.
        narrow = np.abs(np.triu(self.damping, 2)).max() <= 1e-11 * self.damping.max()
        self.band = 1 if narrow else self.masses.size - 1

    def run(
        self,
        ground: Array,
        history: Array | None = None,
        energy: Array | None = None,
        elastic: bool = False,
    ) -> tuple[Array, Array, int]:
        """Return the peak drifts, the residual drifts and the number of halved steps."""
        springs, sides = working_copy(self.springs)
        if elastic:
            springs.yield_drift = np.inf
        if history is None or energy is None:
            history, energy = np.empty((0, 0, 0)), np.empty((0, 0))
        settings = self.dt, self.substeps, self.iterations, history, energy
        peak, residual, halvings, failed = kernel.shake(
            self.masses, self.damping, self.band, springs, sides, ground, *settings
        )
        if failed:
            raise RuntimeError(
                f"Newton's method did not converge before t = {failed * self.dt:g} s, even with "
                f"the step halved {kernel.MOST_HALVINGS} times; raise iterations from "
                f"{self.iterations}, or shorten step"
            )
        return peak, residual, halvings


def _default_step(building: Structure) -> float:
    periods, masses = building.modes.periods, building.modes.effective_mass
    from_here_up = np.cumsum(masses[::-1])[::-1]
    shortest = periods[from_here_up > _NEGLIGIBLE_MASS * masses.sum()].min()
    return min(periods[0] / _STEPS_IN_FIRST_PERIOD, shortest / _STEPS_IN_LAST_PERIOD)
