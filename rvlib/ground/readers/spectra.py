"""A table of spectral acceleration against period or frequency."""

import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.blocks import pick_channel
from rvlib.ground.readers.series import stated_units
from rvlib.ground.readers.table import Table, find_table

_FREQUENCY = re.compile(r"^f(?![a-z])|freq|hz|omega|ω|rad/s", re.I | re.M)
_PERIOD = re.compile(r"^t[n1]?(?![a-z])|p[eé]r[ií]od", re.I | re.M)
_OTHER_ORDINATE = re.compile(
    r"(?<![a-z])(?:p?s[dv]|vel[a-z]*|disp[a-z]*)(?![a-z])"
    r"|[(\[] ?(?:[cm]?m|in|ft)(?:/s(?:ec)?)? ?[)\]]",
    re.I,
)
_NUMBER = r"(?<![\d.,])(\d{1,2}(?:[.,]\d{1,6})?)"
_DAMPING = re.compile(
    rf"{_NUMBER} ?%[- ]?(?:of critical )?damp"
    rf"|(?:damping(?: ratio)?|zeta|ζ|ξ)[ =:]{{1,3}}{_NUMBER}( ?%)?",
    re.I,
)


def read(
    lines: list[str], damping: float, component: int | None
) -> tuple[Array, Array, str | None]:
    """Return rising periods, the ordinates, and the units that the file states."""
    table = find_table(lines)
    if table.width < 2:
        raise ValueError("a spectrum needs two columns, period and acceleration, but this has one")
    table.refuse_a_short_row()
    axes = [
        k for k, name in enumerate(table.labels) if _PERIOD.search(name) or _FREQUENCY.search(name)
    ]
    periods = _periods(table, axis := axes[0] if axes else 0)
    others = [k for k in range(table.width) if k not in (axis, *axes)]
    if not others:
        raise ValueError("the file has periods, but no column of acceleration")
    names = [" ".join(table.labels[k].split()) or "no label" for k in others]
    column = others[pick_channel(names, component, "columns of values")]
    values, label, header = table.values[:, column], table.labels[column], table.header_text
    if _OTHER_ORDINATE.search(label):
        raise ValueError(f"{label[:80]!r} marks the column as something other than acceleration")
    _require_damping(damping, label, header if len(others) == 1 else "")
    if (negative := (values < 0) | (periods < 0)).any():
        raise ValueError(
            f"line {table.line_numbers[negative.argmax()]} has a negative value, which no spectrum "
            "has; for an accelerogram, use read_record"
        )
    steps = np.diff(periods) * np.sign(periods[-1] - periods[0])
    if (odd := (steps < 0) | ((steps == 0) & (np.diff(values) != 0))).any():
        raise ValueError(
            f"line {table.line_numbers[odd.argmax() + 1]} repeats a period, or is out of order"
        )
    periods, first = np.unique(periods, return_index=True)
    own_label = any(map(stated_units, table.labels)) or label.endswith((")", "]"))
    units = "g" if re.search(r"[ _/]g$", label) else stated_units(label if own_label else header)
    return periods, values[first], units


def _periods(table: Table, axis: int) -> Array:
    values, label = table.values[:, axis], table.labels[axis]
    if re.match(r"time\b(?! period)", label, re.I):
        raise ValueError(f"{label[:80]!r} marks the file as a history; use read_record")
    unit = "".join(re.findall(r"[(\[]([^)\]]{0,20})", label)[:1]).strip().lower()
    if not _FREQUENCY.search(label):
        if not label and _FREQUENCY.search(table.header_text.rpartition("\n")[2]):
            raise ValueError("the header speaks of frequency; label the first column 'f (Hz)'")
        if not re.fullmatch(r"|s|secs?|seconds?|ms|t", unit):
            raise ValueError(f"the periods are in {unit!r}; label them 'T (s)' or 'f (Hz)'")
        return values / 1000 if unit == "ms" else values
    if not re.search(r"hz|rad/s", label, re.I):
        raise ValueError(f"{label[:80]!r} gives no unit; label the column (Hz) or (rad/s)")
    if values.min() <= 0:
        raise ValueError(f"line {table.line_numbers[values.argmin()]} has a frequency of 0 or less")
    return (1 if "hz" in label.lower() else 2 * np.pi) / values


def _require_damping(damping: float, label: str, header: str) -> None:
    stated = {
        float((before or after).replace(",", ".")) / (100 if before or percent else 1)
        for before, after, percent in _DAMPING.findall(f"{header}\n{label}")
    }
    # In a column's own label, a lone percentage can only be its damping.
    stated |= {
        float(n.replace(",", ".")) / 100 for n in re.findall(rf"{_NUMBER} ?%(?! ?g| in)", label)
    }
    ratios = {ratio / 100 if ratio >= 1 else ratio for ratio in stated}
    if ratios and not any(np.isclose(ratio, damping) for ratio in ratios):
        raise ValueError(f"damping={damping:g} contradicts the file; give damping={min(ratios):g}")
