"""Referees: the primary and the secondary, solved as one structure.

The secondary's damping resists only its deformation from the shape that its supports impose.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.psd import Psd, evaluate_psd
from rvlib.ground.record import Record, require_record
from rvlib.linear import kernel
from rvlib.linear.oscillator import frequency_response
from rvlib.linear.spectra import Spectrum
from rvlib.linear.structure import Structure
from rvlib.secondary.quantities import Quantities, SecondaryResponse
from rvlib.secondary.spectra import smooth_displacements
from rvlib.secondary.system import System
from rvlib.stochastic import correlation
from rvlib.stochastic.combination import cqc
from rvlib.stochastic.moments import moment_rule, require_damped


@dataclass(frozen=True, eq=False)
class CoupledResponse(SecondaryResponse):
    """A `SecondaryResponse`, with the combined system's modes.

    Attributes
    ----------
    omega, damping
        Its natural frequencies, in rad/s, and the damping ratio given to each.
    """

    omega: Array
    damping: Array


@dataclass(frozen=True, eq=False)
class SecondaryHistory(SecondaryResponse):
    """A `SecondaryResponse` whose fields have the shape (..., quantities, samples).

    Attributes
    ----------
    time
        In s.
    """

    time: Array


class _Combined:
    """The combined system in its undamped modes, which the damping matrix still ties together."""

    def __init__(self, system: System, response: ArrayLike | None) -> None:
        self.rows = Quantities(system, response)
        primary, own, points = system.primary, system.fixed_base, system.support_map
        if (ka := system._support_stiffness) is None:
            raise ValueError(
                "the combined system needs ka of Eq. 2.2; give support_stiffness to from_matrices"
            )
        tie = system.coupling @ points
        stiffness = np.block(
            [[primary.stiffness + points.T @ ka @ points, tie.T], [tie, own.stiffness]]
        )
        mass = linalg.block_diag(primary.mass, own.mass)
        modes = Structure(mass, stiffness, influence=np.r_[primary.influence, own.influence]).modes
        self.omega, self.participation = modes.omega, modes.participation
        floors, self.masses = np.split(modes.shapes, [len(primary.mass)])
        self.quantities = (
            self.rows.of_masses @ self.masses + self.rows.of_supports @ points @ floors
        )

        # Each combined mode, in the modes of the two parts.
        deformation = self.masses + system.a @ system.b @ points @ floors
        self.parts = np.concatenate(
            [
                primary.modes.shapes.T @ primary.mass @ floors,
                own.modes.shapes.T @ own.mass @ deformation,
            ]
        )
        self.part_omega = np.r_[primary.modes.omega, own.modes.omega]
        self.part_damping = np.r_[primary.damping, own.damping]
        self.damping = self.parts.T * (2 * self.part_damping * self.part_omega) @ self.parts

    def complex_modes(self) -> tuple[Array, Array, Array, Array]:
        """Return ω and ζ of oscillators, and the weights of their displacements and velocities.

        The weights give the accelerations of the masses, and then the other quantities.
        """
        size, omega = self.omega.size, np.diag(self.omega)
        # The state is (ω q, q'), whose parts are of one size.
        matrix = np.block([[np.zeros((size, size)), omega], [-omega, -self.damping]])
        poles, vectors = linalg.eig(matrix)
        if np.count_nonzero(upper := poles.imag > 0) < size:
            raise ValueError("the combined system has an overdamped mode; lower the damping")
        strength = linalg.solve(vectors, np.r_[np.zeros(size), self.participation])
        elastic = np.pad(self.quantities / self.omega, ((0, 0), (0, size)))
        outputs = np.concatenate([self.masses @ matrix[size:], elastic])
        residues: NDArray[np.complex128] = 2 * (outputs @ vectors * strength)[:, upper]
        poles = poles[upper]
        zeta = np.maximum(-poles.real / np.abs(poles), 0)
        return np.abs(poles), zeta, -(residues * poles.conj()).real, residues.real


def coupled_response(
    system: System,
    spectrum: Spectrum,
    response: ArrayLike | None = None,
    *,
    damping: ArrayLike | None = None,
    correlation_method: str = "approximate",
) -> CoupledResponse:
    """Return mean peaks by CQC of the combined system: the report's "Exact" (Section 5.2).

    This treats the damping as classical, which fails for a light secondary whose damping differs
    from the primary's: the response is too low at tuning, and can be far too high just beside it.
    `stationary_rms` and `time_history` have no such error.

    Parameters
    ----------
    system, spectrum, response, correlation_method
        See `ccfs_response`, also for the units.
    damping
        One ratio, or one for each mode of the combined system, by rising frequency. The default is
        the mean of the two parts' ratios, weighted by their strain energy in that mode. The
        report's tables follow `rvlib.reports.asfura.exact_damping`.

    Examples
    --------
    >>> import rvlib as rv
    >>> from rvlib.reports import asfura
    >>> rv.secondary.coupled_response(asfura.example("B41"), asfura.spectrum).acceleration.round(1)
    array([4. , 5.4, 3.8])
    """
    both = _Combined(system, response)
    _checks.one_of("correlation_method", correlation_method, correlation.METHODS)
    if damping is None:
        energy = (both.part_omega[:, None] * both.parts) ** 2
        damping = both.part_damping @ energy / energy.sum(axis=0)
    elif (damping := _checks.damping_ratio(damping)).shape not in ((), both.omega.shape):
        raise ValueError(
            f"damping has shape {damping.shape}; give one ratio, or one for each of the combined "
            f"system's {both.omega.size} modes"
        )
    damping = np.full(both.omega.shape, damping)
    peaks = both.participation * smooth_displacements(spectrum, both.omega, damping)
    modal = np.concatenate([both.masses * both.omega**2, both.quantities]) * peaks
    parts = both.rows.split(cqc(modal, both.omega, damping, correlation_method))
    return CoupledResponse(*parts, omega=both.omega, damping=damping)  # type: ignore[misc]


def stationary_rms(
    system: System, psd: Psd, response: ArrayLike | None = None
) -> SecondaryResponse:
    """Return the true rms response of the combined system, with its non-classical damping.

    It solves Eqs. 2.1 and 2.2 together. ``psd(omega)`` is the one-sided density of the ground's
    acceleration, in (m/s²)² per rad/s. For ``response`` and the units see `ccfs_response`.

    Examples
    --------
    >>> import rvlib as rv
    >>> from rvlib.reports import asfura
    >>> rv.secondary.stationary_rms(asfura.example("B41"), asfura.PSD).acceleration.round(1)
    array([4.5, 6.2, 4.3])
    """
    both = _Combined(system, response)
    require_damped(both.part_damping)
    natural, zeta, of_displacement, of_velocity = both.complex_modes()

    def modal(omega: Array) -> NDArray[np.complex128]:
        return frequency_response(omega, natural[:, None], zeta[:, None])

    omega, weights = moment_rule(
        lambda omega: evaluate_psd(psd, omega) * np.abs(modal(omega)) ** 2, 0, natural, None
    )
    transfer = of_displacement @ modal(omega) + of_velocity @ modal(omega) * 1j * omega
    variance = np.abs(transfer) ** 2 @ (weights * evaluate_psd(psd, omega))
    return SecondaryResponse(*both.rows.split(np.sqrt(variance)))


def time_history(
    system: System, record: Record, response: ArrayLike | None = None
) -> SecondaryHistory:
    """Return the combined system's response to one motion or many, by its complex modes.

    It solves Eqs. 2.1 and 2.2 together, from rest, and is exact at the samples. For ``response``
    and the units see `ccfs_response`.

    Examples
    --------
    >>> import rvlib as rv
    >>> system = rv.reports.asfura.example("B41")
    >>> rv.secondary.time_history(system, rv.datasets.el_centro()).force.shape
    (4, 1560)
    """
    both = _Combined(system, response)
    require_record(record)
    omega, zeta, of_displacement, of_velocity = both.complex_modes()
    u, v = kernel.histories(np.atleast_2d(record.acceleration), record.dt, omega, zeta)
    values = of_displacement @ u + of_velocity @ v
    parts = both.rows.split(values if record.acceleration.ndim == 2 else values[0], axis=-2)
    return SecondaryHistory(*parts, time=record.time)  # type: ignore[misc]
