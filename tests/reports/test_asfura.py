import numpy as np
import pytest

from rvlib import secondary
from rvlib.reports import asfura

TABLES = asfura.tables()
EQUAL = [case for case in asfura.CASES if case[1] in "13"]


def errors(found, case, column):
    rows = TABLES[TABLES.case == case]
    printed = np.r_[rows[f"acceleration_{column}"], rows[f"displacement_{column}"]]
    ratios = np.r_[found.acceleration, found.displacement] / printed - 1
    # One printed value of B33 is a slip; see the table's note.
    return np.delete(ratios, 4) if (case, column) == ("B33", "exact") else ratios


@pytest.mark.parametrize("case", asfura.CASES)
def test_the_ccfs_columns(case):
    system, row = asfura.example(case), TABLES[TABLES.case == case].iloc[0]
    own = system.fixed_base.mass[0, 0], -system.coupling.min(), system.fixed_base.damping[0]
    assert own == pytest.approx((row.mass, row.stiffness, row.damping))
    found = secondary.ccfs_response(system, asfura.spectrum)
    assert errors(found, case, "ccfs") == pytest.approx(0, abs=0.02 if case in EQUAL else 0.05)


@pytest.mark.parametrize("case", EQUAL)
def test_the_exact_columns(case):
    found = secondary.coupled_response(asfura.example(case), asfura.spectrum)
    assert errors(found, case, "exact") == pytest.approx(0, abs=0.002)
    assert found.damping == pytest.approx(0.05)


@pytest.mark.parametrize("case", asfura.CASES)
def test_the_exact_columns_with_the_closest_pair_sharing_its_damping(case):
    damping = asfura.exact_damping(case)
    found = secondary.coupled_response(asfura.example(case), asfura.spectrum, damping=damping)
    assert errors(found, case, "exact") == pytest.approx(0, abs=0.002)


def test_classical_damping_is_high_just_beside_tuning():
    system = asfura.example("B21")
    true = secondary.stationary_rms(system, asfura.PSD).acceleration[0]
    classical = secondary.coupled_response(system, asfura.spectrum).acceleration[0]
    assert classical / true == pytest.approx(1.15, abs=0.01)


@pytest.mark.parametrize(("case", "excess"), [("A41", 0.10), ("B41", 0.14)])
def test_exact_is_low_for_a_light_tuned_secondary_with_its_own_damping(case, excess):
    system = asfura.example(case)
    classical = secondary.coupled_response(system, asfura.spectrum)
    assert errors(classical, case, "exact") == pytest.approx(0, abs=0.004)
    true = secondary.stationary_rms(system, asfura.PSD)
    assert errors(true, case, "exact").mean() == pytest.approx(excess, abs=0.005)


@pytest.mark.parametrize("case", ["A11", "A31", "A41", "B11", "B21"])
def test_perturbation_serves_for_light_secondaries(case):
    found = secondary.ccfs_response(asfura.example(case), asfura.spectrum, solver="perturbation")
    assert errors(found, case, "ccfs") == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("case", "tables"), [("A33", "123"), ("B33", "456")])
def test_tables_3_1_to_3_6(case, tables):
    combined, masses, shifted = (asfura.CHAPTER_3[f"3.{k}"] for k in tables)
    system = asfura.example(case)
    omega = secondary.coupled_response(system, asfura.spectrum).omega
    assert omega == pytest.approx(combined, abs=0.0011)
    assert system.equivalent_masses(capped=False)[0] == pytest.approx(masses, rel=0.0041)
    cap = system.equivalent_masses()[0, -1]
    assert cap == pytest.approx(np.trace(system.fixed_base.mass))
    points = [*system.support_map, system.support_map[-1]]
    for point, mass, printed in zip(points, [*masses, cap], shifted, strict=True):
        oscillator = secondary.Oscillator(point, system.fixed_base.modes.periods[0], mass=mass)
        modes = secondary.oscillator_modes(system.primary, oscillator)
        assert np.sort(modes.omega) == pytest.approx(printed, rel=1e-4, abs=0.0015)
