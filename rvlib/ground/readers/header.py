"""What the words above a plain table say of its time step, length, scale and damping."""

import re

from rvlib.ground.readers.text import UNSIGNED

_TIME_UNITS = {
    r"s|se[cgk]s?|seconds?": 1.0,
    r"ms|msecs?|millisec[a-z]*": 1e3,
    r"[uµμ]s|[uµμ]secs?|microsec[a-z]*": 1e6,
    r"mins?|minutes?": 1 / 60,
}  # how many make a second
_IS = r"(?: ?[=:,;] ?| of | )"
_BRACKETED = r"(?: ?[(\[]([^)\]\n]{1,12})[)\]])?"
_VALUE = rf"((?>0,\d+|{UNSIGNED}))(?!\.\d|,\d| *[/*])"
# A word after the number is its unit, unless it starts the next "name = value".
_WORD = r" ?([(\[]?[^\W\d]++(?! *[=:]))?"
_STEP = re.compile(
    r"\b(?:[dδ]t|delta[ _]?t|time[ _]?(?:step|interval|increment)|equal spacing"
    rf"|sampl(?:e|ing)[ _](?:interval|period)){_BRACKETED}{_IS}{_VALUE}{_WORD}",
    re.I,
)
_RATE = re.compile(
    rf"\b(?:fs|sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)){_BRACKETED}{_IS}{_VALUE}{_WORD}", re.I
)
_COUNT = re.compile(
    rf"\b(?:npts|ndata|n?samples(?= ?[=:])|(?:number|no\.) of (?:data )?(?:points|samples)){_IS}"
    r"(\d{1,18})(?![.,]?\d)",
    re.I,
)
_SCALE_FACTOR = re.compile(rf"\b(?:scale|scaling) factor{_IS}{_VALUE}", re.I)
_POWER_OF_TEN = re.compile(
    r"(?:(?<!\w)x|(?<![*\d])[×*]|(?<=\bg)/) ?(?:10+\b|1e[+-]?\d+)(?:\^-?\d+)?"
    r"|(?<=[(\[])(?:1e[+-]?\d+|10\^-?\d+|0\.0*1(?= ?[a-z]))",
    re.I,
)
_RATIO = r"(?<![\d.])(0,\d{1,6}|\d{1,2},\d(?= ?%)|(?:\d{1,2}(?:\.\d*)?|\.\d+)(?:e-\d+)?)(?!\d)"
_DAMPING = re.compile(
    rf"{_RATIO} ?(?:%|percent)[- ]?(?:of critical )?damp"
    r"|(?:damp(?:ing|\.)?(?:[ _](?:ratio|value))?|zeta|ζ|ξ|\bxi|\b[hβ](?= ?= ?(?:0\.0|[\d.]+ ?%)))"
    rf"( ?[(\[]%[)\]])?{_IS}{_RATIO}( ?%)?",
    re.I,
)
_PROBABILITY = re.compile(r"% ?(?:g|in\b|/)|\bpo?e\b|prob|exceed|tile|year|\byrs?\b", re.I)


def per_second(text: str) -> list[float]:
    """For each unit of time that the text names, how many of it make a second."""
    return [
        count
        for names, count in _TIME_UNITS.items()
        if re.search(rf"(?<![^\W_])(?:{names})(?![^\W_])", text, re.I)
    ]


def in_seconds(step: float, text: str, has_unit: bool) -> float | None:
    """Convert by the unit in the text. With no unit, only a step below 1 is taken as seconds."""
    if len(found := per_second(text)) == 1:
        return step / found[0]
    return step if step < 1 and not (found or has_unit) else None


def stated_step(header: str) -> float | None:
    """Return the time step that the header states, if it states exactly one."""
    steps = {
        in_seconds(_number(value), before or after, has_unit=bool(before or after))
        for before, value, after in _STEP.findall(header)
    } or {
        1 / _number(value)
        for before, value, after in _RATE.findall(header)
        if (before or after).lstrip("([").lower() in ("hz", "sps") and _number(value)
    }
    return steps.pop() if len(steps) == 1 else None


def require_count(header: str, count: int) -> None:
    stated = [int(number) for number in _COUNT.findall(header)]
    if stated and count not in stated:
        raise ValueError(
            f"the header gives a count of NPTS = {stated[0]}, but {count} values follow; "
            "the file is cut short or was edited"
        )


def stated_scale(header: str) -> str | None:
    """Return the words that say the numbers are scaled, if there are any."""
    if (factor := _SCALE_FACTOR.search(header)) and _number(factor[1]) != 1:
        return factor[0]
    return power[0] if (power := _POWER_OF_TEN.search(header)) else None


def stated_dampings(text: str, is_label: bool = False) -> set[float]:
    stated = {
        _number(before or after) / (100 if before or unit or percent else 1)
        for before, unit, after, percent in _DAMPING.findall(text)
    }
    # In a column's own label, a lone percentage is its damping, unless it is a probability.
    if is_label and not stated and not _PROBABILITY.search(text):
        stated = {_number(number) / 100 for number in re.findall(rf"{_RATIO} ?%", text, re.I)}
    return {ratio / 100 if ratio >= 1 else ratio for ratio in stated}


def _number(text: str) -> float:
    return float(text.lower().replace("d", "e").replace(",", "."))
