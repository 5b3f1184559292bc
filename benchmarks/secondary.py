"""A large piping system, beside the four-fold sum of Eq. 2.27 taken one term at a time."""

import itertools
import tracemalloc
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

import rvlib as rv
from benchmarks.timing import Row, race, require
from rvlib._checks import Array
from rvlib.reports import asfura
from rvlib.secondary import Oscillator, System

_SAMPLE = 200  # terms


def literal_sum(system: System, terms: Iterable[tuple[int, ...]] | None = None) -> Array:
    """Return the squares of Eqs. 2.27 and 2.28 over the terms (i, K, j, L); all, by default."""
    own, a, b, masses = system.fixed_base, system.a, system.b, system.equivalent_masses()

    def oscillator(i: int, k: int) -> Oscillator:
        return Oscillator(system.support_map[k], own.modes.periods[i], own.damping[i], masses[i, k])

    total = np.zeros((2, len(a)))
    for i, k, j, m in np.ndindex(b.shape * 2) if terms is None else terms:
        cross = rv.secondary.ccfs(
            system.primary, asfura.spectrum, oscillator(i, k), oscillator(j, m)
        )
        weight = a[:, i] * a[:, j] * b[i, k] * b[j, m]
        total += np.outer([cross.acceleration, cross.displacement], weight)
    return total


def pipe(masses: int, supports: int, floors: int) -> System:
    links = [(i, i + 1, 2e5) for i in range(masses - 1)]
    hung = [(k * masses // supports, k * floors // supports, 1e5) for k in range(supports)]
    return System(rv.shear_building([2e5] * floors, 1e9), [300] * masses, links, hung)


def rows() -> Iterator[Row]:
    small = pipe(6, 3, 20)
    ours = rv.secondary.ccfs_response(small, asfura.spectrum).acceleration
    gap = np.abs(ours / np.sqrt(literal_sum(small)[0]) - 1).max()
    require(gap < 1e-9, f"the accelerations, by {gap:.1e}")

    large = pipe(30, 10, 20)
    own = partial(rv.secondary.ccfs_response, large, asfura.spectrum)
    tracemalloc.start()
    own()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    count = large.b.size**2
    sample = list(itertools.islice(np.ndindex(large.b.shape * 2), 0, None, count // _SAMPLE))
    fast, slow = race(own, partial(literal_sum, large, sample), rounds=3)
    work = f"CCFS: 30 modes, 10 supports, 20-mode primary ({megabytes:.0f} MB)"
    peer, agreement = f"Eq. 2.27 by terms, timed on {len(sample)}", f"{gap:.0e}, on a smaller pipe"
    yield Row(work, peer, fast, slow * count / len(sample), 100, agreement)
