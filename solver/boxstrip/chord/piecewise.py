"""Exact extremes and areas of a continuous function that is a polynomial between known breaks."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from boxstrip.arrays import Array

Function = Callable[[Array], Array]

_ROUNDING = 1e-12  # as a share of a polynomial's largest coefficient


class Extreme(NamedTuple):
    """A least or greatest value, and its place."""

    x: float
    value: float


def extremes(f: Function, breaks: Array, degree: int) -> tuple[Extreme, Extreme]:
    """The least and the greatest value."""
    stationary = [_roots(piece.deriv()) for piece in _pieces(f, breaks, degree)]
    x = np.concatenate([breaks, *stationary])
    values = f(x)

    def at(index: np.intp) -> Extreme:
        return Extreme(float(x[index]), float(values[index]))

    return at(values.argmin()), at(values.argmax())


def areas(f: Function, breaks: Array, degree: int) -> tuple[float, float]:
    """The integrals of the negative and of the positive part."""
    between_roots = []
    for piece in _pieces(f, breaks, degree):
        limits = np.sort([*piece.domain, *_roots(piece)])
        between_roots.append(np.diff(piece.integ()(limits)))
    parts = np.concatenate(between_roots)
    return float(parts[parts < 0].sum()), float(parts[parts > 0].sum())


def _pieces(f: Function, breaks: Array, degree: int) -> list[Polynomial]:
    """The polynomial between each break and the next, through degree + 1 values of f."""
    u = np.linspace(0, 1, degree + 1)
    x = breaks[:-1, None] + np.diff(breaks)[:, None] * u
    powers = np.vander(u, increasing=True)
    coefficients = np.linalg.solve(powers, f(x).T).T
    pieces = []
    for c, start, end in zip(coefficients, breaks[:-1], breaks[1:], strict=True):
        piece = Polynomial(c, domain=[start, end], window=[0, 1])
        # A leading coefficient that is only rounding would spoil the other roots.
        pieces.append(piece.trim(_ROUNDING * np.abs(c).max()))
    return pieces


def _roots(piece: Polynomial) -> Array:
    """The real part of a complex root is kept too: one more place to look does no harm."""
    x = piece.roots().real
    start, end = piece.domain
    return x[(start < x) & (x < end)]
