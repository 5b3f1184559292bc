"""The example of Der Kiureghian 1980: a five-story building that twists, and its earthquakes.

Our copy of the report has lost its figures and its table. Two things here are therefore our own
assumptions: 5% damping in every mode, and the shape of the envelope outside its strong phase.
"""

import numpy as np
from numpy.typing import ArrayLike

from rvlib import _checks
from rvlib._checks import Array
from rvlib.ground.envelopes import JenningsEnvelope
from rvlib.ground.psd import KanaiTajimi
from rvlib.ground.record import Record
from rvlib.ground.simulation import simulate_motions
from rvlib.ground.units import G
from rvlib.linear.structure import Structure, shear_building

__all__ = ["ENVELOPE", "PSD", "STRONG_DURATION", "building", "motions", "responses"]

_STORIES = 5
_FLOOR_MASS = 100_000.0  # kg
_GYRATION_RADIUS = 5.56  # m, of the floor's mass and of the story's stiffness alike
_STORY_STIFFNESS = 205_900e3  # N/m

PSD = KanaiTajimi(omega_g=5 * np.pi, zeta_g=0.6, g0=1.0)
"""The shape of the ground's density. Its level follows from the mean peak of the motions."""

ENVELOPE = JenningsEnvelope(strong_start=4.0, strong_end=15.0, decay=0.0992)
"""The factor on the amplitude of the motions."""

STRONG_DURATION = ENVELOPE.strong_end - ENVELOPE.strong_start
"""τ, in s."""


def building(eccentricity: float = 0.30, damping: ArrayLike = 0.05) -> Structure:
    """Return the building of Fig. 6, shaken along x.

    The degrees of freedom are the displacement (m) and the rotation (rad) at each floor's center of
    mass, from the bottom: u1, θ1, u2, θ2, and so on. A story's stiffness is k [[1, e], [e, r²]].

    Parameters
    ----------
    eccentricity
        e, the distance from the center of mass to the center of stiffness, in m.
    damping
        One ratio, or one for each of the ten modes.

    Examples
    --------
    >>> import rvlib as rv
    >>> (1 / rv.reports.der_kiureghian.building().modes.periods[:4]).round(2)
    array([2.  , 2.11, 5.84, 6.16])
    """
    e = _checks.single("eccentricity", _checks.finite("eccentricity", eccentricity))
    if abs(e) >= _GYRATION_RADIUS:
        raise ValueError(
            f"eccentricity must be under {_GYRATION_RADIUS} m, or the stories have no stiffness "
            f"against twisting; got {e:g}"
        )
    plane = shear_building([_FLOOR_MASS] * _STORIES, _STORY_STIFFNESS)
    return Structure(
        np.kron(plane.mass, np.diag([1, _GYRATION_RADIUS**2])),
        np.kron(plane.stiffness, [[1, e], [e, _GYRATION_RADIUS**2]]),
        damping,
        influence=np.tile([1, 0], _STORIES),
    )


def responses(structure: Structure) -> dict[str, Array]:
    """Return the rows that map the displacements of a `building` to its responses.

    Each entry has five rows, from the bottom: ``"displacement"`` (m), ``"rotation"`` (rad),
    ``"shear"`` (N), ``"torque"`` (N·m, about the centers of mass) and ``"pseudo-acceleration"``
    (m/s², a floor's elastic force over its mass).

    Examples
    --------
    >>> from rvlib.reports import der_kiureghian
    >>> der_kiureghian.responses(der_kiureghian.building())["rotation"][-1]
    array([0., 0., 0., 0., 0., 0., 0., 0., 0., 1.])
    """
    if not isinstance(structure, Structure) or list(structure.influence) != [1, 0] * _STORIES:
        raise ValueError("structure must come from rv.reports.der_kiureghian.building()")
    select = np.eye(2 * _STORIES)
    floors_above = np.triu(np.ones((_STORIES, _STORIES)))
    forces, moments = structure.stiffness[0::2], structure.stiffness[1::2]
    return {
        "displacement": select[0::2],
        "rotation": select[1::2],
        "shear": floors_above @ forces,
        "torque": floors_above @ moments,
        "pseudo-acceleration": forces / np.diag(structure.mass)[0::2, None],
    }


def motions(count: int = 20, seed: int = 0) -> Record:
    """Simulate the report's earthquakes (Fig. 7): 30 s at 0.01 s, with a mean peak of 0.5 g.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.reports.der_kiureghian.motions()
    <Record simulated: 20 motions of 3001 samples, dt 0.01 s, mean PGA 4.9 m/s²>
    """
    return simulate_motions(PSD, 30, 0.01, count, seed, ENVELOPE, baseline=True, mean_pga=0.5 * G)
