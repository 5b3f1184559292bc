"""From a path, an open file or bytes to lines of text."""

import csv
import io
import os
import warnings
import zipfile
from pathlib import Path
from typing import IO, Any, TypeAlias

from rvlib.ground.readers.text import decode_lines, split_lines

Source: TypeAlias = str | os.PathLike[str] | IO[Any] | bytes | bytearray | memoryview

MOST_BYTES = 200_000_000
_MOST_ROWS, _MOST_COLUMNS = 2**20, 1000  # of a sheet
_TOO_LARGE = f"larger than the limit of {MOST_BYTES // 10**6} MB"
_PACKED = {
    b"\x1f\x8b": "a gzip archive; unpack it first",
    b"\xd0\xcf\x11\xe0": "an old or locked Office file; save it as xlsx or CSV",
}


def name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return Path(source).name
    if not (hasattr(source, "read") or isinstance(source, bytes | bytearray | memoryview)):
        raise ValueError(
            f"path must be the name of a file, an open file or bytes, not {type(source).__name__}"
        )
    name = getattr(source, "name", None)
    return Path(name).name if isinstance(name, str) else "upload"


def load_lines(source: Source, sheet: str | int | None) -> list[str]:
    content = _content(source)
    if len(content) > MOST_BYTES:
        raise ValueError(f"the file is {_TOO_LARGE}")
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        return split_lines(_sheet_as_text(content, sheet))
    if sheet is not None:
        raise ValueError("sheet= is for xlsx files, and this is not one")
    if isinstance(content, str):
        return split_lines(content)
    for start, kind in _PACKED.items():
        if content.startswith(start):
            raise ValueError(f"this is {kind}")
    return decode_lines(content)


def _content(source: Source) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if path.is_dir():
            raise ValueError("this is a folder; give a file in it")
        if path.stat().st_size > MOST_BYTES:
            raise ValueError(f"the file is {_TOO_LARGE}")
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    try:
        # A pipe or a socket can hand over less than was asked for.
        parts, room = [source.read(MOST_BYTES + 1)], MOST_BYTES + 1
        while parts[-1] and (room := room - len(parts[-1])) > 0:
            parts.append(source.read(room))
    except UnicodeDecodeError:
        raise ValueError('the file was opened with the wrong encoding; open it with "rb"') from None
    return parts[0][:0].join(parts)


def _sheet_as_text(content: bytes, sheet: str | int | None) -> str:
    import openpyxl  # here, to keep `import rvlib` quick

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                raise _Refusal(f"once unzipped, the file is {_TOO_LARGE}")
            if "xl/workbook.xml" not in archive.namelist():
                raise _Refusal("this is a zip archive, but no xlsx file; unpack it, or save as CSV")
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no numbers
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            rows = _pick_sheet({page.title: _rows(page) for page in book.worksheets}, sheet)
    except _Refusal as error:
        raise ValueError(str(error)) from None
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise ValueError(f"this xlsx file is damaged ({type(error).__name__}: {error})") from None
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(row if any(row) else [] for row in rows)
    return text.getvalue()


class _Refusal(Exception):
    pass


def _rows(page: Any) -> list[list[str]]:
    page.reset_dimensions()  # a sheet's own claim of its size may be wrong, or huge
    rows: list[list[str]] = []
    for row in page.iter_rows(values_only=True):
        if len(rows) >= _MOST_ROWS or len(row) > _MOST_COLUMNS:
            raise _Refusal(
                f"sheet {page.title!r} has too many rows or over {_MOST_COLUMNS} columns"
            )
        rows.append(["" if cell is None else " ".join(str(cell).split()) for cell in row])
    return rows


def _pick_sheet(sheets: dict[str, list[list[str]]], sheet: str | int | None) -> list[list[str]]:
    names = list(sheets)
    filled = [name for name in names if any(map(any, sheets[name]))]
    if sheet is None and len(filled) > 1:
        raise _Refusal(f"the file has several sheets; give sheet= as one of {filled}")
    if sheet is None:
        return sheets[filled[0]] if filled else []
    if isinstance(sheet, float) or sheet not in (*names, *range(len(names))):
        raise _Refusal(f"sheet={sheet!r} is none of {names}, nor a number below {len(names)}")
    return sheets[sheet if isinstance(sheet, str) else names[sheet]]
