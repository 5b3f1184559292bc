"""Yim, Chopra and Penzien 1980. Its figures are lost, so most checks are of claims in words.

"About" means within 10%. Probabilities differ if they are three standard errors apart. What the
report saw in its 20 motions holds if at least 5% of our studies of 20 motions see it too.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import rvlib as rv
from rvlib import rocking
from rvlib._checks import Array
from rvlib.course.scorecard import _yim_mechanics as mechanics
from rvlib.course.scorecard._yim_mechanics import ABOUT, listed, peaks, sized
from rvlib.course.scorecard.checks import Check, number, statement
from rvlib.reports import yim as report
from rvlib.rocking.peaks import RockingPeaks

_COUNT, _FEW, _RARE = 300, 60, 0.05
# Each rests on our decay of the envelope and our time step.
_single = partial(statement, chapter=10, assumed=True)
_many = partial(statement, chapter=11, assumed=True)


def checks() -> Iterator[Check]:
    """Yield the report's numbers and claims, in its order."""
    x, y = _generated(report.horizontal(_COUNT)), _generated(report.vertical(_COUNT))
    yield from mechanics.tipping()
    yield from mechanics.impact()
    yield from mechanics.free_rocking()
    yield from mechanics.pulses()
    yield from _housner(x)
    yield from _other_blocks(x[:_FEW])
    yield from mechanics.three_pulses()
    yield from _other_motions(x, y)
    yield from mechanics.head_start()
    yield from mechanics.energy()
    alone, both = _families(x, None), _families(x, y)
    yield from _restitution(x, alone)
    yield from _trends(alone)
    yield from _exceptions(x)
    yield from _vertical(alone, both)
    yield from _surveys(x)
    yield from _filters()


def _generated(motions: rv.Ensemble) -> rv.Record:
    """Like ``motions[:]``, but with no progress bar."""
    samples = rv.run_ensemble(lambda record: record.acceleration, motions, progress=False)
    return rv.Record(samples, motions.dt)


def _studies(values: ArrayLike) -> Array:
    """Draw many studies of 20 motions. The motions of each are on the second axis."""
    return np.random.default_rng(0).choice(np.asarray(values), size=(2000, 20))


def _rise(before: ArrayLike, after: ArrayLike) -> Array:
    """Return the change in the share of the same motions with an outcome, in standard errors."""
    change = np.subtract(after, before, dtype=float)
    return change.sum(axis=0) / np.sqrt(np.maximum((change**2).sum(axis=0), 1))


def _reversals(found: RockingPeaks) -> int:
    """Count the motions that topple a block but spare the next, which should be less safe."""
    return int((np.diff(1 * found.overturned) < 0).any(axis=-1).sum())


def _ordered(found: RockingPeaks) -> bool:
    """Whether the chance of each tilt rises from end to end, and drops nowhere on the way."""
    over = np.dstack([found.relative_peak[..., None] > np.linspace(0.2, 1, 5), found.overturned])
    steps, whole = _rise(over[:, :-1], over[:, 1:]), _rise(over[:, 0], over[:, -1])
    return bool(steps.min() > -3 and whole.min() > 3)


def _families(x: rv.Record, y: rv.Record | None) -> dict[str, RockingPeaks]:
    """Vary one thing at a time, from the safest to the least safe."""
    return {
        "intensity, 0.3 to 0.6 g": peaks(sized(), x, y, scale=[0.3, 0.4, 0.5, 0.6]),
        "size, 40 down to 6 ft": peaks(sized([40, 20, 10, 6]), x, y, scale=0.4),
        "H/B, 4 to 10": peaks(sized(10, [4, 5, 7, 10]), x, y, scale=0.4),
    }


def _housner(motions: rv.Record) -> Iterator[Check]:
    white, chances = rv.simulate_motions(rv.WhiteNoise(1.0), 15, 0.02, _COUNT), []
    for record in (white, motions):
        sv = rv.response_spectrum(record[:100], np.linspace(0.5, 3, 11), damping=0).psv.mean()
        scale = rocking.housner_velocity(sized()) / sv
        chances.append(peaks(sized(), record, scale=scale).overturned.mean())
    ours = f"{chances[0]:.0%} (white noise), {chances[1]:.0%} (filtered)"
    holds = abs(chances[0] - 0.5) <= 0.5 * ABOUT + 3 * np.sqrt(0.25 / _COUNT)
    note = "Housner's energy estimate is rough, and on the safe side for this block."
    yield _many("Eq. 15", "Chance of a fall at Housner's Sv", "about 50%", ours, holds, note=note)


