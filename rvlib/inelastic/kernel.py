"""The one nonlinear kernel: Newmark's average acceleration, with Newton's method in each step.

Adding the equations of motion at both ends of a step h leaves one for the change Δ of the floors:

    (4M/h² + 2C/h) Δ + F(u + Δ) = 4Mv/h - F(u) - M (a_start + a_end),

where F is the springs' force on the floors. The new velocity is 2Δ/h - v.
"""

import numpy as np

from rvlib._checks import Array
from rvlib._compiled import compiled, inlined
from rvlib.inelastic.hysteresis import Fields, commit, reset, springback, trial

MOST_HALVINGS = 10
_TOLERANCE = 1e-9  # a story's unbalanced force, over its strength
DISPLACEMENT, VELOCITY, FORCE, SPRINGBACK, WORK = range(5)  # rows of a history
INPUT, DAMPING = range(2)  # rows of its energies


@compiled
def _factor(mass: Array, damping: Array, tangent: Array, h: float, band: int, out: Array) -> None:
    """Split 4M/h² + 2C/h + K into L D Lᵀ. L goes under the diagonal of ``out``, and 1/D on it."""
    count = mass.size
    for i in range(count):
        first = max(0, i - band)
        for j in range(first, i + 1):
            entry = 2 / h * damping[i, j]
            if j == i:
                entry += 4 / h**2 * mass[i] + tangent[i] + (tangent[i + 1] if i + 1 < count else 0)
            elif j == i - 1:
                entry -= tangent[i]
            for k in range(first, j):
                entry -= out[i, k] * out[k, j]
            # Over the diagonal stands D Lᵀ, for the sums above.
            out[j, i] = entry
            out[i, j] = 1 / entry if j == i else entry * out[j, j]


@inlined
def _solve(factors: Array, band: int, x: Array) -> None:
    """Sweep up through L, and down through D Lᵀ. The next floor is the only one in a band of 1."""
    count, last = x.size, x[0]
    for i in range(1, count):
        if band > 1:
            for k in range(i - 1):
                x[i] -= factors[i, k] * x[k]
        x[i] = last = x[i] - factors[i, i - 1] * last
    x[count - 1] = last = last * factors[count - 1, count - 1]
    for i in range(count - 2, -1, -1):
        own = x[i] * factors[i, i]
        if band > 1:
            for k in range(i + 2, count):
                own -= factors[k, i] * x[k]
        x[i] = last = own - factors[i + 1, i] * last


@compiled
def shake(
    mass: Array,
    damping: Array,
    band: int,
    springs: Fields,
    sides: Fields,
    ground: Array,
    dt: float,
    substeps: int,
    iterations: int,
    history: Array,
    energy: Array,
) -> tuple[Array, Array, int, int]:
    """Follow a building through one motion, and fill ``history`` and ``energy`` if they have room.

    Return the peak and the residual drifts, the number of times that a step was halved, and the
    sample before which Newton's method failed (0 if it never did).
    """
    reset(springs, sides)
    count, halvings, stale = mass.size, 0, True
    u, v, change, peak, work = np.zeros((5, count))
    drift, force, tangent, correction = np.zeros((4, count))
    unbalanced = np.zeros(count + 1)  # of the stories; none is above the roof
    factors, supplied, damped = np.empty((count, count)), 0.0, 0.0
    for i in range(count):
        tangent[i] = springs[i].stiffness

    for sample in range(1, ground.size):
        steps, done = substeps, 0
        while done < steps:
            h, rise = dt / steps, (ground[sample] - ground[sample - 1]) / steps
            both_ends = 2 * ground[sample - 1] + (2 * done + 1) * rise
            for i in range(count):
                change[i], drift[i], force[i] = 0.0, springs[i].drift, springs[i].force
                above = springs[i + 1].force if i + 1 < count else 0.0
                correction[i] = mass[i] * (4 / h * v[i] - both_ends) + 2 * (above - force[i])

            balanced = False
            for _ in range(iterations):
                if stale:
                    _factor(mass, damping, tangent, h, band, factors)
                _solve(factors, band, correction)
                balanced, stale, below = True, False, 0.0
                for i in range(count):
                    spring = springs[i]
                    stretch, below = correction[i] - below, correction[i]
                    change[i] += correction[i]
                    drift[i] += stretch
                    expected = force[i] + tangent[i] * stretch
                    force[i], slope = trial(spring, sides[i, 0], sides[i, 1], drift[i])
                    # All else is linear, so only the springs can be out of balance.
                    unbalanced[i] = expected - force[i]
                    scale = spring.stiffness * min(spring.yield_drift, peak[i] + abs(drift[i]))
                    balanced &= abs(unbalanced[i]) <= _TOLERANCE * scale
                    if slope != tangent[i]:
                        tangent[i], stale = slope, True
                if balanced:
                    break
                for i in range(count):
                    correction[i] = unbalanced[i] - unbalanced[i + 1]

            if not balanced:
                if steps >= substeps << MOST_HALVINGS:
                    return peak, peak, halvings, sample
                steps, done, halvings, stale = 2 * steps, 2 * done, halvings + 1, True
                continue
            for i in range(count):
                spring = springs[i]
                work[i] += (spring.force + force[i]) / 2 * (drift[i] - spring.drift)
                commit(spring, sides[i, 0], sides[i, 1], drift[i], force[i])
                u[i], v[i] = u[i] + change[i], 2 / h * change[i] - v[i]
                peak[i] = max(peak[i], abs(drift[i]))
            if energy.size:
                for i in range(count):
                    supplied -= mass[i] * both_ends / 2 * change[i]
                    resisting = damping[i, i] * change[i]
                    for j in range(max(0, i - band), i):
                        resisting += 2 * damping[i, j] * change[j]
                    damped += resisting * change[i] * (1 / h)
            done += 1

        stale |= steps != substeps
        if energy.size:
            energy[INPUT, sample], energy[DAMPING, sample] = supplied, damped
            for i in range(count):
                history[DISPLACEMENT, i, sample], history[VELOCITY, i, sample] = u[i], v[i]
                history[FORCE, i, sample], history[WORK, i, sample] = force[i], work[i]
                history[SPRINGBACK, i, sample] = springback(springs[i], sides[i, 0], sides[i, 1])

    for i in range(count):
        drift[i] -= springback(springs[i], sides[i, 0], sides[i, 1])
    return peak, drift, halvings, 0
