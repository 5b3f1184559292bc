"""A spectrum-compatible PSD, beside pyRVT. Each is judged by its own theory of the peak."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from pyrvt.motions import CompatibleRvtMotion

import rvlib as rv
from benchmarks.timing import Row, race, require

DURATION = 20.0


def rows() -> Iterator[Row]:
    periods = np.geomspace(4, 0.05, 100)
    spectrum = rv.psd_spectrum(rv.KanaiTajimi(15.7, 0.6, 0.01), DURATION)
    target = spectrum(periods) / rv.G
    peer = partial(CompatibleRvtMotion, 1 / periods, target, duration=DURATION, osc_damping=0.05)
    theirs = np.abs(peer().calc_osc_accels(1 / periods, 0.05) / target - 1).max()

    def table(at: np.ndarray, damping: float) -> np.ndarray:
        return rv.G * np.interp(-at, -periods, target)

    own = partial(rv.compatible_psd, table, DURATION, periods=periods, tolerance=min(theirs, 0.01))
    require(own().misfit <= theirs, f"our misfit is {own().misfit:.2g}, and theirs {theirs:.2g}")
    fast, slow = race(own, peer, rounds=3)
    misfits = f"largest misfit {own().misfit:.2%}, against {theirs:.2%}"
    yield Row("Compatible PSD, 100 periods", "pyRVT", fast, slow, 10, misfits)
