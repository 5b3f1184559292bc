"""Linear structures with classical modes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg

from rvlib import _checks
from rvlib._checks import Array

_ROUNDING = 1e-12  # as a share of the largest value
_SAME_FREQUENCY = 1e-10  # relative gap in ω²


@dataclass(frozen=True, eq=False)
class Modes:
    """The natural modes of a structure, from the lowest frequency up.

    Attributes
    ----------
    omega
        Natural frequencies, in rad/s.
    shapes
        One mode per column, scaled to unit modal mass and signed so that its participation is not
        negative. Of modes that share a frequency, the first takes all the participation.
    participation
        Γ = φᵀ M ι for each mode, in √kg, where ι is the influence vector.
    """

    omega: Array
    shapes: Array
    participation: Array

    @property
    def periods(self) -> Array:
        """Natural periods, in s."""
        return 2 * np.pi / self.omega

    @property
    def effective_mass(self) -> Array:
        """Each mode's share of the mass that the ground moves, in kg."""
        return self.participation**2


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Structure:
    """A linear structure on moving ground: M u'' + C u' + K u = -M ι a(t).

    Parameters
    ----------
    mass, stiffness
        Symmetric, positive definite matrices, in kg and N/m (kg·m² and N·m for rotations).
    damping
        One damping ratio, or one per mode from the lowest up.
    influence
        ι: how far each degree of freedom moves when the ground moves by one and nothing deforms.
        The default, all ones, suits only a structure whose every freedom lies along the shaking.

    Attributes
    ----------
    modes
        The natural `Modes`.

    Examples
    --------
    >>> import rvlib as rv
    >>> frame = rv.Structure(mass=[[2, 0], [0, 1]], stiffness=[[6, -2], [-2, 2]])
    >>> frame.modes.omega
    array([1., 2.])
    """

    mass: Array
    stiffness: Array
    damping: Array
    influence: Array
    modes: Modes

    def __init__(
        self,
        mass: ArrayLike,
        stiffness: ArrayLike,
        damping: ArrayLike = 0.05,
        influence: ArrayLike | None = None,
    ) -> None:
        m = _definite_matrix("mass", mass, "every degree of freedom needs mass")
        k = _definite_matrix("stiffness", stiffness, "the structure is unstable or not tied down")
        if m.shape != k.shape:
            raise ValueError(f"mass has shape {m.shape}, but stiffness has shape {k.shape}")
        size = len(m)
        iota = np.ones(size) if influence is None else _checks.finite("influence", influence)
        if iota.shape != (size,):
            raise ValueError(
                f"influence has shape {iota.shape}; give one value for each of the {size} "
                "degrees of freedom"
            )
        ratios = _checks.damping_per_mode(damping, size)
        for name, array in {
            "mass": m,
            "stiffness": k,
            "damping": ratios,
            "influence": iota,
        }.items():
            object.__setattr__(self, name, _checks.read_only(array))
        object.__setattr__(self, "modes", _solve_modes(m, k, iota))

    @property
    def drift_map(self) -> Array:
        """Rows that turn floor displacements into story drifts, for a shear building."""
        self._story_stiffnesses()
        return _differences(len(self.mass))

    @property
    def shear_map(self) -> Array:
        """Rows that turn floor displacements into story shears (N), for a shear building."""
        return self._story_stiffnesses()[:, None] * _differences(len(self.mass))

    @property
    def damping_matrix(self) -> Array:
        """C, in N·s/m: the matrix that gives each mode its damping ratio."""
        momenta = self.mass @ self.modes.shapes
        return momenta * (2 * self.damping * self.modes.omega) @ momenta.T

    def with_rayleigh_damping(
        self, damping: float = 0.05, modes: tuple[int, int] = (0, 1)
    ) -> "Structure":
        """Return the structure with C = αM + βK, and this ratio in two modes, counted from 0.

        Examples
        --------
        >>> import rvlib as rv
        >>> rv.shear_building([2e5] * 3, 2e8).with_rayleigh_damping(0.05).damping.round(3)
        array([0.05 , 0.05 , 0.062])
        """
        ratio, omega = _checks.single("damping", _checks.damping_ratio(damping)), self.modes.omega
        chosen = _checks.counts("modes", modes).astype(int)
        if chosen.shape != (2,) or chosen.max() >= omega.size:
            raise ValueError(f"modes must be two numbers from 0 to {omega.size - 1}; got {modes}")
        first, second = omega[chosen]
        ratios = ratio * (first * second / omega + omega) / (first + second)
        if ratios.max() >= 1:
            raise ValueError(
                f"modes={modes} would overdamp mode {ratios.argmax()}, with a ratio of "
                f"{ratios.max():.3g}; choose two modes that are farther apart"
            )
        return Structure(self.mass, self.stiffness, ratios, self.influence)

    def effective_participation(self, response: ArrayLike | None = None) -> Array:
        """Return Ψ, such that a response is Σ Ψi Si(t) (Der Kiureghian 1980, Eq. 1).

        Si is the displacement of an oscillator with mode i's period and damping. ``response`` is
        one row, or several, that map displacements to quantities; the default is the displacements
        themselves. The modes are on the last axis. Ψ is in the quantity's unit per m.

        Examples
        --------
        >>> import rvlib as rv
        >>> rv.shear_building([2e5] * 3, 2e8).effective_participation([0, 0, 1]).round(2)
        array([ 1.22, -0.28,  0.06])
        """
        psi = self.modes.shapes * self.modes.participation
        if response is None:
            return psi
        rows = _checks.finite("response", response)
        if rows.shape[-1:] != (len(psi),):
            raise ValueError(
                f"response has shape {rows.shape}, but each row needs one entry for each of the "
                f"{len(psi)} degrees of freedom"
            )
        return rows @ psi

    def _story_stiffnesses(self) -> Array:
        springs = np.concatenate([self.stiffness[:1].sum(axis=1), -np.diag(self.stiffness, 1)])
        misfit = np.abs(_chain(springs) - self.stiffness).max()
        if misfit > 1e-9 * springs.max() or (self.influence != 1).any():
            raise ValueError(
                "this structure is not a shear building with floors numbered from the bottom, so "
                "its stories are unknown; write the response rows yourself"
            )
        return springs

    def __repr__(self) -> str:
        periods = self.modes.periods
        return (
            f"<Structure: {periods.size} degrees of freedom, "
            f"periods {periods[0]:.3g} to {periods[-1]:.3g} s>"
        )


