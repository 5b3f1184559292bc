import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import rvlib as rv

NOISE = rv.Record(np.random.default_rng(0).normal(size=(2, 300)), 0.02)


@pytest.mark.parametrize("damping", [0, 0.05, 0.9])
@pytest.mark.parametrize("period", [0.007, 0.3, 50])
def test_history_matches_lsim(period, damping):
    omega = 2 * np.pi / period
    restoring = [-(omega**2), -2 * damping * omega]
    system = [[0, 1], restoring], [[0], [-1]], [[1, 0], [0, 1], restoring], np.zeros((3, 1))
    _, outputs, _ = signal.lsim(system, NOISE.acceleration[0], NOISE.time)
    history = rv.oscillator_history(NOISE[0], period, damping)
    ours = history.displacement, history.velocity, history.acceleration
    for actual, expected in zip(ours, outputs.T, strict=True):
        assert_allclose(actual, expected, atol=1e-9 * np.abs(expected).max())


def test_an_undamped_step_response_is_one_minus_cosine():
    history = rv.oscillator_history(rv.Record(np.ones(100), 0.1), 2 * np.pi, 0)
    assert_allclose(history.displacement, np.cos(history.time) - 1, atol=1e-13)


def test_axes_are_motions_damping_periods_samples():
    history = rv.oscillator_history(NOISE, [0.5, 1, 2], [[0.02], [0.05]])
    assert history.acceleration.shape == (2, 2, 3, 300)
    alone = rv.oscillator_history(NOISE[1], 2, 0.02)
    assert_array_equal(history.acceleration[1, 0, 2], alone.acceleration)


def test_frequency_response_matches_the_transfer_function():
    omega = np.linspace(-5, 20, 26)
    assert_allclose(rv.frequency_response(omega, 6, 0.1), signal.freqs([1], [1, 1.2, 36], omega)[1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rv.oscillator_history(NOISE, 0), "periods must be positive"),
        (lambda: rv.oscillator_history([0, 1], 1), "record must be a Record"),
        (lambda: rv.frequency_response(2, 2, 0), "zero damping .* infinite"),
        (lambda: rv.frequency_response(1, 0), "omega_n must be positive"),
        (lambda: rv.frequency_response([1, 2], [1, 2, 3]), r"omega_n has shape \(3,\)"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
