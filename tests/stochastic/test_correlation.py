import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate

import rvlib as rv

METHODS = ["exact", "approximate"]


def by_quadrature(omega, damping, order, psd=lambda w: 1):
    def moment(i, j):
        def integrand(w):
            h = [1 / (omega[k] ** 2 - w**2 + 2j * damping[k] * omega[k] * w) for k in (i, j)]
            return w**order * psd(w) * (h[0] * h[1].conjugate()).real

        edges = [0, *sorted(omega), 2 * max(omega), np.inf]
        return sum(
            integrate.quad(integrand, edges[k], edges[k + 1], epsabs=1e-13, limit=200)[0]
            for k in range(4)
        )

    return moment(0, 1) / np.sqrt(moment(0, 0) * moment(1, 1))


@pytest.mark.parametrize(
    ("omega", "damping", "exact", "approximate"),
    [
        ([1, 0.9], [0.05, 0.05], [0.4730, 0.4564, 0.4730], [0.4744, 0.4576, 0.4744]),
        ([1, 0.8], [0.02, 0.10], [0.1535, 0.1441, 0.1781], [0.1558, 0.1462, 0.1807]),
        ([1, 0.5], [0.05, 0.05], [0.0185, -0.0101, 0.0185], [0.0220, -0.0091, 0.0220]),
    ],
)
def test_tabulated_values(omega, damping, exact, approximate):
    # Computed apart from rvlib (Eq. 4 by quadrature; Eqs. 8-10), to one unit in the last digit.
    for method, expected in zip(METHODS, [exact, approximate], strict=True):
        ours = [rv.modal_correlation(omega, damping, order, method)[0, 1] for order in range(3)]
        assert_allclose(ours, expected, atol=1e-4)


@pytest.mark.parametrize("order", range(3))
@pytest.mark.parametrize(
    ("omega", "damping"),
    [
        ([1, 0.9], [0.05, 0.05]),
        ([1, 0.8], [0.02, 0.1]),
        ([8, 10], [0.02, 0.1]),
        ([3, 3], [0.01, 0.2]),
        ([1, 1.005], [0.005, 0.005]),
        ([1, 30], [0.95, 0.3]),
    ],
)
def test_exact_coefficients_match_quadrature(omega, damping, order):
    rho = rv.modal_correlation(omega, damping, order)[0, 1]
    assert rho == pytest.approx(by_quadrature(omega, damping, order), abs=1e-8)


@pytest.mark.parametrize("order", range(3))
def test_filtered_noise_matches_quadrature(order):
    psd, omega, damping = rv.KanaiTajimi(15, 0.6, 1), [40, 60], [0.05, 0.02]
    rho = rv.modal_correlation(omega, damping, order, psd=psd)[0, 1]
    assert rho == pytest.approx(by_quadrature(omega, damping, order, psd), abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", range(3))
def test_properties_of_random_matrices(order, method):
    rng = np.random.default_rng(0)
    for _ in range(100):
        size = rng.integers(1, 12)
        omega = 10 ** rng.uniform(0, rng.choice([0.01, 0.3, 3]), size)
        damping = 10 ** rng.uniform(-3, -0.3, size)
        rho = rv.modal_correlation(omega, damping, order, method)
        assert_array_equal(rho, rho.T)
        assert_array_equal(np.diag(rho), 1)
        assert_allclose(rv.modal_correlation(7 * omega, damping, order, method), rho, atol=1e-9)
        if method == "exact":
            assert np.linalg.eigvalsh(rho)[0] > -1e-10


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("order", range(3))
def test_zero_damping_is_the_limit_of_light_damping(order, method):
    omega, damping = [1, 1, 1, 2], np.array([0, 0, 0.05, 0])
    light = rv.modal_correlation(omega, damping + 1e-10, order, method)
    assert_allclose(rv.modal_correlation(omega, damping, order, method), light, atol=1e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"omega": []}, "omega is empty"),
        ({"omega": [1, np.nan]}, r"omega\[1\] is nan"),
        ({"omega": [0, 1]}, "omega must be positive"),
        ({"omega": [[1, 2]]}, "omega must be a flat list"),
        ({"damping": [0.05] * 3}, "damping has length 3, but there are 2 modes"),
        ({"damping": 5}, "for 5% write 0.05"),
        ({"order": 3}, "order must be one of 0, 1, 2"),
        ({"method": "cqc"}, "method must be one of 'exact', 'approximate'"),
        ({"method": "approximate", "psd": rv.WhiteNoise(1)}, "are for white noise"),
        ({"psd": lambda omega: 0}, "psd is zero"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        rv.modal_correlation(**{"omega": [1, 2], "damping": 0.05} | options)
