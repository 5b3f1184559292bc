"""PEER's AT2 format: a few lines of text, a line with NPTS and DT, then the values."""

import re

import numpy as np

from rvlib.ground.readers.series import Series, refuse_other_quantities, stated_units
from rvlib.ground.readers.text import UNSIGNED, Dialect

_HEADER_LINES = 40
_SIZE_LINES = (
    re.compile(rf"\s*NPTS\s*=\s*(\d+)[\s,]+DT\s*=\s*([+-]?{UNSIGNED})\s*(?:SEC|S\b|,?\s*$)", re.I),
    re.compile(rf"\s*(\d+)[\s,]+([+-]?{UNSIGNED})\s+NPTS\s*,\s*DT", re.I),
)


def recognizes(lines: list[str]) -> bool:
    found = _size_line(lines)
    if found is None:
        return False
    at, count, _ = found
    # Converted files often keep PEER's header above a table with one row to a sample.
    dialect = Dialect()
    rows = [line for line in lines[at + 1 :] if dialect.looks_like_data(line.split())]
    return len(rows) != count or not re.search(r"\d[\s,;]+\S", "".join(rows[:1]))


def read(lines: list[str], component: int | None) -> Series:
    found = _size_line(lines)
    assert found is not None
    at, count, dt = found
    header = [line.strip() for line in lines[:at] if line.strip()]
    for line in header:
        if re.search(r"time\s+(?:series|history)|\bunits?\b", line, re.I):
            refuse_other_quantities(line)
    if component:
        raise ValueError(f"component={component}, but an AT2 file holds only component 0")

    dialect = Dialect()
    rows = [(n, dialect.fields(line)) for n, line in enumerate(lines[at + 1 :], start=at + 2)]
    while rows and not dialect.looks_like_data(rows[-1][1]):
        rows.pop()
    values = [value for n, fields in rows for value in dialect.numbers(fields, n)]
    if len(values) != count:
        raise ValueError(
            f"line {at + 1} gives a count of NPTS = {count}, but {len(values)} values follow; "
            "the file is cut short or was edited"
        )
    # A file that stops inside its last number has the right count, but loses the exponent.
    fields = [field.upper() for _, row in rows[-2:] for field in row]
    *before, last = [len(field.partition("E")[2]) for field in fields] or [0]
    if rows and rows[-1][0] == len(lines) and last < min(before, default=0):
        raise ValueError(f"the file is cut short inside its last value, {fields[-1]!r}")
    # PEER's own first line only names the database.
    titles = [line for line in header if not re.match("PEER|PACIFIC ENG", line, re.I)]
    return Series(np.array(values), dt, stated_units("\n".join(header)), "".join(titles[:1]))


def _size_line(lines: list[str]) -> tuple[int, int, float] | None:
    for at, line in enumerate(lines[:_HEADER_LINES]):
        for pattern in _SIZE_LINES:
            if match := pattern.match(line):
                return at, int(match[1]), Dialect().numbers([match[2]], at + 1)[0]
    return None
