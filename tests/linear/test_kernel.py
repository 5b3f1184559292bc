import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

from rvlib.linear import kernel


@pytest.mark.parametrize("damping", [0, 0.05, 0.999])
@pytest.mark.parametrize("omega", [1e-7, 1e-3, 0.499, 0.501, 3, 40])
def test_step_weights_match_a_matrix_exponential(omega, damping):
    # The states are u, u', the ground acceleration and its slope, over a step of 1.
    system = np.diag([1.0, -1.0, 1.0], k=1)
    system[1, :2] = -(omega**2), -2 * damping * omega
    u, v, level, slope = linalg.expm(system)[:2].T
    expected = np.column_stack([u, v, level - slope, slope]).ravel()
    weights = kernel.step_weights(np.array([omega]), np.array([damping]), 1.0)
    assert_allclose(weights[:, 0], expected, rtol=1e-10, atol=1e-15)


@pytest.mark.parametrize("samples", [2, 7, 4100])
def test_peaks_are_those_of_the_histories_at_the_sub_steps(samples):
    ground = np.random.default_rng(0).normal(size=(2, samples))
    omega, damping, substeps = np.geomspace(1, 900, 7), np.linspace(0, 0.5, 7), np.arange(7) % 3 + 1
    found = kernel.peaks(ground, 0.02, omega, damping, substeps)
    for i, parts in enumerate(substeps):
        at = np.arange((samples - 1) * parts + 1) / parts
        fine = np.array([np.interp(at, np.arange(samples), row) for row in ground])
        history = kernel.histories(fine, 0.02 / parts, omega, damping)[0]
        assert_allclose(found[:, i], np.abs(history[:, i]).max(axis=1), rtol=1e-9)
