"""Read accelerogram files, or say exactly why not."""

import math
import os
from pathlib import Path

from rvlib import _checks
from rvlib.ground.readers import columns, peer
from rvlib.ground.readers.series import Series
from rvlib.ground.readers.text import decode_lines
from rvlib.ground.record import Record
from rvlib.ground.units import UNIT_NAMES, unit_scale

_MOST_BYTES = 200_000_000


def read_record(
    path: str | os.PathLike[str],
    dt: float | None = None,
    units: str | None = None,
    component: int | None = None,
    *,
    wrapped: bool = False,
) -> Record:
    """Read ground acceleration from a PEER AT2 file or from plain columns of text.

    The format is recognized by content. Nothing is guessed: if the file leaves the time step, the
    units or the component open, or contradicts an argument, the error says which argument to give.

    Parameters
    ----------
    path
        The file, of at most 200 MB.
    dt
        Time step in s, if the file has no time column and states none.
    units
        The units of the file's numbers, if it states none: ``"g"``, ``"%g"``, ``"mg"``,
        ``"gal"``, ``"m/s2"``, ``"cm/s2"``, ``"mm/s2"``, ``"in/s2"`` or ``"ft/s2"``.
    component
        Which column to read if there are several, from 0 and not counting time or row numbers.
    wrapped
        The file is one series written several values to a line. Needed only if it looks like a
        table of components, as when its last line is full.

    Returns
    -------
    Record
        In m/s², starting at time zero.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import rvlib as rv
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "shake.csv")
    ...     _ = path.write_text("time (s),acc (cm/s2)\\n0,0\\n0.01,150\\n0.02,-80\\n")
    ...     rv.read_record(path)
    <Record shake.csv: 3 samples, dt 0.01 s, PGA 1.5 m/s²>
    """
    _checks.instance("wrapped", wrapped, bool, "give True or False")
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not {type(path).__name__}")
    if dt is not None:
        dt = _checks.positive_number("dt", dt)
    if component is not None:
        component = _checks.whole_number("component", component)
    file = Path(path).expanduser()
    try:
        if file.stat().st_size > _MOST_BYTES:
            raise ValueError(f"the file is larger than the limit of {_MOST_BYTES // 10**6} MB")
        lines = decode_lines(file.read_bytes())
        if peer.recognizes(lines):
            series = peer.read(lines, component)
        else:
            series = columns.read(lines, component, wrapped)
        step = _settle_dt(series, dt)
        return Record(series.values * _settle_scale(series, units), step, series.title or file.name)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None


def _settle_dt(series: Series, dt: float | None) -> float:
    if series.dt is None:
        if dt is None:
            raise ValueError("the file gives no time step in seconds; give dt=, such as dt=0.01")
        return dt
    if dt is not None and not math.isclose(dt, series.dt, rel_tol=1e-3):
        raise ValueError(f"dt={dt:g} contradicts the file's step of {series.dt:g} s; leave dt out")
    return series.dt if dt is None else dt


def _settle_scale(series: Series, units: str | None) -> float:
    stated = series.units if units is None else units
    if stated is None:
        raise ValueError(f"the file states no units that are understood; give units=: {UNIT_NAMES}")
    if series.units is not None and unit_scale(stated) != unit_scale(series.units):
        raise ValueError(
            f"units={units!r} contradicts the file, which says {series.units!r}; leave units out"
        )
    return unit_scale(stated)
