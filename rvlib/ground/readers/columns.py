"""Plain text: one column, time beside components, or one series wrapped over lines."""

import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.series import (
    Series,
    other_quantity,
    refuse_other_quantities,
    stated_units,
)
from rvlib.ground.readers.table import Table, find_table
from rvlib.ground.readers.text import UNSIGNED

_TIME_LABEL = re.compile(r"^(?:t|time)(?![a-z])(?!.*(?:history|series))", re.I | re.M)
_TIME_PHRASE = re.compile(r"\bt(?:ime)?(?: *[(\[][^)\]]*| in \w+)", re.I)
_TIME_UNITS = {
    r"s|secs?|seconds?": 1.0,
    r"ms|msecs?|millisec[a-z]*": 1e3,
    r"[uµμ]s|[uµμ]secs?|microsec[a-z]*": 1e6,
    r"mins?|minutes?": 1 / 60,
}  # how many make a second
# A word after the number is its unit, unless it starts the next "name = value".
_STEP = re.compile(
    rf"\b(?:dt|time step)\s*[=:]\s*((?>{UNSIGNED}))(?!\.\d|,\d| *[/*])"
    r"[ \t]*([(\[]?[^\W\d]++(?! *[=:]))?",
    re.I,
)
_COUNT = re.compile(r"\bNPTS\s*[=:]\s*(\d+)", re.I)
# Each of these has a block that would pass for plain columns, and be misread.
_OTHER_FORMATS = {
    "K-NET": r"^Scale Factor\s+\d+\(gal\)",
    "ESM": r"^SAMPLING_INTERVAL_S:",
    "COSMOS": r"\(Format v\d",
    "USGS SMC, CSMIP or USC": r"CORRECTED ACCELEROGRAM",
}


def read(lines: list[str], component: int | None, wrapped: bool) -> Series:
    opening = "\n".join(line for line in lines[:40] if not line.startswith("#"))
    for name, pattern in _OTHER_FORMATS.items():
        if re.search(pattern, opening, re.M):
            raise ValueError(
                f"the {name} format is not supported; save the acceleration as plain columns"
            )
    table = find_table(lines)
    width = len(table.rows[0])
    ragged = len(table.rows[-1]) < width
    header = "\n".join(table.header)
    clock = None if wrapped else _time_column(table)

    if wrapped or width == 1 or (clock is None and component is None and _reads_across(table)):
        values = _one_series(table, component)
        label = table.labels[0] if width == 1 else ""
        dt = _stated_step(header)
    elif ragged:
        other = "; give wrapped=True if it is one series read across" if clock is None else ""
        raise ValueError(
            f"line {table.line_numbers[-1]} is short of the {width} columns above it{other}"
        )
    else:
        column = _pick_column(table, clock, component)
        values = _column(table, column)
        label = table.labels[column]
        dt = (None if clock is None else _even_step(table, clock)) or _stated_step(header)

    if (count := _COUNT.search(header)) and int(count[1]) != values.size:
        raise ValueError(
            f"the header gives a count of NPTS = {count[1]}, but {values.size} values follow; "
            "the file is cut short or was edited"
        )
    refuse_other_quantities(label)
    # A header that speaks of acceleration may well mention velocity too.
    if not stated_units(label) and not re.search(r"(?<![a-z])acc", header, re.I):
        refuse_other_quantities(header)
    # Units elsewhere in the header may be those of another column.
    labeled = any(map(stated_units, table.labels)) or (width > 1 and label.endswith((")", "]")))
    mixed = width > 2 and not label and other_quantity(header)
    return Series(values, dt, stated_units(label if labeled or mixed else header))


def _column(table: Table, column: int) -> Array:
    return np.array([row[column] for row in table.rows if column < len(row)])


def _reads_across(table: Table) -> bool:
    """Tell one series wrapped over lines from a table of components that was cut short."""
    *full, last = table.rows
    if len(last) == len(table.labels) or any(map(stated_units, table.labels[1:])):
        return False
    # Neighbors in time are alike. A few rows are too few to judge by.
    return len(full) < 10 or bool(
        np.abs(np.diff(full, axis=0)).mean() >= np.abs(np.diff(full, axis=1)).mean() / 2
    )


def _one_series(table: Table, component: int | None) -> Array:
    if component:
        raise ValueError(f"component={component}, but the file holds only component 0")
    values = np.array([value for row in table.rows for value in row])
    # The count may be followed by the time step.
    if values[0] > 2 and values[0] in (values.size - 1, values.size - 2):
        raise ValueError(
            f"line {table.line_numbers[0]} starts with the count of the values after it; "
            "put # in front of each line that is not data"
        )
    if _TIME_LABEL.search(table.labels[0]) and _climbs(values):
        raise ValueError("the file holds times, but no column of acceleration")
    return values


