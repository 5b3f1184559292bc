"""What a format's reader hands back, and the header phrases that all formats share."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from rvlib._checks import Array
from rvlib.ground.units import ACCELERATION_UNIT, unit_scale

_HEADER_LINES, _HEADER_WIDTH = 200, 1000
# A lone "g" could be anything, so a unit counts only where the wording marks it as one.
_MARKED_UNIT = re.compile(
    rf"[(\[]\s*(?:in )?({ACCELERATION_UNIT})\s*[)\]]"
    rf"|(?:\bunits?\b\s*(?:of|are|is|in)?\s*[:=,;]?|\b(?:acc[a-z]*|p?sa)\.?(?:\s+in\s|[\s_,]))\s*"
    rf"({ACCELERATION_UNIT})(?![\w/*^]|\s*[/*x×]\s*[\d.])"
    rf"|^(?:\s*|(?:a|acc[a-z]*) ?/ ?|[a-z]\w{{0,19}}[ _](?!m?g$))({ACCELERATION_UNIT})\s*$",
    re.I | re.M,
)
# "SDS = 0.3 (g)", "Depth (m): 10" and "(g) x 1e-3" do not give the unit of the series.
_QUOTED_VALUE = re.compile(
    r"\b(?:pg[avd]|peak|max(?:imum)?)\b[^\n,;]*|[(\[][^()\[\]\n]*[)\]][ \t:=,;*x×/]*[+-]?\.?\d"
    r"|= ?[\d.]+ ?[(\[][^()\[\]\n]*[)\]]",
    re.I,
)
_LENGTH_UNIT = r"(?:[(\[]|\bunits?\b(?: of|[:=,;]))\s*(?:[cm]?m|in|ft)"
_UNIT_END = r"(?=\s*(?:[)\],;]|\.?$|\.\s))"
_OTHER_QUANTITIES = {
    "velocity": rf"(?<![a-z])vel(?:oc[a-z]*)?(?![a-z])|{_LENGTH_UNIT}/s(?:ec)?{_UNIT_END}"
    r"|^[a-z]+[ _](?:[cm]?m|in|ft)/s$|[(\[][cm]?m s\^?-1[)\]]",
    "displacement": rf"(?<![a-z])dis(?:p|pl[a-z]*)?(?![a-z])|{_LENGTH_UNIT}{_UNIT_END}"
    r"|^[a-z]+_[cm]?m$",
    "a spectrum": r"(?<![a-z])(?:(?<!sampling )(?<!return )period|psa"
    r"|spectrum(?![- ](?:compat|match)))(?![a-z])"
    r"|^sa\b|[(\[]hz[)\]]",
}


@dataclass(frozen=True)
class Series:
    """The numbers of one component, with whatever the file states about them."""

    values: Array
    dt: float | None
    units: str | None
    title: str | None = None
    time: Array | None = None  # in s, only if the steps are uneven
    doubt: str = ""  # what the reader should be warned of


def brief(lines: list[str]) -> str:
    """Join a header's lines, squeezed and cut so that no pattern can take long on them."""
    kept = (
        lines if len(lines) <= 2 * _HEADER_LINES else lines[:_HEADER_LINES] + lines[-_HEADER_LINES:]
    )
    squeezed = (" ".join(line.split())[:_HEADER_WIDTH] for line in kept)
    return "\n".join(line for line in squeezed if line)


def stated_units(text: str) -> str | None:
    """Return the unit of acceleration that the text states, if it states exactly one."""
    found = ["".join(groups) for groups in _MARKED_UNIT.findall(_QUOTED_VALUE.sub(" ", text))]
    return found[0] if len({unit_scale(unit) for unit in found}) == 1 else None


def other_quantity(
    text: str, among: Collection[str] = tuple(_OTHER_QUANTITIES)
) -> tuple[str, str] | None:
    """Return a quantity other than acceleration that the text names, and the line that does."""
    for line in text.splitlines():
        for quantity in among:
            if re.search(_OTHER_QUANTITIES[quantity], _QUOTED_VALUE.sub(" ", line), re.I):
                return quantity, line.strip()
    return None


def refuse_other_quantities(label: str) -> None:
    """Refuse a series whose label says that it is not an acceleration history."""
    if found := other_quantity(label):
        quantity, line = found
        raise ValueError(f"{line[:80]!r} marks the data as {quantity}, not ground acceleration")
