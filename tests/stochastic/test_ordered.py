import numpy as np
import pytest
from scipy import integrate, stats

import rvlib as rv


def test_the_factors_of_the_notes():
    expected = [2.96367, 2.62003, 1.80751]
    assert rv.ordered_peak_factor([1, 2, 10], 50, 0.3) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("epsilon", [0.05, 0.5, 0.95])
def test_one_peak_follows_equation_a3_as_printed(epsilon):
    root, eta = np.sqrt(1 - epsilon**2), 1.3
    inner = integrate.quad(lambda x: np.exp(-(x**2) / 2), -30, eta * root / epsilon)[0]
    bracket = (
        epsilon * np.exp(-(eta**2) / 2 / epsilon**2) + root * eta * np.exp(-(eta**2) / 2) * inner
    )
    expected = np.sqrt(2 / np.pi) / (1 + root) * bracket
    assert rv.OrderedPeakDistribution(1, 1, epsilon).pdf(eta) == pytest.approx(expected)


@pytest.mark.parametrize(("epsilon", "parent"), [(0, stats.rayleigh), (1, stats.halfnorm)])
def test_the_limits_are_order_statistics_of_known_distributions(epsilon, parent):
    levels = np.array([-1, 0, 0.5, 2, 3])
    third = rv.OrderedPeakDistribution(3, 20, epsilon)
    assert third.cdf(levels) == pytest.approx(stats.binom.cdf(2, 20, parent.sf(levels)))
    assert rv.ordered_peak_factor(1, 1, epsilon) == pytest.approx(parent.mean())
    assert rv.OrderedPeakDistribution(1, 1, epsilon).mode == pytest.approx(1 - epsilon, abs=1e-3)


@pytest.mark.parametrize(("order", "count"), [(1, 7.3), (5, 5), (10, 412.5), (1, 1e6), (400, 1e3)])
def test_density_mean_mode_and_quantile_agree(order, count):
    peak, levels = rv.OrderedPeakDistribution(order, count, 0.4), np.linspace(0, 9, 90_001)
    density = peak.pdf(levels)
    assert np.trapezoid(density, levels) == pytest.approx(1, abs=1e-6)
    assert peak.mean == pytest.approx(
        np.trapezoid(density * levels, levels), rel=2e-3 if order > 99 else 1e-5
    )
    assert peak.mode == pytest.approx(levels[density.argmax()], abs=2e-4)
    assert peak.cdf(peak.quantile([0.05, 0.9])) == pytest.approx([0.05, 0.9])


def test_theory_against_counted_peaks_of_a_wide_band():
    psd = rv.TabulatedPsd([1, 40], [1, 1])
    histories = rv.simulate_motions(psd, 20, 0.005, 400).acceleration
    counted = rv.largest_peaks(histories, [1, 2, 5, 10, 30]) / np.sqrt(39)
    m0, m2, m4 = (rv.spectral_moment(psd, m) for m in (0, 2, 4))
    epsilon = np.sqrt(1 - m2**2 / (m0 * m4))
    count = 20 / (2 * np.pi) * (1 + np.sqrt(1 - epsilon**2)) * np.sqrt(m4 / m2)
    theory = rv.ordered_peak_factor([1, 2, 5, 10, 30], count, epsilon)
    assert theory == pytest.approx(counted.mean(axis=0), abs=4 * counted[:, 0].std() / 20)
    every = rv.largest_peaks(histories, np.arange(1, 400))
    assert np.count_nonzero(every) / 400 == pytest.approx(count, rel=0.015)


def test_counting_handles_plateaus_jumps_and_ends():
    history = [0, 2, 2, 1, 1.5, -4, 3, 3.5]
    assert rv.largest_peaks(history, [1, 2, 3, 4, 5]).tolist() == [4, 3.5, 2, 1.5, 0]
    assert rv.largest_peaks([0, 1, 1, 2, 2, 3, 0], [1, 2]).tolist() == [3, 0]
    assert rv.largest_peaks([history, history], 2).tolist() == [3.5, 3.5]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 5, 0.3), "order"),
        ((1.5, 5, 0.3), "whole"),
        ((6, 5.5, 0.3), "no peak"),
        ((1, 5, 2), "epsilon"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        rv.ordered_peak_factor(*arguments)
