"""The comment lines with which `write_record` opens a file. Their format has a version."""

import csv
import re
from dataclasses import dataclass

from rvlib.ground.record import Record

VERSION = 1
_ESCAPE = re.compile(r"\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}")


@dataclass(frozen=True)
class Notes:
    title: str | None = None
    is_ensemble: bool = False


def record_notes(record: Record) -> list[str]:
    # Whatever the readers would trim, translate or take for a line end is spelled out.
    title = re.sub(r"[\\\u2212\uff01-\uff5e]|(?<!\S) |[ ,;]\Z", _spelled, record.title)
    title = "".join(c if c.isprintable() else f"\\u{{{ord(c):x}}}" for c in title)
    kind = "ensemble" if record.acceleration.ndim == 2 else "record"
    return [f"# rvlib {kind} {VERSION}", f"# title: {title}", f"# dt = {record.dt!r} s"]


def take_notes(lines: list[str]) -> tuple[list[str], Notes]:
    """Return the lines with the title blanked, so that its words are not taken for a header's."""
    mark = re.match(r'"?# rvlib (record|ensemble) (\d{1,9})\b', lines[0])
    if mark is None or len(lines) < 2:
        return lines, Notes()
    if int(mark[2]) > VERSION:
        raise ValueError(f"the file has format {mark[2]}, from a newer rvlib; update rvlib")
    # A spreadsheet that saves the file again pads each line with separators.
    line = lines[1].rstrip(",;\t")
    if line.startswith('"') and len(line) < csv.field_size_limit():
        line = next(csv.reader([line]))[0]
    if not line.startswith("# title:"):
        return lines, Notes(is_ensemble=mark[1] == "ensemble")
    title = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), line[len("# title: ") :])
    return ["#", "#", *lines[2:]], Notes(title, mark[1] == "ensemble")


def _spelled(match: re.Match[str]) -> str:
    return f"\\u{{{ord(match[0]):x}}}"
