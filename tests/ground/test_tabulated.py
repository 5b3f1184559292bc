import numpy as np
import pytest

import rvlib as rv


def test_a_table_is_a_power_law_between_its_points_and_zero_outside():
    psd = rv.TabulatedPsd([1, 10, 100], [5, 0.05, 0])
    assert psd([0, 0.99, 1, 2, 55, 101]) == pytest.approx([0, 0, 5, 1.25, 0.025, 0])
    apart = rv.envelope_psd([psd, rv.TabulatedPsd([200, 300], [1, 1])])
    assert apart([2, 150, 250]) == pytest.approx([1.25, 0, 1])
    with pytest.raises(ValueError, match="rising"):
        rv.TabulatedPsd([2, 1], [1, 1])


def test_the_fourier_psd_keeps_a_records_energy():
    record = rv.datasets.el_centro()
    psd, omega = rv.fourier_psd(record, duration=10), np.geomspace(0.01, 200, 100_000)
    energy = 2 * rv.G / np.pi * record.arias_intensity
    assert 10 * np.trapezoid(psd(omega), omega) == pytest.approx(energy, rel=0.02)


def test_the_fourier_psd_of_stationary_motions_is_their_psd():
    soil, omega = rv.KanaiTajimi(15.7, 0.6, 0.01), np.geomspace(3, 200, 40)
    psd = rv.fourier_psd(rv.simulate_motions(soil, 30, count=500), duration=30)
    assert psd(omega) == pytest.approx(soil(omega), rel=4 / np.sqrt(500))


def test_arias_intensity_and_significant_duration_of_a_ramp():
    ramp = rv.Record([np.linspace(0, 2, 1001), np.linspace(0, 4, 1001)], dt=0.01)
    assert ramp.arias_intensity == pytest.approx(np.pi / (2 * rv.G) * np.array([40, 160]) / 3)
    assert ramp.significant_duration() == pytest.approx(
        10 * (0.95 ** (1 / 3) - 0.05 ** (1 / 3)), 1e-5
    )
    with pytest.raises(ValueError, match="start below end"):
        ramp.significant_duration(0.9, 0.1)
