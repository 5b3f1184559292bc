"""Find the block of numbers in a text file, and the words above it."""

import re
from dataclasses import dataclass
from itertools import pairwise

from rvlib.ground.readers.text import Dialect, is_missing

_EMBEDDED_NUMBER = re.compile(r"(?:(?<![\w.])\d+(?:[.,]\d+)?|\.\d+)(?:[ed][+-]?\d+)?", re.I)


@dataclass(frozen=True)
class Table:
    """Rows of numbers, all as wide as the first except perhaps the last."""

    header: list[str]
    labels: list[str]  # one per column; empty strings if the header does not name the columns
    rows: list[list[float]]
    line_numbers: list[int]


def find_table(lines: list[str]) -> Table:
    dialect = Dialect.of(lines)
    split = [dialect.fields(line) for line in lines]
    remarks = _first_remark_column(split, dialect)
    split = [fields[:remarks] for fields in split]
    data = [at for at, fields in enumerate(split) if dialect.looks_like_data(fields)]
    start = next((at for at, fields in enumerate(split) if _is_numeric(fields, dialect)), None)
    if start is None:
        for at in data:
            dialect.numbers(split[at], at + 1)
        raise ValueError("no line holds only numbers; the formats read are PEER AT2 and columns")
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
                "the formats read are PEER AT2 and columns of equal length"
            )
    words = [lines[at] for at in header]
    labels = _labels(words, width, dialect, remarks)
    return Table(words, labels, rows, [at + 1 for at in filled])


def _first_remark_column(split: list[list[str]], dialect: Dialect) -> int | None:
    """Find where the columns start that hold only words, to the right of all the numbers."""
    if dialect.delimiter is None:
        return None
    rows = [fields for fields in split if dialect.looks_like_data(fields)]
    widest = max(map(len, rows), default=0)
    for column in reversed(range(widest)):
        cells = (row[column] for row in rows if column < len(row))
        if any(re.search(r"\d", cell) or is_missing([cell]) for cell in cells):
            return column + 1 if column + 1 < widest else None
    return None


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
    numbers = _EMBEDDED_NUMBER.findall(text)
    words = re.findall(r"[^\W\d]+", _EMBEDDED_NUMBER.sub(" ", text))
    return len(numbers) == width and len(words) <= 1 and not all(map(str.isdigit, numbers))


def _refuse_gaps(filled: list[int]) -> None:
    """In a lone column a blank line may be a lost sample, unless the file is double-spaced."""
    for before, after in pairwise(filled):
        if after - before != filled[1] - filled[0]:
            blank = before + 2 if after - before > 1 else filled[0] + 2
            raise ValueError(f"line {blank} is a gap in the data; fill it, or delete the line")


def _labels(header: list[str], width: int, dialect: Dialect, remarks: int | None) -> list[str]:
    """Join the header's last lines column by column, as far up as they match the columns."""
    labels = [""] * width
    for line in reversed(header[-3:]):
        line = line.lstrip("#% ")
        if width == 1:
            return [line.strip().strip('"')]
        if re.fullmatch(r"[-=_*\s|+,;]*", line):
            continue
        if dialect.delimiter:
            options = [dialect.fields(line)[:remarks]]
        else:  # a bracketed unit belongs to the word before it
            words = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+', line)
            phrases = re.findall(r"[^(\[]+[(\[][^)\]]*[)\]]|\S.*", line)
            options = [words, phrases, line.split(), re.split(r"\s{2,}|[\t,]", line.strip())]
        cells = next((cells for cells in options if len(cells) == width), None)
        if cells is None:
            break
        labels = [
            f"{cell.strip()}\n{label}".strip('\n"')
            for cell, label in zip(cells, labels, strict=True)
        ]
    return labels
