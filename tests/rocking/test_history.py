import numpy as np
import pytest

import rvlib as rv
from benchmarks.rocking import tilt_by_solve_ivp
from rvlib import rocking
from rvlib.reports import yim

BLOCK = rocking.Block.from_size(10 * yim.FOOT, 5)
STILL = rv.Record([0, 0], dt=0.01)
MOTIONS, VERTICAL = yim.horizontal(6)[:].scaled(0.45), yim.vertical(6)[:].scaled(0.45)


def energy(block, run):
    """Over W R, from the upright position."""
    rise = np.cos(block.critical_angle - np.abs(run.theta)) - np.cos(block.critical_angle)
    return rise + (run.velocity / block.frequency) ** 2 / 2


@pytest.mark.parametrize(("size", "slenderness"), [(3, 5), (0.5, 2), (0.02, 4)])
def test_energy_is_conserved_without_loss_at_impact(size, slenderness):
    block = rocking.Block.from_size(size, slenderness, restitution=1)
    run = rocking.time_history(block, STILL, theta0=0.6 * block.critical_angle, duration=30)
    assert np.count_nonzero(np.diff(run.theta < 0)) > 10
    assert energy(block, run) == pytest.approx(energy(block, run)[0], rel=1e-8, abs=0)


@pytest.mark.parametrize("e", [None, 0.8])
def test_every_impact_scales_the_velocity_by_the_restitution(e):
    block = rocking.Block.from_size(3, 4, e)
    run = rocking.time_history(block, STILL, theta0=0.2, duration=9)
    impacts = np.flatnonzero(run.theta[:-1] * run.theta[1:] < 0)[:12]
    assert impacts.size >= 5
    # At an impact all the energy is kinetic.
    ratios = np.sqrt(energy(block, run)[impacts + 1] / energy(block, run)[impacts])
    assert ratios == pytest.approx(block.restitution, rel=1e-8)


def test_a_mirrored_motion_gives_the_mirrored_history():
    run = rocking.time_history(BLOCK, MOTIONS, VERTICAL, theta0=0.01)
    mirrored = rocking.time_history(BLOCK, MOTIONS.scaled(-1), VERTICAL, theta0=-0.01)
    assert np.array_equal(run.theta, -mirrored.theta)


@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize("with_vertical", [False, True])
def test_short_histories_agree_with_solve_ivp(k, with_vertical):
    x, y = (rv.Record(m.acceleration[k, 250:450] * 1.2, m.dt) for m in (MOTIONS, VERTICAL))
    y = y if with_vertical else None
    expected = tilt_by_solve_ivp(BLOCK, x, y, rtol=1e-10, atol=1e-13, max_step=0.004)
    assert np.count_nonzero(np.diff(expected < 0)) >= 2
    ours = rocking.time_history(BLOCK, x, y).theta[:200]
    assert ours == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())


def test_the_method_is_of_fourth_order():
    push = rv.Record([-4, -4, 3, 0], dt=0.4)
    ends = [
        rocking.time_history(BLOCK, push, duration=4, step=step).theta[10]
        for step in (0.1, 0.025, 0.001)
    ]
    assert abs(ends[0] - ends[2]) > 150 * abs(ends[1] - ends[2])


@pytest.mark.parametrize("upward", [-0.5, 0, 0.5])
def test_uplift_follows_equation_1_within_a_step(upward):
    ramp = rv.Record(np.linspace(0, -0.4 * rv.G, 12), dt=0.1)
    run = rocking.time_history(BLOCK, ramp, rv.Record(np.full(12, upward * rv.G), dt=0.1))
    after = run.time - 1.1 * 0.2 * (1 + upward) / 0.4
    first = np.argmax(after > 1e-9)
    assert not run.theta[:first].any()
    jerk = BLOCK.frequency**2 * np.cos(BLOCK.critical_angle) * 0.4 / 1.1
    assert run.theta[first] == pytest.approx(jerk * after[first] ** 3 / 6, rel=3e-3)


def test_a_block_comes_to_rest_on_time_and_lifts_again():
    block, speed = rocking.Block(0.2, 1.0), 0.02
    quiet_then_pushed = rv.Record(np.r_[np.zeros(1000), np.full(20, 3.0)], dt=0.001)
    run = rocking.time_history(block, quiet_then_pushed, velocity0=speed)
    # Like a bouncing ball: the flights are a geometric series.
    flight = 2 * speed / (block.frequency**2 * np.sin(block.critical_angle))
    last = run.time[:1000][run.theta[:1000] != 0].max()
    assert last == pytest.approx(flight / (1 - block.restitution), abs=0.003)
    assert run.theta[1019] < 0


def test_passing_the_critical_angle_is_not_falling():
    rescue = rocking.pulse("rectangular", 0.1 * rv.G, 0.2)
    run = rocking.time_history(BLOCK, rescue, theta0=1.1 * BLOCK.critical_angle)
    assert run.peak > BLOCK.critical_angle
    assert not run.overturned
    assert run.fall_time == np.inf


def test_the_run_goes_on_until_the_fall():
    run = rocking.time_history(BLOCK, STILL, theta0=1.001 * BLOCK.critical_angle, linearized=True)
    late = np.arccosh((np.pi / 2 / BLOCK.critical_angle - 1) / 0.001) / BLOCK.frequency
    assert run.fall_time == pytest.approx(late, rel=1e-5)
    assert run.overturned
    assert run.theta[-1] == run.peak == np.pi / 2


def test_a_balanced_block_does_not_hang_the_run():
    run = rocking.time_history(BLOCK, STILL, theta0=BLOCK.critical_angle)
    assert (run.peak, run.overturned) == (BLOCK.critical_angle, False)


def test_figure_15():
    block = rocking.Block.from_size(10 * yim.FOOT, 4)
    push = rocking.pulse("rectangular", -rv.G, 2.1)
    start = [0, 0.01 * block.critical_angle, 0, 0]
    run = rocking.peak_response(block, push, theta0=start, scale=[0.258, 0.258, 0.2595, 0.2598])
    assert run.relative_peak[0] == pytest.approx(0.569, abs=5e-4)
    assert run.overturned.tolist() == [False, True, False, True]


def test_an_ensemble_is_its_motions_one_by_one():
    together = rocking.time_history(BLOCK, MOTIONS, VERTICAL)
    for k in range(6):
        alone = rocking.time_history(BLOCK, MOTIONS[k], VERTICAL[k])
        assert np.array_equal(together.theta[k, : alone.time.size], alone.theta)
        assert together.peak[k] == alone.peak


def test_flight_is_warned_of():
    drop = rv.Record([0, -1.2 * rv.G], dt=0.01)
    with pytest.warns(rv.RangeWarning, match="-1.20 g"):
        rocking.time_history(BLOCK, STILL, drop)
    with pytest.warns(rv.RangeWarning, match="-2.40 g"):
        rocking.peak_response(BLOCK, STILL, drop.scaled(-1), scale=-2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"block": rocking.Block(1, [4, 5])}, "one block"),
        ({"record": np.zeros(5)}, "must be a Record"),
        ({"vertical": rv.Record([0, 0], 0.02)}, "dt=0.02"),
        ({"vertical": MOTIONS}, "one motion for each"),
        ({"theta0": 5}, "in rad"),
        ({"step": 1e-300}, "millionth"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        rocking.time_history(**{"block": BLOCK, "record": STILL, **arguments})
