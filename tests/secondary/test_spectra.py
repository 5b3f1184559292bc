import numpy as np
import pytest

import rvlib as rv
from rvlib import secondary
from rvlib.reports import asfura
from rvlib.secondary import Oscillator, ccfs, floor_spectrum, oscillator_modes

BUILDING = asfura.building()
TUNED = BUILDING.modes.periods[0]
PERIODS = np.r_[np.geomspace(0.15, 4, 25), BUILDING.modes.periods]


def test_the_symmetry_of_section_2_6_and_the_diagonal():
    first, second = Oscillator(4, PERIODS[:, None], 0.02, 1), Oscillator(2, PERIODS, 0.07, 3)
    surface = ccfs(BUILDING, asfura.spectrum, first, second)
    assert surface.acceleration.shape == (30, 30)
    assert surface.acceleration.min() < 0
    swapped = ccfs(BUILDING, asfura.spectrum, second, first)
    assert swapped.acceleration == pytest.approx(surface.acceleration)
    assert swapped.displacement == pytest.approx(surface.displacement)
    ordinary = floor_spectrum(BUILDING, asfura.spectrum, 2, PERIODS, 0.07, 3).acceleration
    assert ccfs(BUILDING, asfura.spectrum, second, second).acceleration == pytest.approx(
        ordinary**2
    )


@pytest.mark.parametrize("mass", [0, 5])
def test_the_true_covariance_is_the_combined_systems(mass):
    oscillator = Oscillator(3, 0.55, 0.02, mass)
    true = secondary.stationary_ccfs(BUILDING, asfura.PSD, oscillator, oscillator)
    m = mass or 1e-7
    system = secondary.System(BUILDING, m, [], [(0, 3, m * (2 * np.pi / 0.55) ** 2)])
    rms = secondary.stationary_rms(system, asfura.PSD)
    assert true.acceleration == pytest.approx(rms.acceleration[0] ** 2, rel=1e-5)
    assert true.displacement == pytest.approx(rms.displacement[0] ** 2, rel=1e-5)


def test_the_surface_follows_the_true_covariance():
    first, second = Oscillator(4, PERIODS[:, None], 0.05), Oscillator(2, PERIODS, 0.05)
    ours = ccfs(BUILDING, asfura.spectrum, first, second, correlation_method="exact").displacement
    true = secondary.stationary_ccfs(BUILDING, asfura.PSD, first, second).displacement
    assert ours == pytest.approx(true, abs=0.02 * true.max())


def test_the_three_readings_of_tuned_damping():
    primary, tuned = rv.shear_building(1, 100, 0.02), Oscillator(0, np.pi / 5, 0.002)
    true = secondary.stationary_ccfs(primary, asfura.PSD, tuned, tuned).acceleration
    exact = 0.02 * 0.002 * 0.011
    expected = {"cube-root": exact, "square-root": (0.02 * 0.002) ** 1.5, "classical": 0.011**3}
    for rule, cube in expected.items():
        found = floor_spectrum(primary, asfura.spectrum, 0, np.pi / 5, 0.002, tuned_damping=rule)
        assert found.acceleration**2 / true == pytest.approx(exact / cube, rel=0.003)


def test_equation_4_14_as_printed():
    omega, big = 4.2, BUILDING.modes.omega[0]
    gamma = 0.3 * BUILDING.modes.shapes[4, 0] ** 2
    beta0 = np.sqrt(0.035**2 * (4 + gamma / 0.001) / 0.5 * (big + omega) ** 4 / (4 * omega**4))
    wave, own = np.cos(np.pi * (big**2 / omega**2 - 1) / beta0), np.array([0.05, 0.02])
    expected = (np.sqrt(0.001) + own) / 2 + (np.sqrt(0.001) - own) / 2 * wave
    oscillator = Oscillator(4, 2 * np.pi / omega, 0.02, 0.3)
    modes = oscillator_modes(BUILDING, oscillator, tuned_damping="square-root")
    assert modes.damping == pytest.approx([expected[0], *[0.05] * 4, expected[1]])


def test_perturbation_tends_to_the_direct_solution():
    light = Oscillator(3, PERIODS * 1.0001, mass=1e-3)
    direct, perturbed = (
        oscillator_modes(BUILDING, light, solver=s) for s in ("direct", "perturbation")
    )
    assert perturbed.omega == pytest.approx(direct.omega, rel=1e-5)
    assert perturbed.participation == pytest.approx(direct.participation, rel=0.01, abs=1e-4)
    assert direct.participation.sum(axis=-1) == pytest.approx(1)


@pytest.mark.parametrize("mass", [0, 1e-3, 3])
def test_exact_tuning_is_continuous(mass):
    periods = TUNED * (1 + np.array([-1e-6, -1e-12, 0, 1e-12, 1e-6]))
    found = floor_spectrum(BUILDING, asfura.spectrum, 4, periods, mass=mass).acceleration
    assert found == pytest.approx(found[2], rel=1e-3)


def test_a_jump_in_the_ground_spectrum_does_not_explode():
    def stepped(periods, damping):
        return asfura.spectrum(periods, damping) * np.where(periods > TUNED, 1.01, 1)

    plain, jumpy = (
        floor_spectrum(BUILDING, s, 4, TUNED).acceleration for s in (asfura.spectrum, stepped)
    )
    assert jumpy == pytest.approx(plain, rel=0.03)


def test_a_stiff_oscillator_is_its_floor_and_a_soft_one_the_ground():
    found = floor_spectrum(BUILDING, asfura.spectrum, 4, [1e-3, 100], correlation_method="exact")
    roof = rv.spectrum_analysis(BUILDING, asfura.spectrum).cqc[4]
    assert found.displacement[0] == pytest.approx(roof, rel=1e-4)
    assert found.acceleration[1] == pytest.approx(asfura.spectrum(100, 0.02), rel=1e-3)


def test_bad_input():
    with pytest.raises(ValueError, match="above zero"):
        floor_spectrum(BUILDING, asfura.spectrum, 4, 1.0, damping=0)
    with pytest.raises(ValueError, match="first has shape"):
        ccfs(BUILDING, asfura.spectrum, Oscillator(0, [1, 2]), Oscillator(0, [1, 2, 3]))
    with pytest.raises(ValueError, match="too heavy"), pytest.warns(rv.RangeWarning, match="two"):
        oscillator_modes(BUILDING, Oscillator(0, 3, mass=1e5), solver="perturbation")
