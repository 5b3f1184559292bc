import numpy as np
import pytest
from numpy.testing import assert_allclose

import rvlib as rv
from rvlib.reports import der_kiureghian as report

BUILDING = report.building()
MAPS = report.responses(BUILDING)
ROWS = np.array([MAPS["displacement"][-1], MAPS["rotation"][-1], MAPS["shear"][0]])


@pytest.fixture(scope="module")
def motions():
    return report.motions(count=1000)


@pytest.fixture(scope="module")
def simulated(motions):
    return rv.peak_response(BUILDING, motions, ROWS)


@pytest.fixture(scope="module", params=["exact", "approximate"])
def analysis(request, motions):
    spectrum, duration = rv.mean_spectrum(motions), report.STRONG_DURATION
    return rv.spectrum_analysis(
        BUILDING, spectrum, ROWS, duration, correlation_method=request.param
    )


def test_the_ten_frequencies():
    hertz = [1.999, 2.110, 5.836, 6.160, 9.200, 9.710, 11.819, 12.474, 13.480, 14.228]
    # One unit in the last digit: the closed form below gives 11.81845 for the seventh.
    assert_allclose(1 / BUILDING.modes.periods, hertz, rtol=0, atol=1e-3)


@pytest.mark.parametrize("eccentricity", [0, 0.3, -2])
def test_eccentricity_splits_each_frequency_of_the_plane_frame(eccentricity):
    plane = 2 * np.sqrt(2059) * np.sin(np.arange(1, 10, 2) * np.pi / 22)
    split = np.sqrt(1 + np.array([-1, 1]) * eccentricity / 5.56)
    expected = np.sort(np.outer(plane, split), axis=None)
    assert_allclose(report.building(eccentricity).modes.omega, expected, rtol=1e-12)


def test_the_responses_follow_statics():
    forces, moments = [1, 2, 3, 4, 5], [10, 0, 0, 0, -1]
    state = np.linalg.solve(BUILDING.stiffness, np.column_stack([forces, moments]).ravel())
    assert_allclose(MAPS["displacement"] @ state, state[0::2])
    assert_allclose(MAPS["rotation"] @ state, state[1::2])
    assert_allclose(MAPS["shear"] @ state, [15, 14, 12, 9, 5])
    assert_allclose(MAPS["torque"] @ state, [9, -1, -1, -1, -1])
    assert_allclose(MAPS["pseudo-acceleration"] @ state, np.divide(forces, 1e5))


def test_a_symmetric_building_does_not_twist_by_any_rule(motions):
    building, spectrum = report.building(eccentricity=0), rv.mean_spectrum(motions[:3])
    maps = report.responses(building)
    twist = np.vstack([maps["rotation"], maps["torque"]])
    result = rv.spectrum_analysis(building, spectrum, twist, 11)
    for name in ("cqc", "srss", "absolute_sum", "mean", "std", "mean_frequency"):
        assert not getattr(result, name).any(), name
    assert not rv.peak_response(building, motions[:3], twist).any()

    sway = rv.spectrum_analysis(building, spectrum, maps["displacement"], 11)
    plane = rv.spectrum_analysis(rv.shear_building([1e5] * 5, 205_900e3), spectrum, duration=11)
    assert_allclose([sway.srss, sway.mean], [plane.srss, plane.mean])


def test_the_motions_are_those_the_report_describes(motions):
    assert_allclose(motions.pga.mean(), 0.5 * rv.G)
    assert_allclose([report.PSD.omega_g, report.PSD.zeta_g], [5 * np.pi, 0.6])
    assert_allclose(report.ENVELOPE([4, 15]), 1)
    assert report.STRONG_DURATION == 11


def test_equation_28_is_within_5_percent_of_simulation(analysis, simulated):
    # From seed to seed these ratios scatter by at most 0.003, and none is further than 0.02 from 1.
    assert_allclose(analysis.mean / simulated.mean(axis=0), 1, rtol=0, atol=0.05)


def test_srss_is_a_quarter_low_on_translation_and_over_double_on_rotation(analysis, simulated):
    # From seed to seed these scatter by 0.001 on translation and 0.006 on rotation.
    displacement, rotation, shear = analysis.srss / simulated.mean(axis=0)
    assert_allclose([displacement, shear], 0.75, rtol=0, atol=0.03)
    assert rotation > 2


def test_equation_29_is_near_the_simulated_deviation(analysis, simulated):
    # The method is up to 8% low here. A deviation from 1,000 peaks errs by 2.6%: allow four times.
    assert_allclose(analysis.std / simulated.std(axis=0, ddof=1), 1, rtol=0, atol=0.08 + 4 * 0.026)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: report.building(5.56), "eccentricity must be under 5.56 m"),
        (lambda: report.building(np.nan), "eccentricity must be finite"),
        (lambda: report.building(damping=[0.05] * 5), "length 5, but there are 10 modes"),
        (lambda: report.responses(rv.shear_building([1] * 10, 1)), "must come from"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
