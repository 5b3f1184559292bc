import numpy as np
import pytest

import rvlib as rv

RECORD, SIGMA = rv.datasets.el_centro(), 2**0.25
SOIL = rv.KanaiTajimi(15.7, 0.6, 0.01)


def test_a_coefficient_is_equation_30_with_the_wavelet_of_equation_32():
    transform = rv.wavelet_transform(RECORD)
    for band in (20, 26):
        a, near = transform.scales[band], np.abs(transform.time - 4) < 3
        t = (RECORD.time - transform.time[near, None]) / a
        wavelet = (SIGMA * np.sinc(SIGMA * t) - np.sinc(t)) / np.sqrt((SIGMA - 1) * a)
        expected = wavelet @ RECORD.acceleration * RECORD.dt
        assert transform.coefficients[band, near] == pytest.approx(
            expected, abs=0.04 * expected.max()
        )


@pytest.mark.parametrize("record", [RECORD, rv.datasets.load("loma-prieta")])
def test_energy_and_reconstruction(record):
    transform, energy = rv.wavelet_transform(record), np.sum(record.acceleration**2) * record.dt
    assert transform.energy.sum() == pytest.approx(energy, rel=0.002)
    assert transform.inverse().acceleration == pytest.approx(
        record.acceleration, abs=0.002 * record.pga
    )
    power = rv.wavelet_functionals(record)
    per_band = np.diff(power.edges) * power.density.mean(axis=1) * power.duration
    assert per_band == pytest.approx(transform.energy, rel=1e-3)


def test_the_density_of_an_ensemble_is_its_psd_times_its_envelope_squared():
    envelope = rv.TrapezoidEnvelope(10, 30, 40)
    power = rv.wavelet_functionals(rv.simulate_motions(SOIL, 40, count=300, envelope=envelope))
    centers = np.sqrt(power.edges[1:] * power.edges[:-1])
    bands = (centers > 8) & (centers < 200)
    for start, end in ((15, 25), (3, 7)):
        during = (power.time > start) & (power.time < end)
        level = np.mean(envelope(power.time[during]) ** 2)
        ratio = power.density[bands][:, during].mean(axis=1) / SOIL(centers[bands]) / level
        assert ratio.mean() == pytest.approx(1, abs=0.06)


def test_scaling_meets_the_spectrum_and_keeps_each_bands_course():
    target = rv.psd_spectrum(SOIL, 15)
    own, scaled = rv.wavelet_functionals(RECORD), rv.wavelet_functionals(RECORD, target)
    assert scaled.converged
    factors = scaled.values[10:-1] / own.values[10:-1]
    assert np.ptp(factors, axis=1) == pytest.approx(0, abs=1e-9)
    for omega in np.sqrt(scaled.edges[1:] * scaled.edges[:-1])[[14, 22, 28]]:
        peak = rv.wavelet_analysis(rv.shear_building(1, omega**2), scaled, orders=1).peaks
        assert omega**2 * peak == pytest.approx(target(2 * np.pi / omega), rel=0.02)


def test_bad_input():
    with pytest.raises(ValueError, match="zero throughout"):
        rv.wavelet_functionals(RECORD.scaled(0))
    with pytest.raises(ValueError, match="lowest"):
        rv.wavelet_transform(RECORD, lowest=500)
