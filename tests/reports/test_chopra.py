import numpy as np
import pytest
from numpy.testing import assert_allclose

import rvlib as rv
from rvlib.reports import chopra

EL_CENTRO = rv.datasets.el_centro()
INCH, KIP = 0.0254, 4448.2216


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_oscillators_under_el_centro(period, damping, inches):
    assert_allclose(chopra.OSCILLATOR_PEAKS[period, damping], inches * INCH)
    # Three printed digits are good to 0.2%.
    assert_allclose(rv.response_spectrum(EL_CENTRO, period, damping).sd, inches * INCH, rtol=0.002)


# The spectral rows get 1%, because their high modes depend on the book's time step.
@pytest.mark.parametrize(
    ("method", "published", "tolerance"),
    [
        ("absolute_sum", [98.407, 56.608, 7.971], 0.01),
        ("srss", [66.066, 30.074, 6.800], 0.01),
        ("cqc", [66.507, 29.338, 6.793], 0.01),
        ("history", [73.278, 35.217, 6.847], 0.002),
    ],
)
def test_five_story_frame_under_el_centro(method, published, tolerance):
    frame, expected = chopra.five_story_frame(), np.multiply(published, [KIP, KIP, INCH])
    rows = np.vstack([frame.shear_map[[0, -1]], np.eye(5)[-1]])
    if method == "history":
        ours = np.abs(rows @ rv.time_history(frame, EL_CENTRO).displacement).max(axis=-1)
    else:
        ours = getattr(rv.spectrum_analysis(frame, rv.mean_spectrum(EL_CENTRO), rows), method)
    assert_allclose(chopra.FRAME_PEAKS[method], expected)
    assert_allclose(ours, expected, rtol=tolerance)
