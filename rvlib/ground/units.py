"""Units of acceleration."""

import re

G = 9.80665
"""Standard gravity, in m/s²."""

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_SCALES = {"g": G, "%g": G / 100, "mg": G / 1000, "gal": 0.01} | {
    f"{length}/s2": scale for length, scale in _LENGTHS.items()
}
UNIT_NAMES = ", ".join(map(repr, _SCALES))

_SQUARED = r"(?:\s*(?:\^|\*\*)?\s*[2²]|\s*/\s*s(?:ec)?)"
ACCELERATION_UNIT = rf"(?:(?:mm|cm|m|in|ft)\s*/\s*s(?:ec)?{_SQUARED}|gals?|%\s?g|mg|g)"
"""A pattern for every spelling that `unit_scale` understands."""


def unit_scale(units: str) -> float:
    """Return the size of a unit of acceleration in m/s², however it is spelled."""
    if not (isinstance(units, str) and re.fullmatch(ACCELERATION_UNIT, units.strip(), re.I)):
        raise ValueError(f"units must be one of {UNIT_NAMES}; got {units!r}")
    length, per_time, _ = "".join(units.lower().split()).partition("/")
    return _SCALES[f"{length}/s2" if per_time else length.removesuffix("s")]
