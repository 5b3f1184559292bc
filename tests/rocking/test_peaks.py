import numpy as np
import pytest
from scipy import stats

import rvlib as rv
from rvlib import rocking
from rvlib.reports import yim

BLOCK = rocking.Block.from_size(10 * yim.FOOT, 5)


@pytest.fixture(scope="module")
def peaks():
    return rocking.peak_response(BLOCK, yim.horizontal(40), scale=[0.05, 0.45, 2])


def test_peaks_are_those_of_the_histories():
    x, y, ratios = yim.horizontal(5), yim.vertical(5), [4, 6]
    grid = rocking.peak_response(rocking.Block(1, ratios), x, y, scale=0.25)
    for k, ratio in enumerate(ratios):
        run = rocking.time_history(rocking.Block(1, ratio), x[:].scaled(0.25), y[:].scaled(0.25))
        assert np.array_equal(grid.peak[:, k], run.peak)
        assert np.array_equal(grid.overturned[:, k], run.overturned)


def test_the_interval_is_scipys(peaks):
    chance = peaks.overturning(0.8)
    assert chance.count[0] == 0 < chance.count[1] < chance.count[2] == 40
    for count, low, high in zip(chance.count, chance.low, chance.high, strict=True):
        assert (low, high) == pytest.approx(stats.binomtest(count, 40).proportion_ci(0.8))


def test_exceedance_falls_to_the_chance_of_overturning(peaks):
    curves = peaks[:30].exceedance([0, 0.3, 0.6, 5]).probability
    assert curves.shape == (3, 4)
    assert (np.diff(curves) <= 0).all()
    assert np.array_equal(curves[:, -1], peaks.overturned[:30].mean(axis=0))


@pytest.mark.parametrize(
    ("feet", "slenderness", "scale"),
    [(10, 5, [0.3, 0.4, 0.5, 0.6]), ([20, 10, 5], 5, 0.45), (10, [4, 5, 6], 0.45)],
    ids=["intensity", "size", "slenderness"],
)
def test_the_three_trends(feet, slenderness, scale):
    blocks = rocking.Block.from_size(np.multiply(feet, yim.FOOT), slenderness)
    chance = rocking.peak_response(blocks, yim.horizontal(500), scale=scale).overturning()
    assert (chance.low[1:] > chance.high[:-1]).all()


def test_statistics_need_an_ensemble(peaks):
    with pytest.raises(ValueError, match="one motion"):
        rocking.peak_response(BLOCK, rv.datasets.el_centro()).overturning()
    with pytest.raises(ValueError, match="confidence"):
        peaks.overturning(90)
    with pytest.raises(ValueError, match="slice"):
        peaks[3]
