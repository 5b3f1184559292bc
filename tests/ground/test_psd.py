import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import rvlib as rv

OMEGA = np.append(0, np.geomspace(0.01, 1000, 30))


def gain(numerator, denominator):
    return np.abs(signal.freqs(numerator, denominator, OMEGA)[1]) ** 2


def test_white_noise_is_flat():
    assert_array_equal(rv.WhiteNoise(2)([[0, 1], [10, 1e6]]), np.full((2, 2), 2.0), strict=True)


@pytest.mark.parametrize("zeta", [0.1, 0.6, 1.0])
def test_the_models_are_the_gains_of_their_filters(zeta):
    soil = 0.3 * gain([2 * zeta * 15, 15**2], [1, 2 * zeta * 15, 15**2])
    high_pass = gain([1, 0, 0], [1, 2 * 0.7 * 1.5, 1.5**2])
    assert_allclose(rv.KanaiTajimi(15, zeta, 0.3)(OMEGA), soil, rtol=1e-12)
    assert_allclose(rv.CloughPenzien(15, zeta, 0.3, 1.5, 0.7)(OMEGA), soil * high_pass, rtol=1e-12)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rv.WhiteNoise(-1), "g0 must be positive"),
        (lambda: rv.WhiteNoise(1)(-1), "omega must not be negative"),
        (lambda: rv.KanaiTajimi(np.nan, 0.6, 1), "omega_g must be finite"),
        (lambda: rv.KanaiTajimi(15, 0, 1), "zeta_g must be positive"),
        (lambda: rv.KanaiTajimi(15, 60, 1), "zeta_g .* write 0.6"),
        (lambda: rv.CloughPenzien(15, 0.6, 1, [1, 2], 0.6), "omega_f must be one number"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
