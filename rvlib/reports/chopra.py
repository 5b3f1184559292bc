"""Worked examples under El Centro from A. K. Chopra, *Dynamics of Structures*, in SI units.

The numbers are second-hand: they come from OpenSees' verification scripts and from scans of single
pages, the frame's from Table 13.8.5 of the fourth edition.
"""

from types import MappingProxyType

from rvlib.ground.units import G
from rvlib.linear.structure import Structure, shear_building

__all__ = ["FRAME_PEAKS", "OSCILLATOR_PEAKS", "five_story_frame"]

_INCH = 0.0254
_KIP = 4448.2216152605

OSCILLATOR_PEAKS = MappingProxyType(
    {
        (0.5, 0.02): 2.67 * _INCH,
        (1.0, 0.02): 5.97 * _INCH,
        (2.0, 0.02): 7.47 * _INCH,
        (2.0, 0.0): 9.91 * _INCH,
        (2.0, 0.05): 5.37 * _INCH,
    }
)
"""Published peak displacement (m), by period (s) and damping."""

FRAME_PEAKS = MappingProxyType(
    {
        "absolute_sum": (98.407 * _KIP, 56.608 * _KIP, 7.971 * _INCH),
        "srss": (66.066 * _KIP, 30.074 * _KIP, 6.800 * _INCH),
        "cqc": (66.507 * _KIP, 29.338 * _KIP, 6.793 * _INCH),
        "history": (73.278 * _KIP, 35.217 * _KIP, 6.847 * _INCH),
    }
)
"""Published base shear (N), top-story shear (N) and roof displacement (m), by method."""


def five_story_frame() -> Structure:
    """Return the frame with floors of 100 kips, stories of 31.54 kips/in, and 5% damping.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.reports.chopra.five_story_frame()
    <Structure: 5 degrees of freedom, periods 2 to 0.297 s>
    """
    return shear_building([100 * _KIP / G] * 5, 31.54 * _KIP / _INCH, damping=0.05)
