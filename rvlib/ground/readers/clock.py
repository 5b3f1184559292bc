"""Find a table's column of times, and its step."""

import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.header import in_seconds, per_second
from rvlib.ground.readers.series import refuse_other_quantities, stated_units
from rvlib.ground.readers.table import Table

TIME_LABEL = re.compile(r"^(?:t|time)(?![a-z])(?!.*(?:history|series))", re.I | re.M)
_TIME_PHRASE = re.compile(r"\bt(?:ime)?(?: *[(\[][^)\]]*| in \w+)", re.I)
_FEWEST_TICKS = 10  # fewer values could rise evenly by chance
_FEWEST_ROUNDED = 50


def time_column(table: Table) -> int | None:
    """Find the column that is named time, or else one that climbs like a clock."""
    if table.width == 1:
        return None
    if named := _named_clocks(table):
        return max(named, key=lambda column: bool(per_second(table.labels[column])))
    skip = table.width > 2 and table.counts_rows and climbs(table.column(1))
    column = 1 if skip and not stated_units(table.labels[1]) else 0
    named_otherwise = stated_units(table.labels[column]) and all(map(stated_units, table.labels))
    # Of several, whole numbers are more likely to count rows.
    ticking = sorted(counters(table), key=lambda k: not (table.column(k) % 1).any())
    first = column if climbs(table.column(column)) and not named_otherwise else None
    return ticking[0] if ticking and (first is None or first in ticking) else first


def counters(table: Table) -> list[int]:
    """Return the columns of times and of row numbers, which are no components."""
    named = _named_clocks(table)
    return [
        k
        for k, label in enumerate(table.labels)
        if k in named or (ticks(table.column(k)) and not stated_units(label))
    ]


def climbs(values: Array) -> bool:
    """A clock with a glitch or too few digits counts too, so that it is not read as shaking."""
    steps = np.diff(values)
    if not np.any(steps > 0):
        return False
    return bool(steps.min() >= 0 or np.count_nonzero(steps <= 0) <= (steps.size + 7) // 10)


def ticks(values: Array) -> bool:
    """Whether the values rise so evenly that they cannot be shaking."""
    steps = np.diff(values)
    return values.size >= _FEWEST_TICKS and bool(0 < steps.max() / 2 < steps.min())


def even_step(table: Table, clock: int) -> float | None:
    """Return the clock's step in seconds, or None if it may count samples or milliseconds."""
    time = table.column(clock)
    if time.size < 2:
        raise ValueError("the file has one row, and a record needs at least two samples")
    steps = np.diff(time)
    step = (time[-1] - time[0]) / steps.size
    drift = np.abs(time - time[0] - step * np.arange(time.size)).max()
    if drift > 1e-6 * step > 0 and (unrounded := _step_before_rounding(time, step)):
        return _clock_in_seconds(table, clock, unrounded)
    digit = _last_digit(time, step / 3)
    allowed = max(1.001 * digit, step / 100)
    if not (step > 0 and drift <= allowed and np.abs(steps - step).max() <= allowed):
        odd = np.abs(steps - np.median(steps)).argmax()
        raise ValueError(
            f"time steps are uneven: line {table.line_numbers[odd + 1]} comes {steps[odd]:g} "
            f"after the row before, and the usual step is {np.median(steps):g}; to interpolate, "
            "give resample=True and dt="
        )
    # The shortest decimal that fits the column: 0.02, not 0.019999998.
    candidates = (float(f"{step:.{digits}g}") for digits in range(1, 18))
    step = next(short for short in candidates if abs(short - step) * steps.size <= drift)
    return _clock_in_seconds(table, clock, step)


def rising_times(table: Table, clock: int) -> Array:
    time = table.column(clock)
    if (stalled := np.diff(time) <= 0).any():
        line = table.line_numbers[stalled.argmax() + 1]
        raise ValueError(f"time does not go forward at line {line}, so it cannot be resampled")
    usual = float(np.median(np.diff(time))) if time.size > 1 else 1.0
    if (seconds := _clock_in_seconds(table, clock, usual)) is None:
        raise ValueError("the time column's unit is not known; label it 'time (s)'")
    return time * (seconds / usual)


def _named_clocks(table: Table) -> list[int]:
    """A bare T may be the transverse component, so it has to climb as well, as does 'Zeit (s)'."""
    return [
        column
        for column, label in enumerate(table.labels)
        if (TIME_LABEL.search(label) and "time" in label.lower())
        or (
            (TIME_LABEL.search(label) or re.search(r"[(\[]m?s(?:ec)?[)\]]|seconds", label, re.I))
            and climbs(table.column(column))
        )
    ]


def _clock_in_seconds(table: Table, clock: int, step: float) -> float | None:
    label = table.labels[clock]
    refuse_other_quantities(label)
    has_unit = bool(re.search(r"[(\[]", label))
    if not has_unit and len(_named_clocks(table)) < 2:
        # A header may give the clock's unit without lining up with the columns.
        label = " ".join([label, *_TIME_PHRASE.findall(table.header_text)])
    return in_seconds(step, label, has_unit)


def _step_before_rounding(time: Array, step: float) -> float | None:
    """Find a round step, or a round rate, that gives every time to within its last digit."""
    if time.size < _FEWEST_ROUNDED:
        return None
    # With five significant digits, as MATLAB's csvwrite has, the late times are the coarsest.
    allowed = 0.5001 * _last_digit(time[-20:], 2.1 * step)
    for digits in (1, 2, 3):
        for short in (float(f"{step:.{digits}g}"), 1 / float(f"{1 / step:.{digits}g}")):
            if np.abs(time - time[0] - short * np.arange(time.size)).max() <= allowed:
                return short
    return None


def _last_digit(time: Array, largest: float) -> float:
    """The decimal place to which the times were printed, or 0 if there is none up to largest."""
    for digit in 10.0 ** -np.arange(8):
        if digit <= largest and np.allclose(time / digit, np.round(time / digit), 0, 1e-4):
            return float(digit)
    return 0.0