def _other_blocks(motions: rv.Record) -> Iterator[Check]:
    fates = [peaks(sized(), motions, scale=0.5, step=1 / n).overturned for n in (400, 1600)]
    changed, what = np.not_equal(*fates), "Fates that a step of 1/1600 s changes"
    ours, holds = f"{changed.sum()} of {_FEW}", changed.mean() <= 1 / 20
    yield _single("Procedure", what, "1/400 s is accurate", ours, holds)
    steps = np.linspace(0.97, 1.03, 4)
    blocks = sized(10 / steps), sized(10, 5 * steps), sized(e=steps * sized().restitution)
    found = [_reversals(peaks(block, motions, scale=0.4)) for block in blocks]
    what = "A 2% larger, stouter or less bouncy block falls instead"
    ours = f"under {listed(found, 'd')} of {_FEW} motions"
    yield _single("Fig. 11", what, "each can happen", ours, min(found) > 0)


def _other_motions(x: rv.Record, y: rv.Record) -> Iterator[Check]:
    alone = rocking.time_history(sized(12), x.scaled(0.4))
    tilts = _studies(alone.peak / sized(12).critical_angle)
    seen = np.mean((tilts.min(axis=1) < 0.2) & (tilts.max(axis=1) > 1))
    what, ours = "Peaks over θc of 20 motions", f"under 0.2 to over 1 in {seen:.0%} of studies"
    yield _single("Fig. 13a", what, "from a small part to over 1", ours, seen >= _RARE)

    found = _reversals(peaks(sized(), x[:_FEW], scale=np.linspace(0.35, 0.6, 6)))
    what, ours = "A stronger motion spares a block", f"under {found} of {_FEW} motions"
    yield _single("Fig. 13b", what, "can happen", ours, found > 0)

    both = rocking.time_history(sized(12), x.scaled(0.4), y.scaled(0.4))
    fell, falls = alone.overturned, both.overturned
    later, calmer = both.fall_time > alone.fall_time, both.peak < alone.peak / 2
    cases = np.sum([falls & ~fell, fell & ~falls, falls & later, calmer & ~fell], axis=1)
    what = "Vertical shaking topples, saves, delays a fall, halves a peak"
    ours = f"under {listed(cases, 'd')} of {_COUNT} motions"
    yield _single("Fig. 14", what, "each can happen", ours, cases > 0)


def _restitution(motions: rv.Record, families: dict[str, RockingPeaks]) -> Iterator[Check]:
    ends = peaks(sized(e=[0.9, 0.975]), motions, scale=0.4).overturned
    what, ours = "Chance of a fall at e = 0.9 and 0.975", listed(ends.mean(axis=0))
    note = "It rises with e over our range; the report's range is lost."
    yield _many("Fig. 17", what, "no systematic effect", ours, abs(_rise(*ends.T)) < 3, note=note)
    own = np.ptp(ends.mean(axis=0))
    others = [np.ptp(found.overturned.mean(axis=0)) for found in families.values()]
    what = "Span of that chance over e; over intensity, size and H/B"
    ours, note = f"{own:.2f}; {listed(others)}", "Over our ranges, it is over half that for size."
    yield _many("Fig. 17", what, "much less for e", ours, own < min(others) / 2, note=note)


def _trends(families: dict[str, RockingPeaks]) -> Iterator[Check]:
    places = "Figs. 18, 20", "Figs. 19, 21", "Figs. 19, 21"
    for place, (name, found) in zip(places, families.items(), strict=True):
        what, chance = f"Chance of any tilt, and of a fall, by {name}", found.overturning()
        yield _many(place, what, "rises", f"a fall: {listed(chance.probability)}", _ordered(found))
    # This block seldom falls, so it takes more motions not to hang on a few histories.
    model = report.HORIZONTAL_PSD, 30, 0.02, 2000, 0, report.HORIZONTAL_ENVELOPE
    motions = rv.simulate_motions(*model, baseline=True, mean_pga=0.4 * rv.G)
    stout = _studies(peaks(sized(10, 4), motions).relative_peak)
    seen = np.mean((stout.min(axis=1) < 0.015) & (stout.max(axis=1) > 1))
    what, ours = "Peaks over θc of 20 motions, at H/B = 4", f"as wide in {seen:.1%} of studies"
    note = "We ask for 5%, so it is a near thing: this block seldom falls under our motions."
    yield _many("Fig. 19", what, "from 0.01 to over 1", ours, seen >= _RARE, note=note)


