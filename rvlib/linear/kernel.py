"""The one oscillator kernel: exact steps of u'' + 2ζωu' + ω²u = -a(t) for piecewise-linear a."""

import math

import numpy as np
from numba import njit

from rvlib._checks import Array

_NO_HISTORY = np.empty((0, 0, 0))


def peaks(ground: Array, dt: float, omega: Array, damping: Array, substeps: int) -> Array:
    """Return the largest |u| over all sub-steps, of shape (motions, oscillators)."""
    peak = np.zeros((len(ground), omega.size))
    weights = step_weights(omega, damping, dt / substeps)
    _march(ground, weights, substeps, peak, _NO_HISTORY, _NO_HISTORY)
    return peak


def histories(ground: Array, dt: float, omega: Array, damping: Array) -> tuple[Array, Array]:
    """Return u and u' at the samples, each of shape (motions, oscillators, samples)."""
    motions, samples = ground.shape
    displacement = np.zeros((motions, omega.size, samples))
    velocity = np.zeros_like(displacement)
    peak = np.zeros((motions, omega.size))
    _march(ground, step_weights(omega, damping, dt), 1, peak, displacement, velocity)
    return displacement, velocity


def step_weights(omega: Array, damping: Array, step: float) -> Array:
    """Return the weights that give (u, v) after a step from (u, v, a at start, a at end).

    The impulse response is Im(exp(pole t)) / ωd, so Duhamel's integral over a straight piece of
    ground motion needs only the first two integrals of exp(pole t).
    """
    damped = omega * np.sqrt(1 - damping**2)
    pole = -damping * omega + 1j * damped
    x = pole * step
    # (exp(x) - 1 - x) / x² cancels badly at long periods, where its series is quick.
    small = np.abs(x) < 0.5
    near, far = np.where(small, x, 0), np.where(small, 1, x)
    series = np.polyval([1 / math.factorial(k) for k in range(17, 1, -1)], near)
    ramp = np.where(small, series, (np.expm1(far) - far) / far**2)
    constant = np.where(small, 1 + near * ramp, np.expm1(far) / far)
    free = np.exp(x)
    forms = np.array([-pole.conj() * free, free, -step * (constant - ramp), -step * ramp])
    return np.concatenate([forms.imag, (pole * forms).imag]) / damped


@njit(cache=True, nogil=True)
def _march(
    ground: Array, weights: Array, substeps: int, peak: Array, u_out: Array, v_out: Array
) -> None:
    motions, samples = ground.shape
    oscillators = weights.shape[1]
    u_u, u_v, u_start, u_end = weights[0], weights[1], weights[2], weights[3]
    v_u, v_v, v_start, v_end = weights[4], weights[5], weights[6], weights[7]
    for motion in range(motions):
        u = np.zeros(oscillators)
        v = np.zeros(oscillators)
        largest = np.zeros(oscillators)
        for sample in range(1, samples):
            end = ground[motion, sample - 1]
            rise = (ground[motion, sample] - end) / substeps
            for _ in range(substeps):
                start, end = end, end + rise
                # Oscillators go innermost, so that the processor advances several at once.
                for i in range(oscillators):
                    new_u = u_u[i] * u[i] + u_v[i] * v[i] + (u_start[i] * start + u_end[i] * end)
                    v[i] = v_u[i] * u[i] + v_v[i] * v[i] + (v_start[i] * start + v_end[i] * end)
                    u[i] = new_u
                    largest[i] = max(largest[i], abs(new_u))
            if u_out.size:
                for i in range(oscillators):
                    u_out[motion, i, sample] = u[i]
                    v_out[motion, i, sample] = v[i]
        peak[motion] = largest
