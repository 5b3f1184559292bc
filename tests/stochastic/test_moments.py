import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, linalg, special, stats

import rvlib as rv

WHITE = rv.WhiteNoise(1)
SOIL = rv.KanaiTajimi(15.7, 0.6, 0.01)


def state_covariance(stiffness, dashpots, soil=SOIL):
    """Solve Lyapunov's equation for (u, u') of unit masses on a Kanai-Tajimi soil layer."""
    n = len(stiffness)
    layer = [-(soil.omega_g**2), -2 * soil.zeta_g * soil.omega_g]
    system = linalg.block_diag(
        np.block([[np.zeros((n, n)), np.eye(n)], [-stiffness, -dashpots]]), [[0, 1], layer]
    )
    system[n : 2 * n, -2:] -= layer
    noise = np.diag([0] * (2 * n + 1) + [np.pi * soil.g0])
    covariance = linalg.solve_continuous_lyapunov(system, -noise)
    return covariance[:n, :n], covariance[n:-2, n:-2]


@pytest.mark.parametrize("zeta", [0.005, 0.05, 0.6, 1])
def test_kanai_tajimi_variance_has_its_closed_form(zeta):
    expected = np.pi * 0.01 * 15 * (1 + 4 * zeta**2) / (4 * zeta)
    assert_allclose(rv.spectral_moment(rv.KanaiTajimi(15, zeta, 0.01)), expected, rtol=1e-6)


@pytest.mark.parametrize("order", [-0.9, 0, 1, 2.5, 8])
def test_moments_of_an_exponential_are_the_gamma_function(order):
    assert_allclose(rv.spectral_moment(lambda w: np.exp(-w), order), special.gamma(order + 1), 1e-6)


@pytest.mark.parametrize("order", [-0.95, 0.5, 0.95])
def test_slow_tails_are_counted(order):
    expected = np.pi / 2 / np.cos(np.pi * order / 2)
    assert_allclose(rv.spectral_moment(lambda w: 1 / (1 + w**2), order), expected, rtol=1e-6)


@pytest.mark.parametrize("order", [-4, -2, 0])
def test_clough_penzien_moments_match_quadrature(order):
    psd = rv.CloughPenzien(15, 0.6, 1, 1.5, 0.6)
    expected, _ = integrate.quad(lambda w: w**order * psd(w), 0, np.inf)
    assert_allclose(rv.spectral_moment(psd, order), expected, rtol=1e-6)


@pytest.mark.parametrize("low", [0.37, 2.0, 91.3])
@pytest.mark.parametrize("width", [0.011, 5])
def test_a_band_with_sharp_edges_is_found(low, width):
    high = low * (1 + width)
    moment = rv.spectral_moment(lambda w: (w > low) & (w < high), order=2)
    assert_allclose(moment, (high**3 - low**3) / 3, rtol=1e-6)


def test_a_jagged_table_integrates_to_its_trapezoids():
    omega, density = np.linspace(0, 150, 1000), np.random.default_rng(0).exponential(size=1000)
    moment = rv.spectral_moment(lambda w: np.interp(w, omega, density, right=0))
    assert_allclose(moment, np.trapezoid(density, omega), rtol=1e-6)


def test_a_cutoff_makes_white_noise_finite():
    assert_allclose(rv.spectral_moment(WHITE, 2, cutoff=30), 9000, rtol=1e-6)


@pytest.mark.parametrize("zeta", [0.005, 0.02, 0.2, 0.9])
def test_white_noise_moments_of_oscillators_have_their_closed_forms(zeta):
    omega = np.array([0.03, 1, 6.3, 77, 2000])
    moments = rv.oscillator_moments(WHITE, omega, zeta)
    variance = np.pi / (4 * zeta * omega**3)
    first = np.arccos(zeta) / (2 * zeta * np.sqrt(1 - zeta**2) * omega**2)
    assert_allclose(moments.lambda0, variance, rtol=1e-6)
    assert_allclose(moments.lambda1, first, rtol=1e-6)
    assert_allclose(moments.lambda2, variance * omega**2, rtol=1e-6)
    assert_allclose(moments.crossing_rate, omega / np.pi, rtol=1e-6)  # Eq. 21
    assert_allclose(moments.bandwidth, rv.oscillator_bandwidth(zeta), rtol=1e-6)  # Eq. 22


