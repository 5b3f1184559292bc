import numpy as np
import pytest

import rvlib as rv
from rvlib.rocking import Block, pulse


def test_both_descriptions_give_one_block():
    block = Block.from_size(size=2.5, slenderness=4 / 3)
    assert (block.width, block.height) == pytest.approx((3, 4))
    assert block.critical_angle == pytest.approx(np.arcsin(0.6))
    assert block.uplift_acceleration == pytest.approx(0.75 * rv.G)


@pytest.mark.parametrize("slenderness", [0.8, 2, 5, 20])
def test_restitution_and_frequency_follow_from_a_cloud_of_particles(slenderness):
    block = Block(1, slenderness)
    cells = (np.arange(600) + 0.5) / 600
    x, y = np.meshgrid(cells, cells * slenderness)
    inertia = np.mean(x**2 + y**2)
    momentum_about_the_other_corner = np.mean((x - 1) * x + y**2)
    assert block.restitution == pytest.approx(momentum_about_the_other_corner / inertia, abs=1e-5)
    assert block.frequency**2 == pytest.approx(rv.G * block.size / inertia, rel=1e-5)


def test_the_center_is_over_the_corner_at_the_critical_angle():
    block = Block(1, 3)
    for side in (1, -1):
        x, y = block.corners(side * block.critical_angle)
        assert (x.mean(), y.mean(), y.min()) == pytest.approx((side / 2, block.size, 0))


def test_a_squat_block_is_refused_unless_its_restitution_is_given():
    with pytest.raises(ValueError, match="too squat"):
        Block(2, [3, 1.4])
    assert Block(2, 1, restitution=0.3).restitution == 0.3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 1), "width"),
        ((1, np.nan), "height"),
        ((1, 5, 92), "restitution"),
        (([1, 2], [5, 6, 7]), "shape"),
    ],
)
def test_bad_dimensions(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Block(*arguments)


@pytest.mark.parametrize(
    ("shape", "area"), [("rectangular", 1), ("half-sine", 2 / np.pi), ("sine", 0)]
)
def test_a_pulse_has_its_height_length_and_area(shape, area):
    record = pulse(shape, 3, 0.5)
    assert (record.pga, record.duration) == pytest.approx((3, 0.5))
    assert record.velocity[-1] == pytest.approx(1.5 * area, abs=1e-4)
