"""Single pulses of ground acceleration."""

import numpy as np

from rvlib import _checks
from rvlib.ground.record import Record

_INTERVALS = 200
_HALF_CYCLES = {"rectangular": 0, "half-sine": 1, "sine": 2}


def pulse(shape: str, amplitude: float, duration: float) -> Record:
    """Return a pulse as a record that ends where the pulse does, so that its end is sharp.

    The first two shapes are those of Eqs. 13 and 14.

    Parameters
    ----------
    shape
        ``"rectangular"``, ``"half-sine"``, or ``"sine"`` for a full cycle.
    amplitude
        The peak acceleration, in m/s². A positive one tips a block toward -x.
    duration
        t1, the length of the whole pulse, in s.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.rocking.pulse("half-sine", amplitude=3.0, duration=0.5)
    <Record half-sine pulse: 201 samples, dt 0.0025 s, PGA 3 m/s²>
    """
    _checks.one_of("shape", shape, _HALF_CYCLES)
    phase = np.linspace(0, _HALF_CYCLES[shape] * np.pi, _INTERVALS + 1)
    form = np.ones_like(phase) if shape == "rectangular" else np.sin(phase)
    dt = _checks.positive_number("duration", duration) / _INTERVALS
    return Record(_checks.number("amplitude", amplitude) * form, dt, f"{shape} pulse")
