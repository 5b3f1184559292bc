import threading
import time
from concurrent.futures import ThreadPoolExecutor
from operator import attrgetter

import numpy as np
import pytest

import rvlib as rv

ARGUMENTS = rv.KanaiTajimi(15.7, 0.6, 0.01), 4, 0.01, 23, 5, rv.JenningsEnvelope(1, 2, 0.5)
PGA = attrgetter("pga")


@pytest.mark.parametrize("options", [{}, {"pga": 2}, {"mean_pga": 2, "baseline": True}])
def test_an_ensemble_stands_for_the_simulated_motions(options):
    expected = rv.simulate_motions(*ARGUMENTS, **options).acceleration
    lazy = rv.Ensemble(*ARGUMENTS, **options)
    for index in (slice(None), slice(3, 9, 2), -1, [7, 2]):
        assert np.array_equal(lazy[index].acceleration, expected[index])


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("chunk", [None, 1, 7, 100])
def test_results_do_not_depend_on_workers_or_chunks(workers, chunk):
    expected = rv.simulate_motions(*ARGUMENTS, mean_pga=2)
    with ThreadPoolExecutor(workers) as executor:
        for motions in (rv.Ensemble(*ARGUMENTS, mean_pga=2), expected):
            peaks = rv.run_ensemble(PGA, motions, executor=executor, chunk=chunk)
            assert np.array_equal(peaks, expected.pga)


def test_a_failure_names_its_motion():
    motions = rv.Record(np.arange(30)[:, None] * [1, 1], dt=0.01)

    def analysis(record):
        if (record.pga == 17).any():
            raise ZeroDivisionError("no luck")
        return record.pga

    with pytest.raises(RuntimeError, match="motion 17 failed: no luck"):
        rv.run_ensemble(analysis, motions, chunk=5)


def test_an_interrupt_cancels_the_chunks_that_wait():
    started, first = [], threading.Lock()

    def analysis(record):
        started.append(1)
        if first.acquire(blocking=False):
            raise KeyboardInterrupt
        time.sleep(0.02)
        return record.pga

    with ThreadPoolExecutor(1) as executor, pytest.raises(KeyboardInterrupt):
        rv.run_ensemble(analysis, rv.Record(np.ones((300, 2)), 1), executor=executor, chunk=1)
    assert len(started) < 150


def test_bad_input():
    motions = rv.Ensemble(*ARGUMENTS)
    with pytest.raises(ValueError, match="23 and 3"):
        rv.run_ensemble(PGA, motions, motions[:3])
    with pytest.raises(ValueError, match="one row per motion"):
        rv.run_ensemble(lambda record: 1.0, motions)
    with pytest.raises(ValueError, match="get_executor"):
        rv.run_ensemble(PGA, motions, executor=4)
    with pytest.raises(ValueError, match="picks none"):
        motions[30:]
    with pytest.raises(IndexError):
        motions[23]
