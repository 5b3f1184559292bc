import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, signal

import rvlib as rv
from rvlib.linear import history as history_module

NOISE = rv.Record(np.random.default_rng(0).normal(size=(5, 200)), 0.02)
BUILDING = rv.shear_building([3, 2, 1], [600, 500, 400])


@pytest.mark.parametrize("rayleigh", [(0, 0), (0.4, 0.003)])
def test_modes_add_up_to_the_solution_of_the_coupled_equations(rayleigh):
    mass = np.array([[3, 0.5, 0], [0.5, 2, 0.2], [0, 0.2, 1]])
    stiffness, influence = BUILDING.stiffness, np.array([1, 0, 0.5])
    dashpots = rayleigh[0] * mass + rayleigh[1] * stiffness
    restoring = -np.linalg.solve(mass, np.hstack([stiffness, dashpots]))
    system = (
        np.vstack([np.eye(6)[3:], restoring]),
        np.append(np.zeros(3), -influence)[:, None],
        np.vstack([np.eye(6), restoring]),
        np.zeros((9, 1)),
    )
    _, expected, _ = signal.lsim(system, NOISE.acceleration[0], NOISE.time)

    omega = np.sqrt(linalg.eigvalsh(stiffness, mass))
    damping = (rayleigh[0] / omega + rayleigh[1] * omega) / 2
    history = rv.time_history(rv.Structure(mass, stiffness, damping, influence), NOISE[0])
    ours = np.vstack([history.displacement, history.velocity, history.acceleration])
    assert_allclose(ours, expected.T, atol=1e-11)


def test_an_ensemble_equals_its_motions_one_by_one():
    expected = [rv.time_history(BUILDING, motion).acceleration for motion in NOISE]
    assert_allclose(rv.time_history(BUILDING, NOISE).acceleration, expected, atol=1e-13)


@pytest.mark.parametrize("values_at_once", [1, 1200, 10**6])
def test_peaks_are_those_of_the_history_whatever_the_chunks(monkeypatch, values_at_once):
    monkeypatch.setattr(history_module, "_VALUES_AT_ONCE", values_at_once)
    displacement = rv.time_history(BUILDING, NOISE).displacement
    shears = np.abs(BUILDING.shear_map @ displacement).max(axis=-1)
    assert_allclose(rv.peak_response(BUILDING, NOISE), np.abs(displacement).max(axis=-1))
    assert_allclose(rv.peak_response(BUILDING, NOISE, BUILDING.shear_map), shears)
    assert rv.peak_response(BUILDING, NOISE[2], BUILDING.shear_map[0]) == pytest.approx(
        shears[2, 0]
    )


@pytest.mark.parametrize("function", [rv.time_history, rv.peak_response])
def test_arguments_of_the_wrong_kind_are_named(function):
    with pytest.raises(ValueError, match="building must be a Structure, not Record"):
        function(NOISE, BUILDING)
    with pytest.raises(ValueError, match="record must be a Record, not ndarray"):
        function(BUILDING, NOISE.acceleration)
