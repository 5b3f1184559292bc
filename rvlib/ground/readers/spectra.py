"""A table of spectral acceleration against period or frequency."""

import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.blocks import pick_channel
from rvlib.ground.readers.header import per_second, stated_dampings, stated_scale
from rvlib.ground.readers.series import other_quantity, stated_units
from rvlib.ground.readers.table import Table, find_table

_FREQUENCY = re.compile(r"^f(?![a-z])|fre[qc]|hz|omega|ω|rad/s", re.I | re.M)
_PERIOD = re.compile(r"^t[n1]?(?![a-z])|(?<!return[ _])p[eé]r[ií]od", re.I | re.M)
_ACCELERATION = re.compile(r"(?<![a-z])(?:acc|p?sa(?![a-z]))", re.I)
_LOGARITHM = re.compile(r"(?<![a-z])(?:log|ln)(?![a-z])", re.I)
_OTHER_ORDINATE = re.compile(
    r"(?<![a-z])(?:p?s[dv]|vel[a-z]*|disp[a-z]*|fourier|sigma)(?![a-z])"
    r"|[(\[] ?(?:[cm]?m|in|ft)(?:/s(?:ec)?)? ?[)\]]",
    re.I,
)
_DAMPING_COLUMN = re.compile(r"(?:func)?damp(?:ing)?(?:[ _]ratio)?(?: ?\(%\))?", re.I)
_PGA_ROW = re.compile(r'\s*"?(?:pga|peak ground acceleration)"?(?=[\s,;]+"?[\d.][^a-df-z]*$)', re.I)


def read(
    lines: list[str], damping: float, component: int | None
) -> tuple[Array, Array, str | None, str]:
    """Return rising periods, the ordinates, the units that the file states, and any doubt."""
    table = find_table(_with_pga_as_a_period(lines))
    if len(table.values) == 2 and table.width > 3 and table.can_turn:
        table = table.turned()
    if table.width < 2:
        raise ValueError("a spectrum needs two columns, period and acceleration, but this has one")
    table.refuse_a_short_row()
    axis, others = _axis_and_ordinates(table)
    column = _pick(table, others, component)
    values, label, header = table.values[:, column], table.labels[column], table.header_text
    periods = _periods(table, axis, label)
    _require_acceleration(label, header)
    _require_damping(damping, table, label)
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
    own_label = any(map(stated_units, table.labels)) or re.search(r"(?<!\(T)[)\]]$", label)
    in_g = re.fullmatch(r"[^/*×]*(?<! x)[ _/]g", label)
    units = "g" if in_g else stated_units(label if own_label else header)
    scale = stated_scale(header)
    doubt = f"the header's {scale!r} was not applied" if scale else table.doubt
    return periods, values[first], units, doubt


def _with_pga_as_a_period(lines: list[str]) -> list[str]:
    """Hazard tools write PGA for the first period, in the row below the labels."""
    for at, line in enumerate(lines[1:200], start=1):
        below = "".join(lines[at + 1 : at + 2])
        if _PGA_ROW.match(line[:1000]) and re.match(r'[\s"]*[\d.]', below):
            labeled = _PERIOD.search(lines[at - 1][:1000])
            return [*lines[:at], _PGA_ROW.sub("0", line, 1), *lines[at + 1 :]] if labeled else lines
    return lines


def _axis_and_ordinates(table: Table) -> tuple[int, list[int]]:
    """Set aside the columns of periods, frequencies, row numbers, dampings and return periods."""
    labels = table.labels
    plain = [k for k, label in enumerate(labels) if not stated_units(label)]
    named = [k for k in plain if _PERIOD.search(labels[k]) or _FREQUENCY.search(labels[k])]
    # A component may be called T or F, but will seldom be in order.
    axes = [k for k in named if k == named[0] or _is_sorted(table.values[:, k])]
    numbered = table.counts_rows and 0 in plain and 0 not in axes
    if numbered and not axes and table.width == 2 and labels[1] and not labels[0]:
        raise ValueError("the first column numbers the rows; if it holds periods, label it 'T (s)'")
    if not axes:
        numbered &= table.width > 2 and bool((np.diff(table.values[:, 1]) > 0).all())
        axes = [int(numbered)]
    skipped = {*axes, *([0] if numbered else [])} | {
        k
        for k in plain
        if not np.ptp(table.values[:, k])
        and (_DAMPING_COLUMN.fullmatch(labels[k]) or "return" in labels[k].lower())
    }
    if not (others := [k for k in range(table.width) if k not in skipped]):
        raise ValueError("the file has periods, but no column of acceleration")
    return axes[0], others


