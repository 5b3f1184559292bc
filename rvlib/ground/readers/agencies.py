"""The formats of strong-motion networks: SMC, CSMIP V2, COSMOS, ESM and K-NET."""

import re
from collections.abc import Callable

import numpy as np

from rvlib.ground.readers.blocks import counted_block, numbers_in, pick_channel, positive
from rvlib.ground.readers.series import Series, refuse_other_quantities
from rvlib.ground.units import ACCELERATION_UNIT

Reader = Callable[[list[str], int | None], Series]

_OPENING = 80  # lines
_UNSET = 1e38  # SMC's mark for a missing real is above this
_CSMIP_BLOCK = re.compile(
    r"\s*(\d{1,9}) +points of (\w+) data equally spaced at +(\S+) +sec(.*)", re.I
)
_COSMOS_COUNT = re.compile(r"\s*(\d{1,9}) +(\w+) +pts\b(.*)", re.I)
_COSMOS_REALS = re.compile(r"\s*(\d{1,9}) +real-header values follow on +(\d{1,9}) lines", re.I)
_FIELD_WIDTH = re.compile(r"\(\d{0,3}[efg]([1-9]\d?)\.\d\d?\)", re.I)


def reader_for(lines: list[str]) -> Reader | None:
    opening = "\n".join(line[:200] for line in lines[:_OPENING])
    for pattern, reader in (
        (r"^[^#\n]*\(Format v\d", _cosmos),
        (r"^SAMPLING_INTERVAL_S *:", _esm),
        (r"^Scale Factor +\S+\(gal\)", _knet),
        (r"^[^#\n]*UNCORRECTED ACCELEROGRAM DATA OF VOLUME I\b", _usc),
        (
            r"\A\s*\d (?:(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA) *$",
            _smc,
        ),
        (r"^ *CORRECTED ACCELEROGRAM\b.*\bCHAN", _csmip),
        (r"^ *UNCORRECTED ACCELEROGRAM DATA", _volume_1),
    ):
        if re.search(pattern, opening, re.I | re.M):
            return reader
    return None


def _smc(lines: list[str], component: int | None) -> Series:
    """Eleven lines of text, 48 integers, 50 reals, comments, and samples in cm/s²."""
    top = next(at for at, line in enumerate(lines) if line.strip())
    refuse_other_quantities(lines[top].lower().replace("spectra", "spectrum"))
    pick_channel([""], component)
    integers, reals = (
        numbers_in(lines, top + 11, top + 17, 10),
        numbers_in(lines, top + 17, top + 27, 15),
    )
    if (len(integers), len(reals)) != (48, 50):
        raise ValueError(
            f"lines {top + 12} to {top + 27} of an SMC file hold 48 integers and 50 reals, but "
            f"these hold {len(integers)} and {len(reals)}"
        )
    if not 0 < reals[1] < _UNSET:
        raise ValueError(f"line {top + 18} gives no sampling rate, so the time steps are uneven")
    start = top + 27
    while start < len(lines) and lines[start].startswith("|"):
        start += 1
    values = counted_block(lines, start, len(lines), int(integers[16]), top + 13, 10)
    if np.abs(values).max(initial=0) > _UNSET:
        raise ValueError("some samples are marked as missing, so there is a gap in the data")
    return Series(values, 1 / reals[1], "cm/s2", _title(lines[top + 3], lines[top + 5]))


def _csmip(lines: list[str], component: int | None) -> Series:
    """Channel after channel, each with blocks of acceleration, velocity and displacement."""
    blocks = {at: match for at, line in enumerate(lines) if (match := _CSMIP_BLOCK.match(line))}
    starts = [at for at, match in blocks.items() if match[2].lower().startswith("acc")]
    if not starts:
        raise ValueError("this CSMIP file has no line that announces points of accel data")
    names = [_last_before(lines, at, r"^ *(chan +\d+:.{0,12})") for at in starts]
    at = starts[chosen := pick_channel(names, component)]
    count, _, step, rest = blocks[at].groups()
    stop = _next_line(lines, at + 1, rf"/&|{_CSMIP_BLOCK.pattern}")
    values = counted_block(lines, at + 1, stop, int(count), at, _width(rest) or 10)
    title = _title(*lines[2:3], *lines[6:7], names[chosen])
    return Series(values, positive(step, "time step", at), _units(rest, at), title)


