import numpy as np
import pytest

import rvlib as rv
from rvlib.inelastic import Bilinear, Takeda, yield_drifts

KINDS = [
    Bilinear(1.0),
    Bilinear(1.0, 0.1),
    Takeda(1.0),
    Takeda(1.0, 0, 0),
    Takeda(1.0, 0.03, 0.4, pinching=0.6),
    Takeda(1.0, 0.2, 1, pinching=1),
]
each_kind = pytest.mark.parametrize("springs", KINDS)


def wandering(seed, fine=200):
    """Turning points of growing and shrinking size, and the same path in small steps."""
    rng = np.random.default_rng(seed)
    turns = np.r_[0, rng.normal(size=40) * rng.uniform(0.1, 4, 40)]
    return turns, np.interp(np.arange(40 * fine + 1) / fine, np.arange(41), turns)


def test_bilinear_is_a_spring_beside_a_slider():
    path, slip, expected = wandering(0, 5)[1], 0.0, []
    for drift in path:
        slip = np.clip(slip, drift - 1, drift + 1)
        expected.append(7 * (0.1 * drift + 0.9 * (drift - slip)))
    assert Bilinear(1.0, 0.1).force(path, stiffness=7) == pytest.approx(expected)


def test_takeda_by_hand():
    # Out to 4, unloading at slope 1/2, zero force at 2, then straight for the yield point at -1.
    path = [4, 3, 3.5, 2, 0.5, 0.75, 0.5, -1, -4, -2, 1, 4, 5]
    forces = [1, 0.5, 0.75, 0, -0.5, -0.25, -0.5, -1, -1, 0, 0.5, 1, 1]
    assert Takeda(1.0, 0, 0.5).force(path) == pytest.approx(forces)


def test_an_inner_loop_rejoins_the_path_that_it_left():
    springs = Takeda(1.0)
    direct = springs.force([4, -4, 1, 2, 4])
    detour = springs.force([4, -4, 1, 0.7, 1, 2, 4])
    assert detour[[2, 4, 5, 6]] == pytest.approx(direct[[2, 2, 3, 4]])


@pytest.mark.parametrize("pinching", [0, 0.9])
def test_reloading_retraces_a_line_that_has_become_soft(pinching):
    # Unloading from 8 heads for the origin, which is behind where the last reloading began.
    force = Takeda(1.0, 0.15, 0.7, pinching).force([2, 0.1, 8, 1, 1.001, 4])
    assert force[3:] == pytest.approx(force[2] / 8 * np.array([1, 1.001, 4]))


def test_pinching_lowers_the_force_until_the_cracks_close():
    path = [4, -4, 0, 2, 3, 4]
    assert Takeda(1.0, 0, 0.5, 0.7).force(path)[2:] == pytest.approx([0.1, 0.2, 0.6, 1])


@each_kind
@pytest.mark.parametrize("seed", range(8))
def test_any_path_is_continuous_bounded_passive_and_blind_to_its_steps(springs, seed):
    turns, path = wandering(seed)
    force = springs.force(path)
    assert force[::200] == pytest.approx(springs.force(turns), abs=1e-9)
    assert np.array_equal(springs.force(-path), -force)
    slope = np.diff(force) / np.diff(path)
    assert -1e-9 <= slope.min() <= slope.max() <= 1 + 1e-9
    reach = np.maximum.accumulate(np.abs(path))
    assert (np.abs(force) <= np.minimum(reach, 1 + springs.hardening * (reach - 1)) + 1e-9).all()
    assert np.cumsum((force[1:] + force[:-1]) * np.diff(path)).min() > -1e-9


def test_a_steady_loop_has_the_textbook_area():
    mu = 4
    loop = np.r_[np.linspace(mu, -mu, 801), np.linspace(-mu, mu, 801)]

    def area(springs):
        return np.trapezoid(springs.force(np.r_[mu, -mu, loop])[2:], loop)

    assert area(Bilinear(1.0)) == pytest.approx(4 * (mu - 1))
    assert area(Takeda(1.0, 0, 0.5)) == pytest.approx(2 * (mu - mu**0.5))


def test_each_story_has_its_own_values():
    forces = Bilinear([1, 2], [0, 0.5]).force([[4], [4]], stiffness=[10, 100])
    assert forces == pytest.approx(np.array([[10], [300]]))


@pytest.mark.parametrize(
    ("pattern", "shares"),
    [("uniform", [4, 2, 1]), ("triangular", [7, 5, 3]), ("roof", [1, 1, 1])],
)
def test_yield_drifts_follow_the_story_shears(pattern, shares):
    building = rv.shear_building([2, 1, 1], [30, 20, 10])
    strengths = yield_drifts(building, 0.25, pattern) * [30, 20, 10]
    assert strengths == pytest.approx(rv.G * np.divide(shares, shares[0]))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Bilinear(0), "yield_drift"),
        (lambda: Takeda(1, hardening=3), "hardening"),
        (lambda: Takeda(1, pinching=-1), "pinching"),
        (lambda: Takeda([1, 2], unloading=[0, 0, 0]), "shape"),
        (lambda: Takeda([1, 2]).force([1, 2]), "one per story"),
        (lambda: Takeda(1).force([1, np.nan]), "drift"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
