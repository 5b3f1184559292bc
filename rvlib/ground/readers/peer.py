"""PEER's AT2 format: a few lines of text, a line with NPTS and DT, then the values."""

import re

from rvlib.ground.readers.blocks import counted_block, pick_channel
from rvlib.ground.readers.series import Series, brief, refuse_other_quantities, stated_units
from rvlib.ground.readers.text import UNSIGNED, Dialect

_HEADER_LINES = 40
_SIZE_LINES = (
    re.compile(
        rf"\s*NPTS\s*=\s*(\d{{1,9}})[\s,]+DT\s*=\s*([+-]?{UNSIGNED})\s*(?:SEC|S\b|,?\s*$)", re.I
    ),
    re.compile(rf"\s*(\d{{1,9}})[\s,]+([+-]?{UNSIGNED})\s+NPTS\s*,\s*DT", re.I),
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
    header = brief(lines[:at]).splitlines()
    for line in header:
        if re.search(r"time\s+(?:series|history)|\bunits?\b", line, re.I):
            refuse_other_quantities(line)
    pick_channel([""], component)
    values = counted_block(lines, at + 1, len(lines), count, at)
    # PEER's own first line only names the database.
    titles = [line for line in header if not re.match("PEER|PACIFIC ENG", line, re.I)]
    return Series(values, dt, stated_units("\n".join(header)), next(iter(titles), None))


def _size_line(lines: list[str]) -> tuple[int, int, float] | None:
    for at, line in enumerate(lines[:_HEADER_LINES]):
        for pattern in _SIZE_LINES:
            if match := pattern.match(line[:200]):
                return at, int(match[1]), Dialect().numbers([match[2]], at + 1)[0]
    return None
