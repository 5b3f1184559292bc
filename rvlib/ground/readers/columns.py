"""Plain text: one column, time beside components, or one series wrapped over lines."""

import math
import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.blocks import pick_channel
from rvlib.ground.readers.notes import take_notes
from rvlib.ground.readers.series import (
    Series,
    other_quantity,
    refuse_other_quantities,
    stated_units,
)
from rvlib.ground.readers.table import Table, find_table
from rvlib.ground.readers.text import UNSIGNED, Dialect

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
_COUNT = re.compile(r"\bNPTS\s*[=:]\s*(\d{1,18})", re.I)
_SCALE_FACTOR = re.compile(rf"\b(?:scale|scaling) factor[ =:]{{1,3}}({UNSIGNED})", re.I)


def read(lines: list[str], component: int | None, wrapped: bool, resample: bool) -> Series:
    lines, notes = take_notes(lines)
    table = find_table(lines)
    width, header = table.width, table.header_text
    clock = None if wrapped else _time_column(table)
    dt, time = _stated_step(header), None

    if wrapped or width == 1 or (clock is None and component is None and _reads_across(table)):
        values = _one_series(table, component)
        label = table.labels[0] if width == 1 else ""
    else:
        other = "; give wrapped=True if it is one series read across" if clock is None else ""
        table.refuse_a_short_row(other)
        whole = notes.is_ensemble and component is None and not resample
        column = _pick_column(table, clock, 0 if whole else component)
        values = table.values[:, column:].T if whole else _column(table, column)
        label = table.labels[column]
        if clock is not None and resample:
            time = _rising_times(table, clock)
        elif clock is not None:
            # A stated step has more digits than a column of rounded times.
            step = _even_step(table, clock)
            dt = dt if step is None or (dt and math.isclose(dt, step, rel_tol=1e-4)) else step
    if resample and time is None:
        raise ValueError("resample=True is for a file with a time column; use Record.resampled")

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
    units = stated_units(label if labeled or mixed else header)
    return Series(values, dt, units, notes.title, time, _doubt(header, values))


def _doubt(header: str, values: Array) -> str:
    """Say what could be a misreading, where the file gives no way to be sure."""
    factor = _SCALE_FACTOR.search(header)
    if factor and Dialect().number(factor[1]) != 1:
        return f"the header's {factor[0]!r} was not applied; if it should be, use Record.scaled"
    if header or values.size < 100 or values.min() <= 0:
        return ""
    slopes = np.sign(np.diff(values))
    if slopes[-1] <= 0 and np.count_nonzero(np.diff(slopes[slopes != 0])) == 1:
        return (
            "the values are positive and have one hump; if they are a spectrum, use read_spectrum"
        )
    return ""


def _column(table: Table, column: int) -> Array:
    values = table.values[:, column]
    return values[:-1] if np.isnan(values[-1]) else values


def _reads_across(table: Table) -> bool:
    """Tell one series wrapped over lines from a table of components that was cut short."""
    full = table.values[:-1]
    if not table.is_ragged or any(map(stated_units, table.labels[1:])):
        return False
    # Neighbors in time are alike. A few rows are too few to judge by.
    return len(full) < 10 or bool(
        np.abs(np.diff(full, axis=0)).mean() >= np.abs(np.diff(full, axis=1)).mean() / 2
    )


def _one_series(table: Table, component: int | None) -> Array:
    pick_channel([""], component)
    values = table.values[~np.isnan(table.values)]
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
    clocks = {clock, *_named_clocks(table)}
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
    if not (step > 0 and drift.max() <= allowed and np.abs(steps - step).max() <= allowed):
        odd = np.abs(steps - np.median(steps)).argmax()
        raise ValueError(
            f"time steps are uneven: line {table.line_numbers[odd + 1]} comes {steps[odd]:g} "
            f"after the row before, and the usual step is {np.median(steps):g}; to interpolate, "
            "give resample=True and dt="
        )
    # The shortest decimal that fits the column: 0.02, not 0.019999998.
    candidates = (float(f"{step:.{digits}g}") for digits in range(1, 18))
    step = next(short for short in candidates if abs(short - step) * steps.size <= drift.max())
    return _clock_in_seconds(table, clock, step)


def _rising_times(table: Table, clock: int) -> Array:
    time = _column(table, clock)
    if (stalled := np.diff(time) <= 0).any():
        line = table.line_numbers[stalled.argmax() + 1]
        raise ValueError(f"time does not go forward at line {line}, so it cannot be resampled")
    usual = float(np.median(np.diff(time))) if time.size > 1 else 1.0
    if (seconds := _clock_in_seconds(table, clock, usual)) is None:
        raise ValueError("the time column's unit is not known; label it 'time (s)'")
    return time * (seconds / usual)


def _clock_in_seconds(table: Table, clock: int, step: float) -> float | None:
    label = table.labels[clock]
    refuse_other_quantities(label)
    has_unit = bool(re.search(r"[(\[]", label))
    if not has_unit and len(_named_clocks(table)) < 2:
        # A header may give the clock's unit without lining up with the columns.
        label = " ".join([label, *_TIME_PHRASE.findall(table.header_text)])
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
