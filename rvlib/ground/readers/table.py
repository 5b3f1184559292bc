"""Find the block of numbers in a text file, and the words above it."""

import contextlib
import re
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

import numpy as np
from numpy.typing import NDArray

from rvlib._checks import Array
from rvlib.ground.readers.header import stated_step
from rvlib.ground.readers.series import brief
from rvlib.ground.readers.text import Dialect, is_missing

_ENDS = 250  # lines
_MOST_SIDE_ROWS = 20  # of sums and notes beside a table
_LONGEST_LABELS = 20_000  # characters
_EMBEDDED_NUMBER = re.compile(r"(?:(?<![\w.])\d+(?:[.,]\d+)?|\.\d+)(?:[ed][+-]?\d+)?", re.I)


@dataclass(frozen=True)
class Table:
    """Rows of numbers. If the last is short, it is filled up with NaN."""

    header_text: str
    labels: list[str]  # one per column; empty strings if the header does not name the columns
    values: Array
    line_numbers: NDArray[np.int64]
    footer_text: str = ""
    doubt: str = ""  # what the reader should be warned of

    @property
    def width(self) -> int:
        return self.values.shape[1]

    @property
    def is_ragged(self) -> bool:
        return bool(np.isnan(self.values[-1, -1]))

    @property
    def counts_rows(self) -> bool:
        return _counts_rows(self.values[:, 0])

    @property
    def can_turn(self) -> bool:
        return not (self.is_ragged or any(self.labels))

    def turned(self) -> "Table":
        """Return the table with its rows as columns."""
        lines = np.full(self.width, self.line_numbers[0])
        return replace(
            self, labels=[""] * len(self.values), values=self.values.T, line_numbers=lines
        )

    def column(self, index: int) -> Array:
        values = self.values[:, index]
        return values[:-1] if np.isnan(values[-1]) else values

    def refuse_a_short_row(self, advice: str = "") -> None:
        if self.is_ragged:
            raise ValueError(
                f"line {self.line_numbers[-1]} is short of the {self.width} columns above it"
                + advice
            )


def find_table(lines: list[str]) -> Table:
    if len(lines) > 4 * _ENDS:
        with contextlib.suppress(ValueError):  # the slow way then finds the cause, and its line
            return _with_a_plain_middle(lines)
    return _line_by_line(lines, Dialect.of(lines))


def _with_a_plain_middle(lines: list[str]) -> Table:
    """Study both ends of a long file, and let NumPy read what lies between them."""
    ends, middle = lines[:_ENDS] + lines[-_ENDS:], lines[_ENDS:-_ENDS]
    dialect = Dialect.of(ends)
    table = _line_by_line(ends, dialect)
    (seam,) = np.flatnonzero(
        (table.line_numbers[:-1] == _ENDS) & (np.diff(table.line_numbers) == 1)
    )
    if not all(map(str.strip, middle)) or (dialect.decimal_comma and any("." in x for x in middle)):
        raise ValueError
    plain = (line.replace(",", ".") for line in middle) if dialect.decimal_comma else middle
    block = np.loadtxt(plain, delimiter=dialect.delimiter, comments=None, quotechar='"', ndmin=2)
    if len(block) != len(middle) or not np.isfinite(block).all():
        raise ValueError
    before, after = np.split(table.line_numbers, [seam + 1])
    numbers = np.concatenate([before, _ENDS + 1 + np.arange(len(middle)), after + len(middle)])
    values = np.concatenate([table.values[: seam + 1], block, table.values[seam + 1 :]])
    return replace(table, values=values, line_numbers=numbers)


