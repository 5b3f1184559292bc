"""What a format's reader hands back, and the header phrases that all formats share."""

import re
from dataclasses import dataclass

from rvlib._checks import Array
from rvlib.ground.units import ACCELERATION_UNIT, unit_scale

# A lone "g" could be anything, so a unit counts only where the wording marks it as one.
_MARKED_UNIT = re.compile(
    rf"[(\[]\s*({ACCELERATION_UNIT})\s*[)\]]"
    rf"|(?:\bunits?\b\s*(?:of|are|is|in)?\s*[:=,;]?|\bacc[a-z]*\.?(?:\s+in\s|[\s_,]))\s*"
    rf"({ACCELERATION_UNIT})(?![\w/*^]|\s*[/*x×]\s*[\d.])"
    rf"|^\s*({ACCELERATION_UNIT})\s*$",
    re.I | re.M,
)
_OTHER_QUANTITIES = {
    "velocity": r"(?<![a-z])vel(?:oc[a-z]*)?(?![a-z])|[(\[]\s*[cm]?m/s(?:ec)?\s*[)\]]",
    "displacement": r"(?<![a-z])dis(?:p|pl[a-z]*)?(?![a-z])|[(\[]\s*[cm]?m\s*[)\]]",
    "response spectrum": r"(?<![a-z])(?:period|psa|spectrum)(?![a-z])",
}


@dataclass(frozen=True)
class Series:
    """The numbers of one component, with whatever the file states about them."""

    values: Array
    dt: float | None
    units: str | None
    title: str = ""


def stated_units(text: str) -> str | None:
    """Return the unit of acceleration that the text states, if it states exactly one."""
    found = ["".join(groups) for groups in _MARKED_UNIT.findall(text)]
    return found[0] if len({unit_scale(unit) for unit in found}) == 1 else None


def refuse_other_quantities(label: str) -> None:
    """Refuse a series whose label says that it is not an acceleration history."""
    for quantity, pattern in _OTHER_QUANTITIES.items():
        if re.search(pattern, label, re.I):
            raise ValueError(
                f"{label.strip()[:80]!r} marks the data as {quantity}, not ground acceleration"
            )
