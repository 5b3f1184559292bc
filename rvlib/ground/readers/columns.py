"""Plain text: one column, time beside components, or one series wrapped over lines."""

import re

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers.series import Series, refuse_other_quantities, stated_units
from rvlib.ground.readers.table import Table, find_table
from rvlib.ground.readers.text import UNSIGNED

_TIME_LABEL = re.compile(r"^(?:t|time)(?![a-z])(?!.*(?:history|series))", re.I | re.M)
_MILLISECONDS = re.compile(r"(?<![a-z])(?:ms|msec|millisec[a-z]*)(?![a-z])", re.I)
_STEP = re.compile(rf"\b(?:dt|time step)\s*[=:]\s*({UNSIGNED})(?![\d.]|,\d)\s*(ms|/)?", re.I)
# Each of these has a block that would pass for plain columns, and be misread.
_OTHER_FORMATS = {
    "K-NET": r"^Scale Factor\s+\d+\(gal\)",
    "ESM": r"^SAMPLING_INTERVAL_S:",
    "COSMOS": r"\(Format v\d",
    "USGS SMC, CSMIP or USC": r"CORRECTED ACCELEROGRAM",
}


def read(lines: list[str], component: int | None, wrapped: bool) -> Series:
    for name, pattern in _OTHER_FORMATS.items():
        if re.search(pattern, "\n".join(lines[:40]), re.M):
            raise ValueError(
                f"the {name} format is not supported; save the acceleration as plain columns"
            )
    table = find_table(lines)
    width = len(table.rows[0])
    ragged = len(table.rows[-1]) < width
    header = "\n".join(table.header)
    clock = None if wrapped else _time_column(table)

    if wrapped or width == 1 or (ragged and clock is None and component is None):
        if component:
            raise ValueError(f"component={component}, but the file holds only component 0")
        values = np.array([value for row in table.rows for value in row])
        if values[0] == values.size - 1 > 2:
            raise ValueError(
                f"line {table.line_numbers[0]} starts with the count of the values after it; "
                "delete it, or put # in front of its line"
            )
        label = table.labels[0] if width == 1 else ""
        dt = _stated_step(header)
    elif ragged:
        raise ValueError(f"line {table.line_numbers[-1]} is short of the {width} columns above it")
    else:
        column = _pick_column(table, clock, component)
        values = np.array([row[column] for row in table.rows])
        label = table.labels[column]
        dt = (None if clock is None else _even_step(table, clock)) or _stated_step(header)

    refuse_other_quantities(label)
    # A header that speaks of acceleration may well quote a peak velocity too.
    if not stated_units(label) and not re.search(r"(?<![a-z])acc", header, re.I):
        refuse_other_quantities(header)
    # Another column's units say nothing about this one.
    labeled = any(map(stated_units, table.labels))
    return Series(values, dt, stated_units(label if labeled else header))


def _time_column(table: Table) -> int | None:
    """Find the column that is named time, or else a first column that climbs like a clock."""
    if len(table.labels) == 1:
        return None
    for column, label in enumerate(table.labels):
        if _TIME_LABEL.search(label):
            return column
    steps = np.diff([row[0] for row in table.rows])
    # A clock with a glitch must still count, so that it is refused and not read as shaking.
    falls = np.count_nonzero(steps <= 0)
    return 0 if steps.size and falls <= (steps.size + 7) // 10 else None


def _pick_column(table: Table, clock: int | None, component: int | None) -> int:
    columns = [column for column in range(len(table.labels)) if column != clock]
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
    time: Array = np.array([row[clock] for row in table.rows])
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
    if _MILLISECONDS.search(label):
        return step / 1000
    return step if step < 1 or re.search(r"\b(?:s|sec|seconds)\b", label, re.I) else None


def _rounding(time: Array, step: float) -> float:
    """How far printing may have moved a time: its last digit, if that is small beside a step."""
    for digit in 10.0 ** -np.arange(8):
        if digit <= step / 3 and np.allclose(time / digit, np.round(time / digit), 0, 1e-4):
            return max(1.001 * digit, step / 100)
    return step / 100


def _stated_step(header: str) -> float | None:
    match = _STEP.search(header)
    if match is None or match[2] == "/":
        return None
    return float(match[1].lower().replace("d", "e")) / (1000 if match[2] else 1)
