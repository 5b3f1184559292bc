"""Plain text: one column, time beside components, or one series wrapped over lines."""

import contextlib
import math
import re
from dataclasses import replace

import numpy as np

from rvlib._checks import Array
from rvlib.ground.readers import clock, header
from rvlib.ground.readers.blocks import pick_channel
from rvlib.ground.readers.notes import take_notes
from rvlib.ground.readers.series import (
    Series,
    other_quantity,
    refuse_other_quantities,
    stated_units,
)
from rvlib.ground.readers.table import Table, find_table

_COUNT_AND_STEP = re.compile(r"\s*(\d{2,9})[\s,;]+(0?\.\d+)[\s,;]*")
_ACCELERATION = re.compile(r"(?<![a-z])acc", re.I)
_MISSING_MARKS = (-999, -9999, -99999, -32768, -12345, 999, 9999, 99999)


def read(
    lines: list[str], component: int | None, dt: float | None, wrapped: bool, resample: bool
) -> Series:
    lines, notes = take_notes(lines)
    table = _in_columns(_table(lines), wrapped)
    words, times = table.header_text, clock.time_column(table)
    step, time, doubt = header.stated_step(words), None, table.doubt

    if wrapped and times is not None and clock.ticks(table.column(times)):
        raise ValueError("wrapped=True is for a series with no times, but this file has them")
    if (
        wrapped
        or table.width == 1
        or (times is None and component is None and _reads_across(table))
    ):
        values = _one_series(table, component)
        label = table.labels[0] if table.width == 1 else ""
        if values[0] == dt:
            doubt = "the first value equals dt; if it is no sample, put # in front of it"
    else:
        other = "; give wrapped=True if it is one series read across" if times is None else ""
        table.refuse_a_short_row(other)
        whole = notes.is_ensemble and component is None and not resample
        columns = _components(table, times)
        column = columns[0] if whole else _pick(table, columns, component, times is None)
        values = table.values[:, column:].T if whole else table.column(column)
        label = table.labels[column]
        if times is not None and resample:
            time = clock.rising_times(table, times)
        elif times is not None:
            step = _agreed_step(step, clock.even_step(table, times), dt)
        doubt = doubt or _doubt_of_column(table, columns, label)
    if resample and time is None:
        raise ValueError("resample=True is for a file with a time column; use Record.resampled")

    header.require_count(words, values.shape[-1])
    refuse_other_quantities(label)
    # A header that speaks of acceleration may well mention velocity too.
    if not stated_units(label) and not _ACCELERATION.search(words):
        refuse_other_quantities(words)
    if notes.title is None:
        _refuse_missing_marks(table, values)
    doubt = doubt or _doubt(words, values)
    return Series(values, step, _units(table, label), notes.title, time, doubt)


def _table(lines: list[str]) -> Table:
    """DEEPSOIL and others open with the count and the step, which the data must bear out."""
    if size := _COUNT_AND_STEP.fullmatch(lines[0][:200]):
        with contextlib.suppress(ValueError):
            table = find_table([f"dt = {size[2]} s", *lines[1:]])
            if int(size[1]) in (len(table.values), np.isfinite(table.values).sum()):
                return table
    return find_table(lines)