def _exceptions(motions: rv.Record) -> Iterator[Check]:
    # Where the text leaves out R or H/B, we take the standard block's.
    ratios = [[9, 10], [7, 8], [8, 9], [5, 5], [5, 5], [4, 4]]
    scales = [[0.4, 0.4]] * 3 + [[0.45, 0.5], [0.4, 0.45], [0.4, 0.45]]
    fell = peaks(sized(np.c_[[20, 30, 40, 6, 20, 10]], ratios), motions, scale=scales).overturned
    steps, claim = np.diff(1.0 * fell)[..., 0], partial(_many, "Figs. 20, 21")
    small = _studies(steps).sum(axis=1)
    ties, drops = (small == 0).mean(axis=0), (small[:, 3:] < 0).any(axis=1).mean()
    what = "The six flat steps that the text names"
    ours = f"each in {ties.min():.0%} to {ties.max():.0%} of studies"
    note = "Of the rarest of six we ask only a sixth of the usual 5%."
    yield claim(what, "seen in 20 motions", ours, ties >= _RARE / ties.size, note=note)
    what, ours = "The chance of a fall drops as the intensity rises", f"in {drops:.0%} of studies"
    yield claim(what, "seen once in 20 motions", ours, drops >= _RARE)
    rises, clear = steps.mean(axis=0), _rise(fell[..., 0], fell[..., 1]) > 3
    ours = f"they rise by {rises.min():.2f} to {rises.max():.2f}"
    yield claim(f"The six steps, with {_COUNT} motions", "some should vanish", ours, clear.any())


def _vertical(alone: dict[str, RockingPeaks], both: dict[str, RockingPeaks]) -> Iterator[Check]:
    fell, falls = (np.stack([f.overturned for f in r.values()], axis=1) for r in (alone, both))
    shift, claim = falls.mean(axis=0) - fell.mean(axis=0), partial(_many, "Figs. 18-21")
    what = "Change in the chance of a fall with vertical shaking"
    ours = f"{shift.min():+.2f} to {shift.max():+.2f}"
    yield claim(what, "not systematic", ours, abs(_rise(fell, falls)) < 3)
    holds = np.array([_ordered(found) for found in both.values()])
    ours = f"{holds.sum()} of {holds.size} remain"
    yield claim("The three trends, with vertical shaking", "remain", ours, holds)
    before, after = ((np.diff(_studies(f).sum(axis=1)) <= 0).sum((1, 2)) for f in (fell, falls))
    more, fewer = np.mean(after > before), np.mean(after < before)
    what, note = "Exceptions to them, with vertical shaking", "It can go either way in 20 motions."
    ours = f"more in {more:.0%} of studies, fewer in {fewer:.0%}"
    yield claim(what, "more", ours, more >= _RARE, note=note)


def _surveys(motions: rv.Record) -> Iterator[Check]:
    levels, known, truth = np.linspace(0.3, 0.7, 5), 100, 0.5
    fallen = peaks(sized(), motions[:known], scale=levels).overturning().count
    curve, claim = (
        rocking.fit_fragility(levels, fallen, known - fallen),
        partial(_many, "Estimation"),
    )
    ratio = curve.median * rv.G / sized().uplift_acceleration
    what, ours = "The static rule g B/H as a gauge", f"half the blocks fall at {ratio:.1f} times it"
    yield claim(what, "unreliable", ours, abs(ratio - 1) > ABOUT)

    counts = peaks(sized(), motions[known:], scale=truth).overturned.reshape(-1, 20).sum(axis=1)
    found = [rocking.estimate_intensity(curve, count, 20 - count, 0.9) for count in counts]
    right = np.array([survey.low <= truth <= survey.high for survey in found])
    what = "90% interval of intensity from 20 scattered blocks"
    ours = f"holds the truth in {right.sum()} of {right.size} surveys"
    yield claim(what, "can be given", ours, right.mean() >= 0.9 - 3 * np.sqrt(0.09 / right.size))

    low, high = (rocking.estimate_intensity(curve, k, 1 - k) for k in (1, 0))
    ours = f"either fate from {low.low:.2f} to {high.high:.2f} g"
    yield claim("Intensity from one block", "unreliable", ours, high.high / low.low > 1 + 2 * ABOUT)


def _filters() -> Iterator[Check]:
    *level, up = (rv.datasets.load("imperial-valley", k) for k in (0, 1, 2))
    note = "Of the report's four earthquakes we have only El Centro 1940."
    for place, name, model, printed in (
        ("Fig. II.1", "Horizontal", rv.fit_motion_model(level, 1.5, 12), 4.9 * np.pi),
        ("Fig. II.3", "Vertical", rv.fit_motion_model(up, 0, 10), 7.52 * np.pi),
    ):
        # A quarter of the records, so twice the allowance.
        fit = partial(number, place, tolerance=2 * ABOUT, chapter=10, assumed=True, note=note)
        yield fit(f"{name} filter's frequency (rad/s)", printed, model.psd.omega_g)
        yield fit(f"{name} filter's damping", 0.62, model.psd.zeta_g)
