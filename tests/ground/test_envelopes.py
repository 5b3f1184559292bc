import numpy as np
import pytest
from numpy.testing import assert_allclose

import rvlib as rv


@pytest.mark.parametrize(
    ("envelope", "times", "expected"),
    [
        (rv.JenningsEnvelope(4, 15, 0.1), [0, 2, 4, 15, 35], [0, 0.25, 1, 1, np.exp(-2)]),
        (rv.JenningsEnvelope(4, 15, 0, power=3), [2, 99], [0.125, 1]),
        (rv.JenningsEnvelope(0, 0, 1), [0, 1], [1, np.exp(-1)]),
        (rv.TrapezoidEnvelope(2, 10, 14), [0, 1, 2, 10, 13, 14, 20], [0, 0.5, 1, 1, 0.25, 0, 0]),
        (rv.TrapezoidEnvelope(0, 5, 5), [0, 5, 5.01], [1, 1, 0]),
    ],
)
def test_each_phase(envelope, times, expected):
    assert_allclose(envelope(times), expected)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rv.JenningsEnvelope(15, 4, 0.1), "in order.*strong_start=15"),
        (lambda: rv.JenningsEnvelope(4, 15, -0.1), "decay must not be negative"),
        (lambda: rv.JenningsEnvelope(4, 15, 0.1, power=0), "power must be positive"),
        (lambda: rv.TrapezoidEnvelope(2, 10, 4), "in order.* end=4"),
        (lambda: rv.TrapezoidEnvelope(2, 10, 14)(-1), "time must not be negative"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
