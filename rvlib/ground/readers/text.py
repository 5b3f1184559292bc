"""From bytes to lines, and from lines to numbers."""

import codecs
import csv
import math
import re
from dataclasses import dataclass
from itertools import pairwise

UNSIGNED = r"(?:\d++(?:\.\d*+)?|\.\d++)(?:[eEdD][+-]?\d++)?"
_NUMBER = re.compile(rf"[+-]?{UNSIGNED}", re.A)
# Fixed-width negatives touch: "1.2E-1-3.4E-2". Both sides need a point, or a date would split.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.)")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(?:,\d+)?(?:[eEdD][+-]?\d+)?")
# No pair of whole numbers is written "-0,5", "1,05" or "1,5E-3".
_SURELY_DECIMAL = re.compile(r"-0,|,0\d|,\d+[eEdD]")
_ONLY_NUMBERS = re.compile(r"(?=\D*\d)[-+\d\s.,;|\"eEdD]+")
_BEFORE_REMARK = re.compile(rf"{_ONLY_NUMBERS.pattern}[,;|\t]")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TO_ASCII = {0x2212: "-", 0xA0: " "} | {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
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
    return split_lines(text)


def split_lines(text: str) -> list[str]:
    if "\0" in text:
        raise ValueError("this is not a text file, nor an xlsx file")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = text if text.isascii() else text.translate(_TO_ASCII)
    if not text.strip():
        raise ValueError("the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


@dataclass(frozen=True)
class Dialect:
    """How a file separates its fields. A delimiter of None means runs of white space."""

    delimiter: str | None = None
    decimal_comma: bool = False

    @classmethod
    def of(cls, lines: list[str]) -> "Dialect":
        """Infer the dialect from the lines that hold only numbers, or else start with them."""
        sample = [line for line in lines if _ONLY_NUMBERS.fullmatch(line)] or [
            match[0] for line in lines if (match := _BEFORE_REMARK.match(line))
        ]
        text = "\n".join(sample)
        commas_only = "," in text and "." not in text
        with_comma = [w for w in re.split(r"[\s;|\"]", text) if "," in w] if commas_only else []
        if with_comma and all(map(_THOUSANDS.fullmatch, with_comma)):
            raise _ambiguous_comma(with_comma[0])
        for delimiter in ";|\t":
            if re.search(rf"[\d\"] *{re.escape(delimiter)}", text):
                return cls(delimiter, commas_only)
        words = text.replace('"', "").split()
        if commas_only and all(map(_DECIMAL_COMMA.fullmatch, words)):
            if _SURELY_DECIMAL.search(text) or len(with_comma) < len(words):
                return cls(None, True)
            clock = [int(word.partition(",")[0]) for word in words]
            if any(after <= before for before, after in pairwise(clock)):
                raise _ambiguous_comma(words[0])
        return cls("," if "," in text else None, commas_only and '"' in text)

    def fields(self, line: str) -> list[str]:
        """Split a line, dropping the empty fields that spreadsheets leave at its end."""
        if self.delimiter is None:
            return _TOUCHING.sub(" ", line.replace('"', " ")).split()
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


def _ambiguous_comma(word: str) -> ValueError:
    return ValueError(
        f"the comma in {word!r} may be a decimal mark or a separator; "
        "save the numbers with a decimal point"
    )


def is_missing(fields: list[str]) -> bool:
    """Whether the row holds only placeholders for missing values; a ruled line is not one."""
    ruled = all(re.fullmatch(r"-{3,}|\*{20,}", field) for field in fields)
    return not ruled and all(map(_MISSING.fullmatch, fields))
