"""Find the block of numbers in a text file, and the words above it."""

import contextlib
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rvlib._checks import Array
from rvlib.ground.readers.series import brief
from rvlib.ground.readers.text import Dialect, is_missing

_ENDS = 250  # lines
_LONGEST_LABELS = 20_000  # characters
_EMBEDDED_NUMBER = re.compile(r"(?:(?<![\w.])\d+(?:[.,]\d+)?|\.\d+)(?:[ed][+-]?\d+)?", re.I)


@dataclass(frozen=True)
class Table:
    """Rows of numbers. If the last is short, it is filled up with NaN."""

    header_text: str
    labels: list[str]  # one per column; empty strings if the header does not name the columns
    values: Array
    line_numbers: NDArray[np.int64]

    @property
    def width(self) -> int:
        return self.values.shape[1]

    @property
    def is_ragged(self) -> bool:
        return bool(np.isnan(self.values[-1, -1]))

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
    block = np.loadtxt(plain, delimiter=dialect.delimiter, comments=None, ndmin=2)
    if not np.isfinite(block).all():
        raise ValueError
    before, after = np.split(table.line_numbers, [seam + 1])
    numbers = np.concatenate([before, _ENDS + 1 + np.arange(len(middle)), after + len(middle)])
    values = np.concatenate([table.values[: seam + 1], block, table.values[seam + 1 :]])
    return Table(table.header_text, table.labels, values, numbers)


def _line_by_line(lines: list[str], dialect: Dialect) -> Table:
    split = [dialect.fields(line) for line in lines]
    # A table need not start in a spreadsheet's first column.
    indent = min((_indent(row) for row in split if dialect.looks_like_data(row)), default=0)
    split = [row[min(indent, _indent(row)) :] for row in split] if indent else split
    remarks = _first_remark_column(split, dialect)
    split = [fields[:remarks] for fields in split]
    data = [at for at, fields in enumerate(split) if dialect.looks_like_data(fields)]
    start = next((at for at, fields in enumerate(split) if _is_numeric(fields, dialect)), None)
    if start is None:
        for at in data:
            dialect.numbers(split[at], at + 1)
        raise ValueError("no line holds only numbers; this is none of the formats that are read")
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
    words = [lines[at] for at in header]
    labels = _labels(words, width, dialect, slice(indent, remarks and indent + remarks))
    rows[-1] += [np.nan] * (width - len(rows[-1]))
    return Table(brief(words), labels, np.array(rows), np.add(filled, 1))


def _indent(fields: list[str]) -> int:
    return next((k for k, field in enumerate(fields) if field), len(fields))


def _first_remark_column(split: list[list[str]], dialect: Dialect) -> int | None:
    """Find where the columns start that hold only words, to the right of all the numbers."""
    if dialect.delimiter is None:
        return None
    rows = [fields for fields in split if dialect.looks_like_data(fields)]
    widest = max(map(len, rows), default=0)
    numeric = 0
    for row in rows:
        for column in range(len(row), numeric, -1):
            if re.search(r"\d", row[column - 1]) or is_missing([row[column - 1]]):
                numeric = column
                break
    return numeric if 0 < numeric < widest else None


def _is_numeric(fields: list[str], dialect: Dialect) -> bool:
    numbers = [dialect.number(field) is not None for field in fields]
    gaps = [not field or is_missing([field]) for field in fields]
    return any(numbers) and all(number or gap for number, gap in zip(numbers, gaps, strict=True))


def _is_damaged_row(fields: list[str], width: int, dialect: Dialect) -> bool:
    """A bad first or last row must not pass for a header or footer and vanish."""
    if len(fields) == width and dialect.looks_like_data(fields):
        return True
    text = " ".join(fields)
    if re.search(r"^[#%]|[=:]", text):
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


def _labels(header: list[str], width: int, dialect: Dialect, columns: slice) -> list[str]:
    """Join the header's last lines column by column, as far up as they match the columns."""
    labels = [""] * width
    for line in reversed(header[-3:]):
        line = line.lstrip("#% ")
        if width == 1:
            return [brief([line.strip().strip('",;')])]
        if re.fullmatch(r"[-=_*\s|+,;]*", line):
            continue
        if dialect.delimiter:
            options = [dialect.fields(line)[columns]]
        elif len(line) > _LONGEST_LABELS:
            break
        else:  # a bracketed unit belongs to the word before it
            words = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+', line)
            phrases = re.findall(r"[^(\[]+[(\[][^)\]]*[)\]]|\S.*", line)
            options = [words, phrases, line.split(), re.split(r"\s{2,}|[\t,]", line.strip())]
        cells = next((cells for cells in options if len(cells) == width), None)
        if cells is None:
            break
        labels = [
            f"{brief([cell])}\n{label}".strip('\n"')
            for cell, label in zip(cells, labels, strict=True)
        ]
    return labels
