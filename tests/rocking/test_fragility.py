import numpy as np
import pytest
from scipy import stats

from rvlib import RangeWarning, rocking
from rvlib.reports import yim

KINDS = rocking.Fragility([0.3, 0.4, 0.55], [0.2, 0.25, 0.3])


def test_the_curve_is_lognormal():
    expected = stats.lognorm.cdf([[0], [0.35]], KINDS.dispersion, scale=KINDS.median)
    assert KINDS([[0], [0.35]]) == pytest.approx(expected)


def test_a_fit_recovers_each_kind_from_its_expected_counts():
    levels = np.geomspace(0.2, 0.8, 6)
    fallen = np.round(1e7 * KINDS(levels[:, None]).T)
    fit = rocking.fit_fragility(levels, fallen, 1e7 - fallen)
    assert fit.median == pytest.approx(KINDS.median, rel=1e-5)
    assert fit.dispersion == pytest.approx(KINDS.dispersion, rel=1e-5)


def test_the_likelihood_is_binomial_and_bounds_the_interval():
    found = rocking.estimate_intensity(KINDS, [15, 9, 1], [5, 11, 19])
    at = np.array([found.best, found.low, found.high, 0.5])
    chance = stats.binom.pmf([15, 9, 1], 20, KINDS(at[:, None])).prod(axis=1)
    assert found.likelihood(at) == pytest.approx(chance / chance[0])
    assert -2 * np.log(chance[1:3] / chance[0]) == pytest.approx(stats.chi2.ppf(0.9, 1))


def test_none_or_all_fallen_gives_a_one_sided_interval():
    none = rocking.estimate_intensity(KINDS, [0, 0, 0], [4, 4, 4])
    assert (none.best, none.low) == (0, 0)
    assert np.prod((1 - KINDS(none.high)) ** 4) == pytest.approx(0.1)
    every = rocking.estimate_intensity(KINDS, [4, 4, 4], [0, 0, 0])
    assert (every.best, every.high) == (np.inf, np.inf)
    assert np.prod(KINDS(every.low) ** 4) == pytest.approx(0.1)


def coverage(kinds, surveys, each, truths):
    found = [rocking.estimate_intensity(kinds, fell, each - fell) for fell in surveys]
    return np.mean([f.low <= truth <= f.high for f, truth in zip(found, truths, strict=True)])


def test_intervals_cover_the_truth_nine_times_in_ten():
    rng, count = np.random.default_rng(0), 1500
    truths = rng.uniform(0.25, 0.6, count)
    surveys = rng.binomial(15, KINDS(truths[:, None]))
    assert coverage(KINDS, surveys, 15, truths) == pytest.approx(0.9, abs=3 * 0.3 / count**0.5)


def test_intervals_cover_the_truth_for_blocks_that_really_rock():
    stones, levels = rocking.Block([0.18, 0.2, 0.23], 1.0), np.linspace(0.22, 0.4, 5)
    runs = rocking.peak_response(stones, yim.horizontal(400), scale=levels[:, None])
    fallen = runs.overturning().count.T
    kinds = rocking.fit_fragility(levels, fallen, 400 - fallen)
    surveys = [
        rocking.peak_response(rocking.Block(width, 1.0), yim.horizontal(1200, seed), scale=0.3)
        .overturned.reshape(150, 8)
        .sum(axis=1)
        for seed, width in enumerate(stones.width, start=1)
    ]
    covered = coverage(kinds, np.transpose(surveys), 8, [0.3] * 150)
    assert covered == pytest.approx(0.9, abs=3 * 0.3 / 150**0.5)


@pytest.mark.parametrize(
    ("fallen", "standing", "cause"),
    [
        ([0, 0, 5], [5, 5, 0], "fix no curve"),
        ([4, 3, 1], [1, 2, 4], "does not grow"),
        ([100, 100, 101], [900, 900, 899], "ten times outside"),
        ([0.1, 0.5, 0.9], 1, "whole numbers"),
    ],
)
def test_counts_that_fix_no_curve(fallen, standing, cause):
    with pytest.raises(ValueError, match=cause):
        rocking.fit_fragility([1, 2, 3], fallen, standing)


def test_bad_surveys():
    with pytest.warns(RangeWarning, match="no one intensity"):
        rocking.estimate_intensity(KINDS, [0, 10, 20], [20, 10, 0])
    with pytest.raises(ValueError, match="one count for each kind"):
        rocking.estimate_intensity(KINDS, 3, 4)
    with pytest.raises(ValueError, match="no blocks"):
        rocking.estimate_intensity(KINDS, [0] * 3, [0] * 3)
