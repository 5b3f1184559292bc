import numpy as np
import pytest

import rvlib as rv
from rvlib.reports import yim


@pytest.mark.parametrize(
    ("make", "peak", "hertz", "strong"),
    [(yim.horizontal, 1, 2.5, (4, 15)), (yim.vertical, 0.6, 3.75, (0, 10))],
)
def test_the_motions_are_those_of_appendix_ii(make, peak, hertz, strong):
    motions = make(300)[:]
    assert motions.duration == pytest.approx(30)
    assert motions.pga.mean() == pytest.approx(peak * rv.G)
    model = rv.fit_motion_model(motions, *strong)
    found = model.psd.omega_g / (2 * np.pi), model.psd.zeta_g, 2 * model.envelope.decay
    assert found == pytest.approx((hertz, 0.6, 0.155), rel=0.04)


def test_the_components_are_independent():
    x, y = (
        make(100)[:].acceleration[:, 200:500].ravel() for make in (yim.horizontal, yim.vertical)
    )
    # About one value in four is independent of its neighbors.
    assert abs(np.corrcoef(x, y)[0, 1]) < 3 / np.sqrt(x.size / 4)