def _in_columns(table: Table, wrapped: bool) -> Table:
    """Rearrange a few long rows, or several pairs of time and value to a line."""
    is_wide = table.width >= max(20, 5 * len(table.values)) and not clock.ticks(table.column(0))
    if is_wide and table.can_turn and (not wrapped or clock.ticks(table.values[0])):
        return table.turned()
    flat = table.values[~np.isnan(table.values)]
    paired = table.width > 2 and table.width % 2 == flat.size % 2 == 0 and flat.size >= 20
    if paired and (np.diff(flat[::2]) > 0).all() and not clock.climbs(flat):
        lines = np.repeat(table.line_numbers, table.width // 2)[: flat.size // 2]
        return replace(
            table, labels=table.labels[:2], values=flat.reshape(-1, 2), line_numbers=lines
        )
    return table


def _agreed_step(stated: float | None, measured: float | None, given: float | None) -> float | None:
    if stated is None or measured is None:
        return stated or measured
    if math.isclose(stated, measured, rel_tol=1e-2):
        # Either may have been rounded, but a close match shows that the stated step was not.
        return stated if math.isclose(stated, measured, rel_tol=1e-4) else measured
    for step in (measured, stated):
        if given and math.isclose(given, step, rel_tol=1e-3):
            return step
    raise ValueError(
        f"the header gives a step of {stated:g} s, but the times give {measured:g} s; "
        "give dt= to say which is right"
    )


def _units(table: Table, label: str) -> str | None:
    # Units elsewhere in the header may be those of another column.
    labeled = any(map(stated_units, table.labels))
    labeled |= table.width > 1 and label.endswith((")", "]"))
    if labeled or (table.width > 2 and not label and other_quantity(table.header_text)):
        return stated_units(label)
    return stated_units(f"{table.header_text}\n{table.footer_text}")


def _refuse_missing_marks(table: Table, values: Array) -> None:
    marked = np.isin(values, _MISSING_MARKS)
    if marked.any() and abs(mark := values[marked][0]) > 5 * np.abs(values[~marked]).max(initial=0):
        line = table.line_numbers[(table.values == mark).any(axis=1).argmax()]
        raise ValueError(f"line {line} has {mark:g}, which marks a gap in the data")


def _doubt(words: str, values: Array) -> str:
    """Say what could be a misreading, where the file gives no way to be sure."""
    if scale := header.stated_scale(words):
        return f"the header's {scale!r} was not applied; if it should be, use Record.scaled"
    if words or values.size < 100:
        return ""
    if clock.ticks(values):
        return "the values rise evenly, like times; check that they are accelerations"
    slopes = np.sign(np.diff(values))
    if values.min() > 0 >= slopes[-1] and np.count_nonzero(np.diff(slopes[slopes != 0])) == 1:
        return (
            "the values are positive and have one hump; if they are a spectrum, use read_spectrum"
        )
    return ""


def _doubt_of_column(table: Table, columns: list[int], label: str) -> str:
    if len(columns) == 1 or stated_units(label) or _ACCELERATION.search(label):
        return ""
    other = other_quantity(table.header_text)
    if other and not any(map(other_quantity, table.labels)):
        return f"the header speaks of {other[0]}; check that this column is acceleration"
    values = table.values[:, columns]
    seam, down = values[1:, 0] - values[:-1, -1], np.diff(values[:, 0])
    if len(values) >= 20 and np.abs(seam).mean() < 0.7 * np.abs(down).mean():
        return "each line runs on into the next, so the columns may be one series read across"
    return ""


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
    # The count may come before the time step, or after it.
    for at, count in enumerate(values[:2]):
        if count > 2 and count in (values.size - 1 - at, values.size - 2):
            raise ValueError(
                f"line {table.line_numbers[at // table.width]} starts with the count of the values "
                "after it; put # in front of each line that is not data"
            )
    if clock.TIME_LABEL.search(table.labels[0]) and clock.climbs(values):
        raise ValueError("the file holds times, but no column of acceleration")
    return values


def _components(table: Table, times: int | None) -> list[int]:
    first = 1 if times and table.counts_rows and not stated_units(table.labels[0]) else 0
    skipped = {times, *clock.counters(table)}
    columns = [column for column in range(first, table.width) if column not in skipped]
    if not columns:
        raise ValueError(
            "the file holds times, but no column of acceleration; if one is, label it with its "
            "units, as in 'acc (g)'"
        )
    return columns


def _pick(table: Table, columns: list[int], component: int | None, may_wrap: bool) -> int:
    possible = [column for column in columns if not other_quantity(table.labels[column])]
    if component is None and len(possible) > 1:
        names = "; ".join(" ".join(table.labels[k].split())[:40] for k in columns[:12])
        listed = f" ({names})" if all(table.labels[k] for k in columns) else ""
        other = ", or wrapped=True if they are one series read across" if may_wrap else ""
        raise ValueError(
            f"the file has {len(columns)} columns of values{listed}; "
            f"give component= from 0 to {len(columns) - 1}{other}"
        )
    if component is None:
        return (possible or columns)[0]
    if component >= len(columns):
        raise ValueError(f"component={component}, but the file's last is {len(columns) - 1}")
    return columns[component]
