import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rvlib as rv


@pytest.mark.parametrize(("method", "rho"), [("exact", 0.4730), ("approximate", 0.4744)])
def test_the_cross_term_keeps_its_sign(method, rho):
    ours = rv.cqc([[3, 4], [3, -4]], [1, 0.9], 0.05, method)
    assert_allclose(ours**2, [25 + 24 * rho, 25 - 24 * rho], atol=24 * 5e-5)


def test_identical_modes_add_and_distant_modes_give_srss():
    peaks = [[3, 4], [3, -4], [0.1, -0.1], [0, 0]]
    assert_allclose(rv.cqc(peaks, [5, 5], 0.05), [7, 1, 0, 0])
    assert_allclose(rv.srss(peaks), [5, 5, np.sqrt(0.02), 0])
    assert_allclose(rv.absolute_sum(peaks), [7, 7, 0.2, 0])
    assert_allclose(rv.cqc(peaks, [1, 1e5], 0.05), rv.srss(peaks))
    assert_allclose(rv.cqc(peaks, [1, 1.01], 0), rv.srss(peaks))
    assert rv.cqc(-3, 5, 0.05) == 3


def test_cqc_never_exceeds_the_absolute_sum_and_ignores_mode_order():
    rng = np.random.default_rng(0)
    for _ in range(200):
        size = rng.integers(1, 12)
        omega = 10 ** rng.uniform(0, rng.choice([0.01, 0.3, 3]), size)
        damping, peaks = rng.uniform(0, 0.3, size), rng.normal(size=(2, 3, size))
        combined, shuffle = rv.cqc(peaks, omega, damping), rng.permutation(size)
        assert combined.shape == (2, 3)
        assert (combined <= rv.absolute_sum(peaks) * (1 + 1e-12)).all()
        assert_allclose(rv.cqc(peaks[..., shuffle], omega[shuffle], damping[shuffle]), combined)


def test_inputs_are_not_changed():
    given = [[3.0, -4.0], [10.0, 9.0], [0.0, 0.05]]
    peaks, omega, damping = arrays = np.array(given)
    rv.cqc(peaks, omega, damping)
    rv.srss(peaks)
    rv.absolute_sum(peaks)
    assert_array_equal(arrays, given)


def test_a_negative_double_sum_is_an_error_and_not_nan():
    omega, damping = [17, 42, 62, 73, 86], [0.7, 0.5, 0.5, 0.7, 0.5]
    values, vectors = np.linalg.eigh(rv.modal_correlation(omega, damping, method="approximate"))
    assert values[0] < 0
    with pytest.raises(ValueError, match=r"negative.*use the exact ones"):
        rv.cqc(vectors[:, 0], omega, damping, "approximate")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rv.cqc([1, 2, 3], [1, 2], 0.05), "length 3 .* omega has 2 modes"),
        (lambda: rv.cqc([1, np.nan], [1, 2], 0.05), r"modal_peaks\[1\] is nan"),
        (lambda: rv.srss([]), "modal_peaks is empty"),
        (lambda: rv.absolute_sum([np.inf]), "modal_peaks must be finite"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
