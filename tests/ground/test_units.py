import pytest

from rvlib.ground.units import G, unit_scale

SPELLINGS = {
    9.80665: ["g", "G", " g ", "g's"],
    0.0980665: ["%g", "% g"],
    0.00980665: ["mg"],
    1.0: ["m/s2", "m/s²", "m/s^2", "m/s**2", "m/s/s", "M / SEC2", "m s-2", "m·s⁻²", "m.s^-2"],
    0.01: ["cm/s2", "CM/SEC/SEC", "gal", "Gals"],
    0.001: ["mm/s2"],
    0.0254: ["in/s2", "in/sec^2"],
    0.3048: ["ft/s2"],
}


def test_standard_gravity():
    assert G == 9.80665


@pytest.mark.parametrize(
    ("name", "scale"), [(name, scale) for scale, names in SPELLINGS.items() for name in names]
)
def test_spellings(name, scale):
    assert unit_scale(name) == pytest.approx(scale, rel=1e-14)


@pytest.mark.parametrize("name", ["", "m", "m/s", "cm/s3", "g/10", "kg", "ın/s2", 9.81, None])
def test_anything_else_is_refused_with_the_choices(name):
    with pytest.raises(ValueError, match=r"units must be one of 'g'.*'cm/s2'.*; got"):
        unit_scale(name)