@pytest.mark.parametrize("damping", [[0.005] * 4, [0.005, 0.1, 0.02, 0.5]])
def test_cross_moments_match_a_lyapunov_solution(damping):
    omega = np.array([2, 2.01, 15.7, 120])
    covariances = state_covariance(np.diag(omega**2), np.diag(2 * omega * damping))
    for order, expected in zip([0, 2], covariances, strict=True):
        scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
        ours = rv.cross_moments(SOIL, omega, damping, order)
        assert_allclose(ours / scale, expected / scale, rtol=0, atol=1e-6)


def test_response_moments_match_a_lyapunov_solution_without_modes():
    building = rv.shear_building([2e5] * 3, 2e8, damping=0.005)
    stiffness, rows = building.stiffness / 2e5, building.drift_map
    displacement, velocity = state_covariance(stiffness, 2 * 0.005 * linalg.sqrtm(stiffness).real)
    moments = rv.response_moments(building, SOIL, rows)
    assert_allclose(moments.rms**2, np.diag(rows @ displacement @ rows.T), rtol=1e-6)
    assert_allclose(moments.rms_rate**2, np.diag(rows @ velocity @ rows.T), rtol=1e-6)


def test_simulated_oscillators_have_the_predicted_variance_and_crossing_rate():
    motions = rv.simulate_motions(SOIL, duration=20, count=400)
    settled = rv.oscillator_history(motions, 1.0, 0.1).displacement[:, 1000:]
    squares = (settled**2).mean(axis=1)
    rates = np.count_nonzero(np.diff(np.sign(settled)), axis=1) / 10
    moments = rv.oscillator_moments(SOIL, 2 * np.pi, 0.1)
    # Four standard errors of a mean over independent motions.
    assert abs(squares.mean() - moments.lambda0) < 4 * stats.sem(squares)
    assert abs(rates.mean() - moments.crossing_rate) < 4 * stats.sem(rates)


def test_a_zero_quantity_gives_zero():
    moments = rv.response_moments(rv.shear_building([1, 1], 100), SOIL, [0, 0])
    assert moments.rms == moments.crossing_rate == moments.bandwidth == 0


def test_inputs_are_not_changed_even_by_a_psd_that_works_in_place():
    def in_place(omega):
        omega[:] = SOIL(omega)
        return omega

    omega, damping = np.array([9.0, 3.0]), np.array([0.05, 0.02])
    expected = rv.cross_moments(SOIL, omega, damping)
    assert_allclose(rv.cross_moments(in_place, omega, damping), expected)
    assert_array_equal([omega, damping], [[9, 3], [0.05, 0.02]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rv.spectral_moment(WHITE), "order 0 diverges as omega goes to infinity"),
        (lambda: rv.spectral_moment(SOIL, 1), "order 1 diverges as omega goes to infinity"),
        (lambda: rv.spectral_moment(SOIL, 2), "order 2 diverges as omega goes to infinity"),
        (lambda: rv.spectral_moment(SOIL, -1), "order -1 diverges as omega goes to zero"),
        (lambda: rv.cross_moments(WHITE, 5, 0.05, 3), "order 3 diverges"),
        (lambda: rv.cross_moments(WHITE, 5, 0.05, 4), "order 4 diverges"),
        (lambda: rv.oscillator_moments(SOIL, 5, 0), "undamped .* diverge"),
        (lambda: rv.spectral_moment(lambda w: 1 / (w**2 - 7) ** 2), "near omega = 2.64|is inf"),
        (lambda: rv.spectral_moment(SOIL, 9), "order must lie within"),
        (lambda: rv.spectral_moment(SOIL, cutoff=-1), "cutoff must be positive"),
        (lambda: rv.spectral_moment([1, 2]), "psd must be a function"),
        (lambda: rv.spectral_moment(lambda w: w * np.nan), "psd must be finite"),
        (lambda: rv.spectral_moment(lambda w: 1j * w), "psd must return one real number"),
        (lambda: rv.cross_moments(SOIL, [1, 2], [0.05] * 3), "damping has length 3"),
        (lambda: rv.response_moments(SOIL, SOIL), "building must be a Structure"),
        (lambda: rv.Moments(-1, 1, 1), "lambda0 must not be negative"),
    ],
)
def test_divergence_and_bad_input_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
