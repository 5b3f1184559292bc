"""Example systems and published numbers, one module for each source.

Published numbers are here to be compared with. No computation in rvlib returns them.
"""

from rvlib.reports import asfura, chopra, der_kiureghian, hwang, yim

__all__ = ["asfura", "chopra", "der_kiureghian", "hwang", "yim"]