def _time_column(table: Table) -> int | None:
    """Find the column that is named time, or else a first column that climbs like a clock."""
    if len(table.labels) == 1:
        return None
    if named := _named_clocks(table):
        return named[0]
    skip = len(table.labels) > 2 and _counts_rows(table) and _climbs(_column(table, 1))
    column = 1 if skip and not stated_units(table.labels[1]) else 0
    named_otherwise = stated_units(table.labels[column]) and all(map(stated_units, table.labels))
    return column if _climbs(_column(table, column)) and not named_otherwise else None


def _named_clocks(table: Table) -> list[int]:
    """A bare T may be the transverse component, so it has to climb as well."""
    return [
        column
        for column, label in enumerate(table.labels)
        if _TIME_LABEL.search(label)
        and ("time" in label.lower() or _climbs(_column(table, column)))
    ]


def _climbs(values: Array) -> bool:
    """A clock with a glitch or too few digits counts too, so that it is not read as shaking."""
    steps = np.diff(values)
    if not np.any(steps > 0):
        return False
    return bool(steps.min() >= 0 or np.count_nonzero(steps <= 0) <= (steps.size + 7) // 10)


def _counts_rows(table: Table) -> bool:
    first = _column(table, 0)
    return first[0] in (0, 1) and bool(np.all(np.diff(first) == 1))


def _pick_column(table: Table, clock: int | None, component: int | None) -> int:
    first = 1 if clock and _counts_rows(table) and not stated_units(table.labels[0]) else 0
    clocks = [clock, *_named_clocks(table)]
    columns = [column for column in range(first, len(table.labels)) if column not in clocks]
    if not columns:
        raise ValueError("the file holds times, but no column of acceleration")
    if component is None and len(columns) > 1:
        other = ", or wrapped=True if they are one series read across" if clock is None else ""
        raise ValueError(
            f"the file has {len(columns)} columns of values; "
            f"give component= from 0 to {len(columns) - 1}{other}"
        )
    if (component or 0) >= len(columns):
        raise ValueError(f"component={component}, but the file's last is {len(columns) - 1}")
    return columns[component or 0]


def _even_step(table: Table, clock: int) -> float | None:
    """Return the clock's step in seconds, or None if it may count samples or milliseconds."""
    time = _column(table, clock)
    if time.size < 2:
        raise ValueError("the file has one row, and a record needs at least two samples")
    steps = np.diff(time)
    step = (time[-1] - time[0]) / steps.size
    drift = np.abs(time - time[0] - step * np.arange(time.size))
    allowed = _rounding(time, step)
    if step <= 0 or drift.max() > allowed or np.abs(steps - step).max() > allowed:
        odd = np.abs(steps - np.median(steps)).argmax()
        raise ValueError(
            f"time steps are uneven: line {table.line_numbers[odd + 1]} comes {steps[odd]:g} "
            f"after the row before, and the usual step is {np.median(steps):g}"
        )
    # The shortest decimal that fits the column: 0.02, not 0.019999998.
    candidates = (float(f"{step:.{digits}g}") for digits in range(1, 18))
    step = next(short for short in candidates if abs(short - step) * steps.size <= drift.max())
    label = table.labels[clock]
    refuse_other_quantities(label)
    has_unit = bool(re.search(r"[(\[]", label))
    if not has_unit and len(_named_clocks(table)) < 2:
        # A header may give the clock's unit without lining up with the columns.
        label = " ".join([label, *_TIME_PHRASE.findall("\n".join(table.header))])
    return _in_seconds(step, label, has_unit)


def _in_seconds(step: float, text: str, has_unit: bool) -> float | None:
    """Convert by the unit in the text. With no unit, only a step below 1 is taken as seconds."""
    found = [
        per_second
        for names, per_second in _TIME_UNITS.items()
        if re.search(rf"(?<![^\W_])(?:{names})(?![^\W_])", text, re.I)
    ]
    if len(found) == 1:
        return step / found[0]
    return step if step < 1 and not (found or has_unit) else None


def _rounding(time: Array, step: float) -> float:
    """How far printing may have moved a time: its last digit, if that is small beside a step."""
    for digit in 10.0 ** -np.arange(8):
        if digit <= step / 3 and np.allclose(time / digit, np.round(time / digit), 0, 1e-4):
            return max(1.001 * digit, step / 100)
    return step / 100


def _stated_step(header: str) -> float | None:
    """Return the time step that the header states, if it states exactly one."""
    steps = {
        _in_seconds(float(number.lower().replace("d", "e")), unit, has_unit=bool(unit))
        for number, unit in _STEP.findall(header)
    }
    return steps.pop() if len(steps) == 1 else None