def _cosmos(lines: list[str], component: int | None) -> Series:
    """Each channel has text, integers, reals and comments. Real 62 is its time step, in ms."""
    tops = [at for at, line in enumerate(lines) if re.search(r"\(Format v\d", line[:200], re.I)]
    wanted = [at for at in tops if "acceleration" in lines[at].lower()]
    if not wanted:
        refuse_other_quantities(lines[tops[0]].lower().replace("spectra", "spectrum"))
        raise ValueError(f"line {tops[0] + 1} of this COSMOS file names no acceleration")
    top = wanted[pick_channel([_title(*lines[at + 8 : at + 9])[:30] for at in wanted], component)]
    end = next((at for at in tops if at > top), len(lines))
    reals_at = _next_line(lines[:end], top, _COSMOS_REALS.pattern)
    at = _next_line(lines[:end], reals_at, _COSMOS_COUNT.pattern)
    if at == end or not (announced := _COSMOS_REALS.match(lines[reals_at])):
        raise ValueError(f"the COSMOS header that starts on line {top + 1} is not complete")
    reals = numbers_in(
        lines, reals_at + 1, reals_at + 1 + int(announced[2]), _width(lines[reals_at])
    )
    if len(reals) != int(announced[1]) or len(reals) < 62:
        raise ValueError(
            f"line {reals_at + 1} gives a count of reals that differs from what follows"
        )
    count, quantity, rest = re.findall(_COSMOS_COUNT, lines[at])[0]
    refuse_other_quantities(quantity)
    stop = _next_line(lines[:end], at + 1, "end-of-data")
    values = counted_block(lines, at + 1, stop, int(count), at, _width(rest))
    dt = reals[61] / 1000 if reals[61] > 0 else None
    return Series(values, dt, _units(rest, at), _title(*lines[top + 1 : top + 5 : 3]))


def _esm(lines: list[str], component: int | None) -> Series:
    """Lines of ``KEY: value``, and then one sample to a line."""
    pick_channel([""], component)
    start = _next_line(lines, 0, r"\s*[-+.\d]")
    header = _Header(
        {
            line.partition(":")[0]: (at, line.partition(":")[2])
            for at, line in enumerate(lines[:start])
        }
    )
    if not (kind := header.text("DATA_TYPE")).lower().startswith("acc") or "spectr" in kind.lower():
        refuse_other_quantities(kind)
    at, count = header.number("NDATA")
    values = counted_block(lines, start, len(lines), int(count), at)
    units = _units(f"units: {header.text('UNITS')}", header.line("UNITS"))
    title = _title(*map(header.text, ("EVENT_NAME", "STATION_NAME", "STREAM")))
    return Series(values, header.number("SAMPLING_INTERVAL_S")[1], units, title)


def _knet(lines: list[str], component: int | None) -> Series:
    """Labels 18 wide with their values, and then whole counts, which have an offset."""
    pick_channel([""], component)
    start = _next_line(lines, 0, r"memo\.") + 1
    header = _Header({line[:18]: (at, line[18:]) for at, line in enumerate(lines[:start])})
    rate = header.number("Sampling Freq(Hz)", suffix="hz")[1]
    at, (gal, _, full) = (
        header.line("Scale Factor"),
        header.text("Scale Factor").lower().partition("(gal)/"),
    )
    scale = positive(gal, "scale", at) / positive(full, "scale", at)
    at, seconds = header.number("Duration Time(s)")
    counts = counted_block(lines, start, len(lines), round(min(seconds * rate, 1e12)), at, 9)
    values = (counts - counts.mean()) * scale if counts.size else counts
    title = _title(*map(header.text, ("Origin Time", "Station Code", "Dir.")))
    return Series(values, 1 / rate, "gal", title)


def _usc(lines: list[str], component: int | None) -> Series:
    raise ValueError(
        "this is the USC Volume I format, uncorrected and with uneven steps, which is not read; "
        "use the record's Volume II"
    )


def _volume_1(lines: list[str], component: int | None) -> Series:
    raise ValueError("this is CSMIP's uncorrected V1 format, which is not read; use the V2 file")


class _Header:
    def __init__(self, entries: dict[str, tuple[int, str]]) -> None:
        self._entries = {key.strip().lower(): entry for key, entry in entries.items()}

    def line(self, key: str) -> int:
        if key.lower() not in self._entries:
            raise ValueError(f"the header has no line for {key}")
        return self._entries[key.lower()][0]

    def text(self, key: str) -> str:
        return self._entries.get(key.lower(), (0, ""))[1].strip()

    def number(self, key: str, suffix: str = "") -> tuple[int, float]:
        at = self.line(key)
        return at, positive(self.text(key).lower().removesuffix(suffix), key, at)


def _next_line(lines: list[str], start: int, pattern: str) -> int:
    match = re.compile(pattern, re.I).match
    return next((at for at in range(start, len(lines)) if match(lines[at])), len(lines))


def _last_before(lines: list[str], stop: int, pattern: str) -> str:
    found = re.findall(pattern, "\n".join(lines[max(stop - _OPENING, 0) : stop]), re.I | re.M)
    return _title(*found[-1:])


def _width(text: str) -> int | None:
    match = _FIELD_WIDTH.search(text)
    return int(match[1]) if match else None


def _units(text: str, at: int) -> str | None:
    """None if the line names no unit. One that is not an acceleration must not be overruled."""
    named = re.search(r"(?:units ?[=:]|\bin ) {0,9}([^\s(),]{1,40})", text, re.I)
    if named is None:
        return None
    if not re.fullmatch(ACCELERATION_UNIT, unit := named[1].rstrip("."), re.I):
        refuse_other_quantities(f"({unit})")
        raise ValueError(f"line {at + 1} gives the units as {unit!r}, which is no acceleration")
    return unit


def _title(*parts: str) -> str:
    return ", ".join(" ".join(part[:200].split()) for part in parts if part.strip())
