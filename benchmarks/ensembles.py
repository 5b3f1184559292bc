"""Two cores beside one, ten times the work beside the work, and the memory of a large study."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import rvlib as rv
from benchmarks.timing import Row, race, require

_BLOCK = rv.rocking.Block.from_size(3.048, 5)
_LARGE = """
import re, time, rvlib as rv
start, block = time.perf_counter(), rv.rocking.Block.from_size(3.048, 5)
rv.rocking.peak_response(block, rv.reports.yim.horizontal(100_000), scale=0.4, progress=False)
# Linux's own count, since getrusage would include the peak of the parent process.
peak = 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
print(f"100,000 rocking histories: {time.perf_counter() - start:.0f} s, {peak / 1e6:.0f} MB")
"""


def rows() -> Iterator[Row]:
    motions = rv.reports.yim.horizontal(2000)
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        fast, slow = (
            partial(
                rv.rocking.peak_response, _BLOCK, motions, scale=0.4, executor=e, progress=False
            )
            for e in (two, one)
        )
        require(np.array_equal(fast().peak, slow().peak), "the peaks on one core and on two")
        ours, theirs = race(fast, slow, rounds=8)
    yield Row("2,000 rocking histories on two cores", "one core", ours, theirs, 1.7, "equal")
    for name, make in _GROWING.items():
        small, large = race(make(1), make(10), rounds=3)
        print(f"Ten times the {name}: {large / small:.1f} times as long", file=sys.stderr)
    if sys.platform == "linux":
        subprocess.run([sys.executable, "-c", _LARGE], check=True, stdout=sys.stderr)


def _noise(seconds: int) -> rv.Record:
    """Repeat one piece, so that ten times the length is ten times the work."""
    piece = rv.simulate_motions(rv.KanaiTajimi(15.7, 0.6, 0.01), 100, count=1)[0]
    return rv.Record(np.tile(piece.acceleration, seconds // 100), piece.dt)


def _yielding(stories: int, seconds: int) -> Callable[[], object]:
    building = rv.shear_building([2e5] * stories, 4e7 * stories).with_rayleigh_damping(0.01)
    springs = rv.inelastic.Takeda(rv.inelastic.yield_drifts(building, 0.05))
    return partial(rv.inelastic.peak_response, building, _noise(seconds), springs, step=0.01)


_GROWING: dict[str, Callable[[int], Callable[[], object]]] = {
    "samples, spectrum": lambda k: partial(
        rv.response_spectrum, _noise(100 * k), np.geomspace(0.1, 5, 200)
    ),
    "samples, rocking": lambda k: partial(
        rv.rocking.peak_response, rv.rocking.Block(4, 20), _noise(100 * k)
    ),
    "samples, yielding": lambda k: _yielding(10, 100 * k),
    "stories, yielding": lambda k: _yielding(10 * k, 100),
    "motions, rocking": lambda k: (
        lambda: rv.rocking.peak_response(
            _BLOCK, rv.reports.yim.horizontal(400 * k), scale=0.4, progress=False
        )
    ),
}
