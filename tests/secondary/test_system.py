import numpy as np
import pytest

import rvlib as rv
from rvlib.reports import asfura, der_kiureghian
from rvlib.secondary import System, ccfs_response, coupled_response

BUILDING = asfura.building()


@pytest.mark.parametrize("seed", range(5))
def test_identity_a5(seed):
    rng = np.random.default_rng(seed)
    links = [(i, int(rng.integers(i)), rng.uniform(1, 9)) for i in range(1, 6)]
    supports = [(*rng.integers(5, size=2), rng.uniform(1, 9)) for _ in range(4)]
    system = System(BUILDING, rng.uniform(1, 3, 6), links, supports)
    assert (system.a @ system.b).sum(axis=1) == pytest.approx(-1)


def test_freedoms_across_the_shaking_are_not_carried_by_the_ground():
    edge = np.eye(10)[9] * 8  # moves across the shaking when the roof twists
    supports = [(0, 8, 50), (1, edge, 50)]
    system = System(der_kiureghian.building(), [1, 2], [], supports)
    assert system.fixed_base.influence == pytest.approx([1, 0])
    with pytest.warns(rv.RangeWarning, match="would stretch"):
        System(der_kiureghian.building(), [1, 2], [(0, 1, 9)], supports)


def test_one_support_gives_the_effective_modal_mass():
    omega = np.sqrt((3 - np.sqrt(5)) / 2)
    system = System(rv.shear_building(100, 100 * omega**2), [1, 1], [(0, 1, 1)], [(0, 0, 1)])
    assert system.equivalent_masses()[:, 0] == pytest.approx([1.8944, 0.1056], abs=1e-4)
    squares = coupled_response(system, asfura.spectrum).omega[:2] ** 2
    assert squares == pytest.approx([0.3322, 0.4372], rel=0.002)  # Section 3.2; see the errata
    characteristic = np.polymul([-100, 100 * omega**2 + 1], [1, -3, 1]) - np.array([0, 0, -1, 1])
    assert squares == pytest.approx(np.sort(np.roots(characteristic))[:2])


def test_an_antisymmetric_mode_has_no_mass():
    system = System(BUILDING, [1, 1], [(0, 1, 30)], [(0, 4, 20), (1, 4, 20)])
    assert system.equivalent_masses()[:, 0] == pytest.approx([2, 0])
    assert np.ptp(ccfs_response(system, asfura.spectrum).acceleration) < 1e-9


def test_matrices_give_the_same_system_as_springs():
    springs = asfura.example("B43")
    matrices = springs.fixed_base.mass, springs.fixed_base.stiffness, springs.coupling
    same = System.from_matrices(springs.primary, *matrices, supports=[2, 4])
    row = 252.713 * np.array([0, 0, 1, 0, -1])
    for analysis in (ccfs_response, coupled_response):
        expected, found = analysis(springs, asfura.spectrum), analysis(same, asfura.spectrum, row)
        assert found.acceleration == pytest.approx(expected.acceleration)
        assert found.response == pytest.approx(expected.force[-1])
        assert found.force.size == 0


def test_a_lever_needs_its_support_stiffness_only_when_combined():
    stretch = np.array([1, -1.5, 0.5])  # an overhang, beyond two floors
    full = 40 * np.outer(stretch, stretch)
    arguments = BUILDING, [[0.01]], full[:1, :1], full[:1, 1:], [4, 3]
    lacking, whole = (
        System.from_matrices(*arguments),
        System.from_matrices(*arguments, support_stiffness=full[1:, 1:]),
    )
    with pytest.raises(ValueError, match="support_stiffness"):
        coupled_response(lacking, asfura.spectrum)
    expected = coupled_response(whole, asfura.spectrum).displacement
    assert ccfs_response(lacking, asfura.spectrum).displacement == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("links", "supports", "cause"),
    [
        ([(0, 1, 1)], [], r"masses \[0, 1, 2\] float"),
        ([(1, 2, 1)], [(0, 0, 1)], r"masses \[1, 2\] float"),
        ([(0, 3, 1)], [(0, 0, 1)], r"links\[0\] names mass 3"),
        ([(1, 1, 1)], [(0, 0, 1)], "to itself"),
        ([], [(0, 5, 1)], "degree of freedom 5, but they run from 0 to 4"),
        ([], [(0, -1, 1)], "degree of freedom -1"),
        ([], [(0, [1, 0], 1)], "a row of 5"),
        ([], [(0, 0, -1)], "stiffness of supports"),
        ([], (0, 0, 1), "list of triples"),
    ],
)
def test_bad_springs(links, supports, cause):
    with pytest.raises(ValueError, match=cause):
        System(BUILDING, [1, 1, 1], links, supports)
