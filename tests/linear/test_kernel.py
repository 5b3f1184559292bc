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


def test_the_loop_gives_the_same_as_plain_python(monkeypatch):
    ground = np.random.default_rng(0).normal(size=(2, 60))
    arguments = ground, 0.02, np.array([1.0, 30, 900]), np.array([0, 0.05, 0.5])

    def results():
        return kernel.peaks(*arguments, 3), *kernel.histories(*arguments)

    compiled = results()
    # Under NUMBA_DISABLE_JIT=1 the loop is plain already.
    monkeypatch.setattr(kernel, "_march", getattr(kernel._march, "py_func", kernel._march))
    for plain, expected in zip(results(), compiled, strict=True):
        assert_allclose(plain, expected, rtol=1e-12)