def shear_building(
    masses: ArrayLike, stiffnesses: ArrayLike, damping: ArrayLike = 0.05
) -> Structure:
    """Return a building of rigid floors joined by story springs, counted from the bottom.

    Parameters
    ----------
    masses
        Floor masses, in kg.
    stiffnesses
        Story stiffnesses, in N/m. Either argument can be one number, for all floors.
    damping
        One damping ratio, or one per mode.

    Examples
    --------
    >>> import rvlib as rv
    >>> building = rv.shear_building(masses=[2e5] * 3, stiffnesses=2e8)
    >>> building.modes.periods.round(3)
    array([0.446, 0.159, 0.11 ])
    """
    floors = _checks.positive("masses", masses)
    springs = _checks.positive("stiffnesses", stiffnesses)
    if floors.ndim and springs.ndim and floors.size != springs.size:
        raise ValueError(
            f"masses has length {floors.size} and stiffnesses has length {springs.size}; "
            "give one of each per story"
        )
    floors, springs = np.broadcast_arrays(
        _checks.vector("masses", floors), _checks.vector("stiffnesses", springs)
    )
    return Structure(np.diag(floors), _chain(springs), damping)


def require_structure(building: object) -> None:
    _checks.instance("building", building, Structure, "make one with rv.shear_building")


def _differences(size: int) -> Array:
    return np.eye(size) - np.eye(size, k=-1)


def _chain(springs: Array) -> Array:
    drift = _differences(springs.size)
    return drift.T @ (springs[:, None] * drift)


def _definite_matrix(name: str, value: ArrayLike, meaning: str) -> Array:
    matrix = _checks.finite(name, value)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"{name} must be a square matrix, but has shape {matrix.shape}; "
            "for lists of floors and stories use rv.shear_building"
        )
    indefinite = ValueError(f"{name} is not positive definite (singular or indefinite): {meaning}")
    if (np.diag(matrix) <= 0).any():
        raise indefinite
    # A unit diagonal makes both tests blind to the units of each degree of freedom.
    scale = np.sqrt(np.diag(matrix))
    unit = matrix / np.outer(scale, scale)
    skew = np.abs(unit - unit.T)
    if skew.max() > 1e-8:
        i, j = np.unravel_index(skew.argmax(), skew.shape)
        raise ValueError(
            f"{name} is not symmetric: [{i}, {j}] is {matrix[i, j]:.10g}, "
            f"but [{j}, {i}] is {matrix[j, i]:.10g}"
        )
    if linalg.eigvalsh(unit)[0] < 1e-13:
        raise indefinite
    return (matrix + matrix.T) / 2


def _solve_modes(mass: Array, stiffness: Array, influence: Array) -> Modes:
    squares, shapes = linalg.eigh(stiffness, mass)
    if squares[0] < 1e-14 * squares[-1]:
        raise ValueError(
            "the frequencies span more than seven decades, so the lowest would be lost to "
            "rounding; condense out the nearly rigid or nearly massless degrees of freedom"
        )
    # Any mixture of modes that share a frequency is a mode too. Left to the solver, the mixture,
    # and with it the SRSS of a symmetric building, would be decided by rounding.
    starts = np.flatnonzero(np.diff(squares) > _SAME_FREQUENCY * squares[1:]) + 1
    load = mass @ influence
    for group in np.split(np.arange(squares.size), starts):
        if group.size > 1:
            turn, _ = linalg.qr((load @ shapes[:, group])[:, None])
            shapes[:, group] = shapes[:, group] @ turn
            squares[group] = squares[group].mean()
    # What symmetry makes zero must be zero, or a response that is only rounding gets statistics.
    shapes[_negligible(shapes * np.sqrt(np.diag(mass))[:, None])] = 0
    participation = load @ shapes
    participation[_negligible(participation)] = 0
    signs = np.where(participation < 0, -1.0, 1.0)
    arrays = np.sqrt(squares), shapes * signs, participation * signs
    return Modes(*map(_checks.read_only, arrays))


def _negligible(values: Array) -> NDArray[np.bool_]:
    return np.abs(values) < _ROUNDING * np.abs(values).max(axis=0)
