"""The one oscillator kernel: exact steps of u'' + 2ζωu' + ω²u = -a(t) for piecewise-linear a."""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from rvlib._checks import Array
from rvlib._compiled import compiled, inlined, vectorized

_RUN = 4  # steps that an oscillator takes before its state goes back to memory
_LANES = 4  # oscillators that a processor advances at once


@compiled
def step_weights(omega: Array, damping: Array, step: float) -> Array:
    """Return the weights that give (u, v) after a step from (u, v, a at start, a at end).

    The impulse response is Im(exp(pole t)) / ωd, so Duhamel's integral over a straight piece of
    ground motion needs only the first two integrals of exp(pole t).
    """
    weights = np.empty((8, omega.size))
    for i in range(omega.size):
        damped = omega[i] * math.sqrt(1 - damping[i] ** 2)
        pole = complex(-damping[i] * omega[i], damped)
        x = pole * step
        free = cmath.exp(x)
        if abs(x) < 0.5:  # (exp(x) - 1 - x) / x² cancels badly here, where its series is quick
            ramp = 0.5 + 0j
            for k in range(17, 2, -1):
                ramp = 0.5 + ramp * x * (1 / k)
            constant = 1 + x * ramp
        else:
            constant = (free - 1) / x
            ramp = (constant - 1) / x
        forms = -pole.conjugate() * free, free, -step * (constant - ramp), -step * ramp
        for k in range(4):
            weights[k, i], weights[4 + k, i] = (
                forms[k].imag / damped,
                (pole * forms[k]).imag / damped,
            )
    return weights


@vectorized
def _advance(
    w: tuple[float, ...], u: float, v: float, start: float, end: float
) -> tuple[float, float]:
    return (
        w[0] * u + (w[1] * v + (w[2] * start + w[3] * end)),
        w[4] * u + (w[5] * v + (w[6] * start + w[7] * end)),
    )


@vectorized
def _advance_u(
    w: tuple[float, ...], u: float, y: float, start: float, end: float
) -> tuple[float, float]:
    """The same step with y = w1 v + w2 a in place of v, which saves two of the eight products."""
    return w[0] * u + (y + w[3] * end), w[4] * u + (w[5] * y + (w[6] * start + w[7] * end))


@inlined
def _column(w: Array, i: int) -> tuple[float, ...]:
    return w[0, i], w[1, i], w[2, i], w[3, i], w[4, i], w[5, i], w[6, i], w[7, i]


@compiled
def histories(ground: Array, dt: float, omega: Array, damping: Array) -> tuple[Array, Array]:
    """Return u and u' at the samples, each of shape (motions, oscillators, samples)."""
    weights, (motions, samples) = step_weights(omega, damping, dt), ground.shape
    displacement = np.zeros((motions, omega.size, samples))
    velocity = np.zeros((motions, omega.size, samples))
    for motion in range(motions):
        for i in range(omega.size):
            w, u, v = _column(weights, i), 0.0, 0.0
            for k in range(1, samples):
                u, v = _advance(w, u, v, ground[motion, k - 1], ground[motion, k])
                displacement[motion, i, k], velocity[motion, i, k] = u, v
    return displacement, velocity


@compiled
def peaks(
    ground: Array, dt: float, omega: Array, damping: Array, substeps: NDArray[np.int64]
) -> Array:
    """Return the largest |u| over each oscillator's sub-steps, of shape (motions, oscillators)."""
    found, group = np.empty((len(ground), omega.size)), np.empty(omega.size, np.int64)
    for parts in range(1, substeps.max() + 1):
        count = 0
        for i in range(omega.size):
            if substeps[i] == parts:
                group[count], count = i, count + 1
        if count == 0:
            continue
        # Repeats of the last oscillator fill the lanes.
        filled = -(-count // _LANES) * _LANES
        natural, ratios = np.empty(filled), np.empty(filled)
        for i in range(filled):
            natural[i], ratios[i] = (
                omega[group[min(i, count - 1)]],
                damping[group[min(i, count - 1)]],
            )
        weights = step_weights(natural, ratios, dt / parts)
        for motion in range(len(ground)):
            largest = _largest(weights, ground[motion], parts)
            for i in range(count):
                found[motion, group[i]] = largest[i]
    return found


@vectorized
def _largest(weights: Array, ground: Array, parts: int) -> Array:
    count = weights.shape[1]
    us, ys, largest = np.zeros(count), np.empty(count), np.zeros(count)
    weights = weights.copy()
    for i in range(count):
        w = _column(weights, i)
        weights[4, i], weights[6, i] = w[1] * w[4], w[1] * w[6] - w[5] * w[2]
        weights[7, i], ys[i] = w[1] * w[7] + w[2], w[2] * ground[0]
    # The ground at the sub-steps, a stretch at a time, so that memory does not grow with them.
    stretch = max(1, 1024 // parts) * _RUN
    fine = np.empty(stretch * parts + 1)
    for first in range(0, ground.size - 1, stretch):
        samples = min(stretch, ground.size - 1 - first)
        for k in range(samples):
            rise = (ground[first + k + 1] - ground[first + k]) * (1 / parts)
            for j in range(parts):
                fine[k * parts + j] = ground[first + k] + j * rise
        steps = samples * parts
        fine[steps] = ground[first + samples]
        for k in range(0, steps - _RUN + 1, _RUN):
            a = fine[k], fine[k + 1], fine[k + 2], fine[k + 3], fine[k + 4]
            for i in range(count):  # innermost, so that the processor advances several at once
                w, u, y, peak = _column(weights, i), us[i], ys[i], largest[i]
                for j in range(_RUN):
                    u, y = _advance_u(w, u, y, a[j], a[j + 1])
                    peak = max(peak, abs(u))
                us[i], ys[i], largest[i] = u, y, peak
        for k in range(steps - steps % _RUN, steps):
            for i in range(count):
                us[i], ys[i] = _advance_u(_column(weights, i), us[i], ys[i], fine[k], fine[k + 1])
                largest[i] = max(largest[i], abs(us[i]))
    return largest
