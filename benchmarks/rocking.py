"""One rocking history, beside SciPy's `solve_ivp` with events. The tests use this route too."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import rvlib as rv
from benchmarks.timing import Row, race, require
from rvlib._checks import Array

_AT_REST = 1e-5  # rad/s


def tilt_by_solve_ivp(
    block: rv.rocking.Block, record: rv.Record, vertical: rv.Record | None = None, **options: float
) -> Array:
    """Return θ at the record's samples, from Eqs. 1-3 and 9a as they are printed."""
    time, x = record.time, record.acceleration / rv.G
    y = np.zeros_like(x) if vertical is None else vertical.acceleration / rv.G
    critical, p2 = float(block.critical_angle), float(block.frequency) ** 2

    def rates(t: float, state: Array, side: float) -> tuple[float, float]:
        lean, ax, ay = side * critical - state[0], np.interp(t, time, x), np.interp(t, time, y)
        return state[1], -p2 * ((1 + ay) * np.sin(lean) + ax * np.cos(lean))

    def impact(t: float, state: Array, side: float) -> float:
        return side * state[0] + 1e-15

    def fall(t: float, state: Array, side: float) -> float:
        return np.pi / 2 - side * state[0]

    events: list[Any] = [impact, fall]
    for event in events:
        event.terminal, event.direction = True, -1
    theta, now, speed, side = np.zeros_like(time), 0.0, 0.0, 0.0
    while now < time[-1]:
        if abs(speed) < _AT_REST:
            now, side = _next_uplift(now, time, x, (1 + y) * np.tan(critical))
            speed = 0.0
            if not side:
                break
        start = {"args": (side,), "first_step": min(1e-5, time[-1] - now), "dense_output": True}
        run = solve_ivp(rates, (now, time[-1]), [0, speed], events=events, **start, **options)
        if (inside := (time > now) & (time <= run.t[-1])).any():
            theta[inside] = run.sol(time[inside])[0]
        now, speed, side = run.t[-1], run.y[1, -1] * block.restitution, -side
        if run.t_events[1].size:
            theta[time > now] = -side * np.pi / 2
            break
    return theta


def _next_uplift(now: float, time: Array, x: Array, threshold: Array) -> tuple[float, float]:
    times = np.append(now, time[time > now])
    x, threshold = np.interp(times, time, x), np.interp(times, time, threshold)
    if not (lifted := np.abs(x) > threshold).any():
        return now, 0.0
    k = lifted.argmax()
    side = -np.sign(x[k])
    excess = -side * x - threshold
    return now if k == 0 else np.interp(0, excess[k - 1 : k + 1], times[k - 1 : k + 1]), side


def rows() -> Iterator[Row]:
    block = rv.rocking.Block.from_size(3.048, 5)
    motions = rv.reports.yim.horizontal(dt=0.01)[:].scaled(0.4)
    standing = np.flatnonzero(~rv.rocking.peak_response(block, motions).overturned)[:5]
    times, gap = [], 0.0
    for record in (motions[int(k)] for k in standing):

        def own(record: rv.Record = record) -> Array:
            return rv.rocking.time_history(block, record).theta

        def peer(record: rv.Record = record) -> Array:
            return tilt_by_solve_ivp(block, record, rtol=1e-6, atol=1e-9, max_step=0.01)

        # Chaos soon parts any two integrators, so compare a short piece, finely solved.
        piece = rv.Record(record.acceleration[:800], record.dt)
        fine = tilt_by_solve_ivp(block, piece, rtol=1e-11, atol=1e-14, max_step=0.002)
        gap = max(gap, np.abs(own()[:800] - fine).max() / block.critical_angle)
        times.append(race(own, peer, rounds=2))
    require(gap < 1e-4, f"the tilts, by {gap:.2g} θc")
    work, agreement = "One 30 s rocking history", f"{gap:.0e} θc over 8 s, at rtol 1e-11"
    ours, theirs = np.mean(times, axis=0)
    yield Row(work, "`solve_ivp`", ours, theirs, 500, agreement)