def _line_by_line(lines: list[str], dialect: Dialect) -> Table:
    split = [dialect.fields(line) for line in lines]
    kept = _table_columns(split, dialect)
    if kept is not None:
        split = [_only(kept, fields) for fields in split]
    data = [at for at, fields in enumerate(split) if dialect.looks_like_data(fields)]
    numeric = (at for at, fields in enumerate(split) if _is_numeric(fields, dialect))
    if (start := next(numeric, None)) is None:
        for at in data:
            dialect.numbers(split[at], at + 1)
        raise ValueError(
            "no line holds only numbers; a table needs its labels above the numbers, and no text "
            "to their left"
        )
    doubt = ""
    if _numbers_the_columns(split[start], below := split[start + 1 : start + 50]):
        # Two fields can be a row of data too, but not if the next row is at time zero.
        if len(split[start]) > 2 or dialect.number(below[0][0]) == 0:
            split[start], start = [], next(numeric, start + 1)
        else:
            doubt = f"line {start + 1} was read as data; if it numbers the columns, delete it"
    end = max([start, *data])
    width = len(split[start])
    header = [at for at in range(start) if split[at]]
    footer = [at for at in range(end + 1, len(lines)) if split[at]]
    for at in header[-1:] + footer[:1]:
        if _is_damaged_row(split[at], width, dialect):
            try:
                dialect.numbers(split[at], at + 1)
            except ValueError as error:
                raise ValueError(f"{error}; if it is not data, put # in front of it") from None

    filled = [at for at in range(start, end + 1) if split[at]]
    if width == 1:
        _refuse_gaps(filled)
    rows = [dialect.numbers(split[at], at + 1) for at in filled]
    for at, row in zip(filled, rows, strict=True):
        if len(row) > width or (len(row) < width and at != end):
            raise ValueError(
                f"line {at + 1} has {len(row)} values, but line {start + 1} has {width}; "
                "the columns must be of equal length"
            )
    rows[-1] += [np.nan] * (width - len(rows[-1]))
    values, words = np.array(rows), [lines[at] for at in header]
    labels = _labels(words, width, dialect, kept, _counts_rows(values[: _ENDS // 2, 0]))
    trailer = brief([lines[at] for at in footer])
    return Table(brief(words), labels, values, np.add(filled, 1), trailer, doubt)


def _counts_rows(first: Array) -> bool:
    return first[0] in (0, 1) and bool(np.all(np.diff(first) == 1))


def _numbers_the_columns(fields: list[str], below: list[list[str]]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and gives every other number a point."""
    indexed = not fields[0]
    names = fields[indexed:]
    if len(fields) < 2 or not below or len(below[0]) != len(fields):
        return False
    if indexed:
        return names == [str(k) for k in range(len(names))]
    whole = [field for row in below[1:] for field in row if field.lstrip("-").isdigit()]
    counted = any(names == [str(first + k) for k in range(len(names))] for first in (0, 1))
    return counted and len(below) > 2 and len(whole) < len(below) / 4


def _table_columns(split: list[list[str]], dialect: Dialect) -> list[int] | None:
    """Find a sheet's columns, less margins, spacers, remarks and side sums; None if it is all."""
    if dialect.delimiter is None:
        return None
    rows = [fields for fields in split if dialect.looks_like_data(fields)]
    widest = max(map(len, rows), default=0)
    filled, numeric = [0] * widest, [False] * widest
    for row in rows:
        for k, field in enumerate(row):
            if field:
                filled[k] += 1
                numeric[k] = numeric[k] or dialect.looks_like_data([field])
    if not any(numeric):
        return None
    first = next(k for k in range(widest) if filled[k])
    stop = 1 + max(k for k in range(widest) if numeric[k])
    crowded = [k for k in range(stop) if filled[k] > min(_MOST_SIDE_ROWS, len(rows) / 2)]
    stop = next((k for k in range(max(crowded, default=stop), stop) if not filled[k]), stop)
    # An empty column with a label is a lost component, and must not renumber the others.
    top = next(at for at, fields in enumerate(split) if fields is rows[0])
    above = next((fields for fields in reversed(split[:top]) if fields), [])
    kept = [k for k in range(first, stop) if filled[k] or any(above[k : k + 1])]
    return kept if len(kept) < widest else None


def _only(kept: list[int], fields: list[str]) -> list[str]:
    if any(fields[: kept[0]]):  # a title in the margin
        return fields
    cells = [fields[k] for k in takewhile(lambda k: k < len(fields), kept)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_numeric(fields: list[str], dialect: Dialect) -> bool:
    numbers = [dialect.number(field) is not None for field in fields]
    gaps = [not field or is_missing([field]) for field in fields]
    return any(numbers) and all(number or gap for number, gap in zip(numbers, gaps, strict=True))


def _is_damaged_row(fields: list[str], width: int, dialect: Dialect) -> bool:
    """A bad first or last row must not pass for a header or footer and vanish."""
    if len(fields) == width and dialect.looks_like_data(fields):
        return True
    # A remark may stand beside the numbers. A line that opens with a count or a year is a title.
    if len(fields) > width and not re.fullmatch(r"[1-9]\d*", fields[0]):
        sides = [fields[:width], fields[-width:]][: 2 if dialect.delimiter and width > 1 else 1]
        if any(None not in map(dialect.number, side) for side in sides):
            return True
    text = " ".join(fields)
    if re.search(r"^[#%]|[=:]", text) or stated_step(brief([text])):
        return False
    odd = [field for field in fields if dialect.number(field) is None]
    if dialect.delimiter and len(fields) == width > len(odd) == 1 and re.search(r"\b\d", odd[0]):
        return True
    numbers = _EMBEDDED_NUMBER.findall(text)
    words = re.findall(r"[^\W\d]+", _EMBEDDED_NUMBER.sub(" ", text))
    return len(numbers) == width and len(words) <= 1 and not all(map(str.isdigit, numbers))


def _refuse_gaps(filled: list[int]) -> None:
    """In a lone column a blank line may be a lost sample, unless the file is double-spaced."""
    for before, after in pairwise(filled):
        if after - before != filled[1] - filled[0]:
            blank = before + 2 if after - before > 1 else filled[0] + 2
            raise ValueError(f"line {blank} is a gap in the data; fill it, or delete the line")


def _labels(
    header: list[str], width: int, dialect: Dialect, kept: list[int] | None, indexed: bool
) -> list[str]:
    """Join the header's last lines column by column, as far up as they match the columns."""
    labels = [""] * width
    for line in reversed(header[-3:]):
        line = line.lstrip("#% ")
        if width == 1:
            return [brief([line.strip().strip('",;')])]
        if re.fullmatch(r"[-=_*\s|+,;]*", line):
            continue
        options = _ways_to_split(line, dialect, kept)
        if indexed and dialect.delimiter is None:  # R and pandas give row numbers no label
            options = [way for cells in options for way in (cells, ["", *cells])]
        cells = next((cells for cells in options if len(cells) == width), None)
        if cells is None:
            break
        labels = [
            f"{brief([cell])}\n{label}".strip('\n"')
            for cell, label in zip(cells, labels, strict=True)
        ]
    return labels


def _ways_to_split(line: str, dialect: Dialect, kept: list[int] | None) -> list[list[str]]:
    if dialect.delimiter and dialect.delimiter in line:
        fields = dialect.fields(line)
        return [fields if kept is None else _only(kept, fields)]
    if len(line) > _LONGEST_LABELS:
        return []
    # A bracketed unit belongs to the word before it.
    words = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+', line)
    phrases = re.findall(r"[^(\[]+[(\[][^)\]]*[)\]]|\S.*", line)
    if dialect.delimiter:  # labels that were typed in later, with spaces between them
        return [[p.strip(" ,;") for p in phrases]] if line.rstrip().endswith((")", "]")) else []
    return [words, phrases, line.split(), re.split(r"\s{2,}|[\t,]", line.strip())]
