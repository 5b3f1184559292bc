"""Records and tables, out to CSV."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np

from rvlib.ground.readers.notes import record_notes
from rvlib.ground.record import Record, require_record
from rvlib.ground.units import unit_scale

Destination: TypeAlias = str | os.PathLike[str] | IO[Any]


def write_record(record: Record, path: Destination, units: str = "m/s2") -> None:
    """Write a record as CSV, with its title, time step and units in the header.

    `read_record` gives the same record back; in other units than m/s², to within rounding.

    Parameters
    ----------
    record
        One motion, or an ensemble, which gets a column for each.
    path
        A file's name, or an open file. An existing file is replaced.
    units
        Of the numbers written; see `read_record`.

    Examples
    --------
    >>> import io
    >>> import rvlib as rv
    >>> rv.write_record(rv.Record([0, 1.5], dt=0.01, title="A test"), file := io.StringIO())
    >>> print(file.getvalue())
    # rvlib record 1
    # title: A test
    # dt = 0.01 s
    time (s),acceleration (m/s2)
    0,0.0
    0.01,1.5
    <BLANKLINE>
    """
    require_record(record)
    values = np.atleast_2d(record.acceleration) / unit_scale(units)
    names = [f"acceleration {k}" for k in range(len(values))]
    names = names if record.acceleration.ndim == 2 else ["acceleration"]
    header = [[note] for note in record_notes(record)]
    header.append(["time (s)", *(f"{name} ({units})" for name in names)])
    rows = zip((f"{t:.12g}" for t in record.time), *values.tolist(), strict=True)
    _write([*header, *rows], path)


def write_table(table: Any, path: Destination, units: Mapping[str, str] | None = None) -> None:
    """Write results as CSV, with each column's unit in its header.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.

    Parameters
    ----------
    table
        A ``pandas.DataFrame``, or a mapping from names to columns of equal length. A named index
        becomes a column.
    path
        A file's name, or an open file. An existing file is replaced.
    units
        The unit of each column of numbers whose name does not end in one, such as ``"(m)"``. Give
        ``""`` for a pure number. The table of `cd_study` brings its own.

    Examples
    --------
    >>> import io
    >>> import rvlib as rv
    >>> rv.write_table({"T": [0.5], "drift (m)": [0.02]}, file := io.StringIO(), units={"T": "s"})
    >>> print(file.getvalue())
    T (s),drift (m)
    0.5,0.02
    <BLANKLINE>
    """
    import pandas as pd  # here, to keep `import rvlib` quick

    if not isinstance(table, pd.DataFrame | Mapping):
        raise ValueError(f"table must be a DataFrame or a mapping, not {type(table).__name__}")
    if not isinstance(units, Mapping | None):
        raise ValueError(f"units must map columns to units, as in {{'T': 's'}}; got {units!r}")
    try:
        frame = pd.DataFrame(table)
    except ValueError as error:
        raise ValueError(f"table must have flat columns of equal length: {error}") from None
    known = {**getattr(table, "attrs", {}).get("units", {})}
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index()
    if unknown := [name for name in units or {} if name not in frame.columns]:
        raise ValueError(f"units names {unknown}, but the columns are {list(frame.columns)}")
    known |= units or {}
    header = []
    for name, column in frame.items():
        if name not in known and column.dtype.kind in "fiu" and not str(name).endswith((")", "]")):
            raise ValueError(
                f"column {name!r} has no unit; give it in units=, or '' if it has none"
            )
        unit = f" ({known[name]})" if known.get(name) else ""
        header.append(str(name).removesuffix(unit) + unit)
    rows = [header, *frame.astype(object).where(frame.notna(), "").itertuples(index=False)]
    _write(([_as_text(cell) for cell in row] for row in rows), path)


def _as_text(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell


def _write(rows: Iterable[Iterable[Any]], path: Destination) -> None:
    text = io.StringIO()
    plain, quoting = (
        csv.writer(text, lineterminator="\n", quoting=rule)
        for rule in (csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC)
    )
    for row in map(list, rows):
        # Some spreadsheets split at semicolons or tabs, which would start a cell inside the text.
        splits = any(isinstance(cell, str) and re.search(r"[;\t\r]", cell) for cell in row)
        (quoting if splits else plain).writerow(row)
    content = text.getvalue()
    # Without the mark, Excel takes UTF-8 for a legacy code page.
    data = content.encode("ascii" if content.isascii() else "utf-8-sig")
    if isinstance(path, str | os.PathLike):
        if Path(path).suffix.lower() in (".xls", ".xlsx"):
            raise ValueError(f"path is {str(path)!r}, but the file is CSV; end its name in .csv")
        Path(path).expanduser().write_bytes(data)
    elif hasattr(path, "write"):
        path.write(content if hasattr(path, "encoding") else data)
    else:
        raise ValueError(f"path must be a file's name or an open file, not {type(path).__name__}")