def _is_sorted(values: Array) -> bool:
    return bool((np.diff(values) > 0).all() or (np.diff(values) < 0).all())


def _pick(table: Table, columns: list[int], component: int | None) -> int:
    possible = [k for k in columns if not _is_other_ordinate(table.labels[k])]
    if component is None and len(possible) == 1:
        return possible[0]
    names = [" ".join(table.labels[k].split()) or "no label" for k in columns]
    return columns[pick_channel(names, component, "columns of values")]


def _is_other_ordinate(label: str) -> bool:
    """Eurocode 8 calls its design acceleration Sd, so the units have the last word."""
    return bool(
        _LOGARITHM.search(label) or (_OTHER_ORDINATE.search(label) and not stated_units(label))
    )


def _require_acceleration(label: str, header: str) -> None:
    if _is_other_ordinate(label):
        raise ValueError(f"{label[:80]!r} marks the column as something other than acceleration")
    if stated_units(header) or stated_units(label) or _ACCELERATION.search(header):
        return
    if found := other_quantity(header, ("velocity", "displacement")):
        raise ValueError(f"{found[1][:80]!r} marks the data as {found[0]}, not acceleration")


def _periods(table: Table, axis: int, ordinate: str) -> Array:
    values, label, header = table.values[:, axis], table.labels[axis], table.header_text
    spectral = re.search(r"(?<![a-z])(?:p?sa(?![a-z])|spectr)", ordinate, re.I)
    if re.match(r"time\b(?! period)", label, re.I) and not spectral:
        raise ValueError(f"{label[:80]!r} marks the file as a history; use read_record")
    if _LOGARITHM.search(label):
        raise ValueError(f"{label[:80]!r} marks the column as logarithms; give the periods in s")
    unit = "".join(re.findall(r"[(\[]([^)\]]{0,20})", label)[:1]).strip().lower()
    if not _FREQUENCY.search(label):
        said = header.rpartition("\n")[2] if _PERIOD.search(header) else header
        if not label and _FREQUENCY.search(said):
            raise ValueError(
                "the header speaks of frequency; label the first column 'f (Hz)' or 'T (s)'"
            )
        if unit not in ("", "t") and ("/" in unit or not per_second(unit)):
            raise ValueError(f"the periods are in {unit!r}; label them 'T (s)' or 'f (Hz)'")
        return values / next(iter(per_second(unit) or per_second(label)), 1.0)
    if not re.search(r"hz|cps|rad/s", label, re.I):
        raise ValueError(f"{label[:80]!r} gives no unit; label the column (Hz) or (rad/s)")
    if values.min() <= 0:
        raise ValueError(f"line {table.line_numbers[values.argmin()]} has a frequency of 0 or less")
    return (2 * np.pi if "rad/s" in label.lower() else 1) / values


def _require_damping(damping: float, table: Table, label: str) -> None:
    ratios = stated_dampings(label, is_label=True)
    if not any(stated_dampings(name, is_label=True) for name in table.labels):
        columns = (k for k, name in enumerate(table.labels) if _DAMPING_COLUMN.fullmatch(name))
        cells = [f"damping = {table.values[0, k]:g}" for k in columns]
        ratios = stated_dampings("\n".join([table.header_text, *cells]))
    if ratios and not any(np.isclose(ratio, damping) for ratio in ratios):
        raise ValueError(f"damping={damping:g} contradicts the file; give damping={min(ratios):g}")
