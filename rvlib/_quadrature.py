"""Integrate sharply peaked spectra over all frequencies without being given a grid.

SciPy's adaptive rules refine one panel per call and start too coarse to see a narrow band. This
one starts fine, splits all unsettled panels at once, and hands back its nodes and weights, so that
a whole matrix of cross moments costs one matrix product.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rvlib._checks import Array

_LOWEST, _HIGHEST = 1e-7, 1e9  # rad/s; beyond these a spectrum is continued as a power law
_PANELS = 600
_PANEL_TOLERANCE = 1e-11
_MOST_PANELS = 200_000
_MOST_SPLITS = 45
_SLOWEST_DECAY = 1e-3

# Lobatto's rule samples both ends of a panel, so a jump cannot hide beside an edge.
_NODES = np.concatenate([[-1.0], special.roots_jacobi(5, 1, 1)[0], [1.0]])
_WEIGHTS = 2 / (42 * special.eval_legendre(6, _NODES) ** 2)


class DivergenceError(ValueError):
    """The integral is infinite."""


def frequency_rule(
    integrand: Callable[[Array], Array], peaks: ArrayLike = (), cutoff: float | None = None
) -> tuple[Array, Array]:
    """Return nodes and weights that integrate each row of ``integrand(omega)`` from 0 to cutoff.

    The rows must not be negative, and must share their power laws at zero and at infinity.
    ``peaks`` are frequencies known to need attention.
    """
    top = _HIGHEST if cutoff is None else cutoff
    bottom = min(_LOWEST, top * 1e-7)
    marks = np.clip(peaks, bottom, top)
    edges = np.log(np.union1d(np.geomspace(bottom, top, _PANELS + 1), marks))
    tails = [_tail(integrand, bottom, inward=10.0)]
    if cutoff is None:
        tails.append(_tail(integrand, top, inward=0.1))
    nodes, weights = zip(*tails, *_refine(integrand, edges[:-1], edges[1:]), strict=True)
    return np.concatenate(nodes), np.concatenate(weights)


def _panels(left: Array, right: Array) -> tuple[Array, Array]:
    half = (right - left)[:, None] / 2
    omega = np.exp(left[:, None] + half * (1 + _NODES))
    return omega, half * _WEIGHTS * omega


def _refine(
    integrand: Callable[[Array], Array], left: Array, right: Array
) -> list[tuple[Array, Array]]:
    """Halve panels in log frequency until halving no longer changes any row's integral."""

    def areas(left: Array, right: Array) -> Array:
        omega, weights = _panels(left, right)
        return (integrand(omega.ravel()).reshape(-1, *omega.shape) * weights).sum(axis=-1)

    pieces = []
    whole = areas(left, right)
    banked = np.zeros((len(whole), 1))
    for _ in range(_MOST_SPLITS):
        middle = (left + right) / 2
        left, right = np.concatenate([left, middle]), np.concatenate([middle, right])
        halves = areas(left, right)
        total = banked + halves.sum(axis=1, keepdims=True)
        change = np.abs(np.add(*np.split(halves, 2, axis=1)) - whole)
        settled = np.tile((change <= _PANEL_TOLERANCE * total).all(axis=0), 2)
        omega, weights = _panels(left[settled], right[settled])
        pieces.append((omega.ravel(), weights.ravel()))
        banked += halves[:, settled].sum(axis=1, keepdims=True)
        left, right, whole = left[~settled], right[~settled], halves[:, ~settled]
        if not left.size:
            return pieces
        if left.size > _MOST_PANELS:
            break
    raise ValueError(
        f"the integral does not converge near omega = {np.exp(np.median(left)):.6g} rad/s; "
        "the psd is singular or too rough there"
    )


def _tail(integrand: Callable[[Array], Array], end: float, inward: float) -> tuple[Array, Array]:
    """Weigh the end point so that it stands for the whole power-law tail beyond it."""
    omega = np.array([end, end * inward])
    outer, inner = omega * integrand(omega).reshape(-1, 2).sum(axis=0)
    if outer == 0:
        return omega[:1], np.zeros(1)
    if inner <= outer * 10**_SLOWEST_DECAY:
        limit = "zero" if inward > 1 else "infinity"
        raise DivergenceError(f"diverges as omega goes to {limit}")
    return omega[:1], omega[:1] / (np.log10(inner) - np.log10(outer))
