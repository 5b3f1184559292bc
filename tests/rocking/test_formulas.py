import numpy as np
import pytest

import rvlib as rv
from rvlib import rocking

BLOCK = rocking.Block(0.2, 1.0, restitution=1)
STILL = rv.Record([0, 0], dt=0.001)


@pytest.mark.parametrize("share", [0.02, 0.3, 0.7, 0.99])
def test_the_period_is_that_of_the_linearized_history(share):
    tilt = share * BLOCK.critical_angle
    period = rocking.free_period(BLOCK, tilt)
    run = rocking.time_history(BLOCK, STILL, theta0=tilt, duration=2 * period, linearized=True)
    impacts = np.flatnonzero(np.diff(run.theta < 0))
    times = run.time[impacts] - run.theta[impacts] / run.velocity[impacts]
    assert times[2] - times[0] == pytest.approx(period, rel=1e-4)


def test_free_rotation_is_the_linearized_history():
    run = rocking.time_history(BLOCK, STILL, theta0=0.05, velocity0=0.3, linearized=True)
    assert run.theta == pytest.approx(rocking.free_rotation(BLOCK, run.time, 0.05, 0.3), abs=1e-10)


@pytest.mark.parametrize("shape", ["rectangular", "half-sine"])
@pytest.mark.parametrize("length", [0.2, 0.5, 1, 2, 4])
def test_a_pulse_boundary_divides_standing_from_falling(shape, length):
    duration = length / BLOCK.frequency
    pulse = rocking.pulse(shape, rocking.overturning_acceleration(BLOCK, duration, shape), duration)
    run = rocking.peak_response(BLOCK, pulse, scale=[0.9998, 1.0002], linearized=True)
    assert run.overturned.tolist() == [False, True]


def test_the_rectangular_boundary_satisfies_equation_13_as_printed():
    lengths = np.array([0.3, 1, 3])
    x = rocking.overturning_acceleration(BLOCK, lengths / BLOCK.frequency)
    x /= rv.G * BLOCK.critical_angle
    assert np.cosh(lengths) == pytest.approx(1 + 1 / (2 * x * (x - 1)))


def test_equation_14_is_on_the_unsafe_side():
    durations = np.array([0.5, 1, 2, 4]) / BLOCK.frequency
    true, housner = (
        rocking.overturning_acceleration(BLOCK, durations, "half-sine", method)
        / (rv.G * BLOCK.critical_angle)
        for method in ("exact", "housner")
    )
    assert true == pytest.approx([3.930, 2.364, 1.592, 1.226], abs=6e-4)
    assert housner == pytest.approx([6.362, 3.297, 1.862, 1.272], abs=6e-4)


def test_housners_velocity_is_the_impulse_that_overturns():
    impulse = 1e-6 * rocking.overturning_acceleration(BLOCK, 1e-6)
    assert rocking.housner_velocity(BLOCK) == pytest.approx(impulse, rel=1e-5)


@pytest.mark.parametrize("tilt", [0, 0.1])
def test_the_energy_is_just_enough_to_overturn(tilt):
    speed = np.sqrt(2 * rocking.overturning_energy(BLOCK, tilt) / BLOCK.size) * BLOCK.frequency
    fates = [
        rocking.time_history(BLOCK, STILL, theta0=tilt, velocity0=factor * speed).overturned
        for factor in (0.99999, 1.00001)
    ]
    assert fates == [False, True]
    assert rocking.overturning_energy(BLOCK, 1.0) == 0


def test_use_outside_the_range_warns_or_is_refused():
    with pytest.warns(rv.RangeWarning, match="slender"):
        rocking.housner_velocity(rocking.Block(1, 2))
    with pytest.warns(rv.RangeWarning, match="first impact"):
        rocking.free_rotation(BLOCK, 2, 0.1)
    with pytest.raises(ValueError, match="never comes back"):
        rocking.free_period(BLOCK, 0.3)
    with pytest.raises(ValueError, match="shape must be one of"):
        rocking.overturning_acceleration(BLOCK, 1, "sine")
