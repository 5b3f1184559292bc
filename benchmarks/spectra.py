"""A response spectrum, beside the fastest of five other packages."""

from collections.abc import Callable, Iterator

import gmspy
import numpy as np
import pyrotd
from eqsig import sdof
from esi_core.gmprocess.metrics.oscillators import calculate_spectrals
from sgsim.motion import signal

import rvlib as rv
from benchmarks.timing import Row, race, require
from rvlib._checks import Array


def rows() -> Iterator[Row]:
    envelope = rv.JenningsEnvelope(4, 15, decay=0.2)
    record = rv.simulate_motions(rv.KanaiTajimi(15.7, 0.6, 0.01), 39.99, 0.01, 1, 0, envelope)[0]
    periods, dt, ground = np.geomspace(0.02, 5, 200), record.dt, record.acceleration.copy()
    squares = (2 * np.pi / periods) ** 2

    def by_esi() -> Array:
        runs = (calculate_spectrals(ground, ground.size, dt, 1 / dt, t, 0.05) for t in periods)
        return squares * [np.abs(run[2]).max() for run in runs]

    peers: dict[str, Callable[[], Array]] = {
        "esi-core": by_esi,
        "sgsim": lambda: (
            squares * np.ravel(signal.response_spectra(dt, ground[None], periods, 0.05)[0])
        ),
        "gmspy": lambda: gmspy.elas_resp_spec(dt, ground, periods, 0.05)[:, 0],
        "pyrotd": lambda: pyrotd.calc_spec_accels(dt, ground, 1 / periods, 0.05).spec_accel,
        "eqsig": lambda: sdof.pseudo_response_spectra(ground, dt, periods, 0.05)[2],
    }
    own = {
        "peaks at the samples": lambda: rv.response_spectrum(record, periods, 0.05, 0).psa,
        "default sub-steps": lambda: rv.response_spectrum(record, periods, 0.05).psa,
    }
    # The packages treat short periods and the record's ends differently.
    usual, expected = (periods > 0.3) & (periods < 2), own["default sub-steps"]()
    gaps = {name: np.abs(peer() / expected - 1)[usual].max() for name, peer in peers.items()}
    require(max(gaps.values()) < 0.05, str(gaps))
    times = dict(zip([*own, *peers], race(*own.values(), *peers.values(), rounds=10), strict=True))
    best = min(peers, key=times.__getitem__)
    for name, target in zip(own, (25, 10), strict=True):
        work, gap = f"Spectrum, 200 periods, 4,000 samples, {name}", f"{gaps[best]:.0e}, 0.3 to 2 s"
        yield Row(work, f"{best}, the fastest of five", times[name], times[best], target, gap)
