"""From bytes to lines, and from lines to numbers."""

import codecs
import csv
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

UNSIGNED = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?"
_NUMBER = re.compile(rf"[+-]?{UNSIGNED}", re.A)
# Fixed-width negatives touch: "1.2E-1-3.4E-2". Both sides need a point, or a date would split.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.)")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(?:,\d+)?(?:[eEdD][+-]?\d+)?")
_MISSING = re.compile(
    r"[+-]?(?:nan|inf(?:inity)?)|n/?a|null|none|#(?:n/a|\w+[!?]|div/0!)|\*+|-+", re.I
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_lines(data: bytes) -> list[str]:
    """Split a text file into lines, whatever its encoding and line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and data[:200].count(0) > len(data[:200]) // 3:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Digits are the same in every legacy code page, so only a title can come out wrong.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("this is not a text file; save it as CSV or plain text")
    text = text.rstrip("\x1a").replace("\u2212", "-").replace("\xa0", " ")
    if not text.strip():
        raise ValueError("the file is empty")
    return re.split(r"\r{0,2}\n|\r", text)


@dataclass(frozen=True)
class Dialect:
    """How a file separates its fields. A delimiter of None means runs of white space."""

    delimiter: str | None = None
    decimal_comma: bool = False

    @classmethod
    def of(cls, lines: Iterable[str]) -> "Dialect":
        """Infer the dialect from the lines that hold nothing but numbers."""
        sample = [line for line in lines if re.fullmatch(r"[-+\d\s.,;|\"eEdD]+", line)]
        text = "\n".join(line for line in sample if re.search(r"\d", line))
        commas_only = "," in text and "." not in text
        for delimiter in ";|\t":
            if re.search(rf"[\d\"] *{re.escape(delimiter)}", text):
                return cls(delimiter, commas_only)
        if commas_only and all(map(_DECIMAL_COMMA.fullmatch, text.replace('"', "").split())):
            return cls(None, True)
        return cls("," if "," in text else None, commas_only and '"' in text)

    def fields(self, line: str) -> list[str]:
        """Split a line, dropping the empty fields that spreadsheets leave at its end."""
        if self.delimiter is None:
            words = [word.strip('"') for word in line.split()]
            return [part for word in words if word for part in _TOUCHING.split(word)]
        try:
            row = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        except csv.Error:
            row = [line]
        fields = [field.strip() for field in row]
        while fields and not fields[-1]:
            fields.pop()
        return fields

    def number(self, field: str) -> float | None:
        """Return the field's value, or None if it is not a finite number."""
        if self.decimal_comma:
            field = field.replace(",", ".")
        if not _NUMBER.fullmatch(field):
            return None
        value = float(field.lower().replace("d", "e"))
        return value if math.isfinite(value) else None

    def numbers(self, fields: list[str], line_number: int) -> list[float]:
        values = []
        for field in fields:
            if (value := self.number(field)) is None:
                found = repr(field[:40]) if field else "an empty field"
                raise ValueError(f"line {line_number} has {found} where a finite number belongs")
            values.append(value)
        return values

    def looks_like_data(self, fields: list[str]) -> bool:
        """Tell a row of data, even a damaged one, from a row of words."""
        first = next((field for field in fields if field), "")
        return bool(re.match(r"[+-]?[.,]?\d", first)) or is_missing(fields)


def is_missing(fields: list[str]) -> bool:
    """Whether the row holds only placeholders for missing values; a ruled line is not one."""
    ruled = all(re.fullmatch(r"-{3,}|\*{20,}", field) for field in fields)
    return not ruled and all(map(_MISSING.fullmatch, fields))
