"""Continuous and Gerber girders by the rule of Kondo, Komatsu and Nakai (1962), section 3(5).

Each length between two zeros of the elementary moment is a simple span; a support within it is a point load.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas.span import Point, Span, Uniform
from boxstrip.formulas.validity import Real, within

__all__ = ["Continuous"]

_SAME = 1e-9  # as a share of the length, or of the largest moment
_COINCIDENT = 1e-6  # supports this share of the length apart are one


class Continuous:
    """A prismatic girder on simple supports, with any overhangs and hinges. Its numbers are scalars.

    It stands in for a `Span` in any width or stress, by section 3(5) of Kondo et al. (1962).

    Parameters
    ----------
    length : float
        The whole length.
    loads : sequence of Point or Uniform
        Downward, with x from the left end.
    supports : sequence of float
        The x of each support.
    hinges : sequence of float, optional
        The x of each hinge.

    Attributes
    ----------
    reactions : array, shape (supports,)
        Upward, in the order of `supports`.
    zeros : array
        The ends of the equivalent simple spans, rising from 0 to `length`.

    Raises
    ------
    InputError
        If the girder is a mechanism, two supports coincide, or a place is off the girder.

    Examples
    --------
    >>> from boxstrip.formulas.continuous import Continuous
    >>> from boxstrip.formulas.span import Uniform
    >>> girder = Continuous(40.0, [Uniform(1.0)], supports=[0, 20, 40])
    >>> print(girder.reactions.round(2).tolist(), girder.zeros.round(2).tolist())
    [7.5, 25.0, 7.5] [0.0, 15.0, 25.0, 40.0]
    """

    def __init__(
        self,
        length: float,
        loads: Sequence[Point | Uniform],
        supports: Sequence[float],
        hinges: Sequence[float] = (),
    ) -> None:
        self.length = length
        held = within("supports", supports, 0, length)
        hinged = within("hinges", hinges, 0, length)
        self.reactions = _reactions(Span(length, loads), held, hinged)
        balanced = Span(length, [*loads, *map(Point, -self.reactions, held)])
        self.zeros = _zeros(balanced, hinged)
        self._spans = [Span(b - a, list(_between(balanced, a, b))) for a, b in pairwise(self.zeros)]

    def span(self, x: Real) -> Array:
        """The l of l/b.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.

        Returns
        -------
        array
            The length of the equivalent simple span at x; on a zero of the moment, of the one to its left.
        """
        return np.diff(self.zeros)[self._index(x)]

    def moment(self, x: Real) -> Array:
        """The bending moment.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.

        Returns
        -------
        array
            M, sagging positive.
        """
        return self.lag(x, 0.0)

    def lag(self, x: Real, alpha: Real) -> Array:
        """`Span.lag` of the equivalent simple span at x.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.
        alpha : float or array
            The rate at which the lag dies away, per unit length; 0 or more.

        Returns
        -------
        array
            g, a moment. At alpha = 0 it is the bending moment itself.
        """
        x = within("x", x, 0, self.length)
        # A span's lag is zero at its ends, so the other spans add nothing.
        total = np.zeros(())
        for start, span in zip(self.zeros, self._spans, strict=False):
            total = total + span.lag(np.clip(x - start, 0, span.length), alpha)
        return total

    def _index(self, x: Real) -> Array:
        return np.searchsorted(self.zeros[1:-1], within("x", x, 0, self.length))


def _reactions(span: Span, supports: Array, hinges: Array) -> Array:
    """The force method on one simple span of the whole length, whose own two supports must carry nothing."""
    l = float(span.length)
    n = len(supports)

    def conditions(loaded: Span) -> Array:
        """What must vanish: the supports' deflections, the net force and moment, the hinges' moments."""
        deflections = loaded.deflection(supports) / l**3
        net_force = loaded.total()
        net_moment = Span(l, loaded.loads, "cantilever").moment(0.0) / l
        at_hinges = loaded.moment(hinges) / l
        return np.concatenate([deflections, [net_force, net_moment], at_hinges])

    # Unknowns: the reactions, then the two rigid motions and a kink at each hinge.
    kinks = np.maximum(supports[:, None] - hinges, 0) / l
    motions = np.column_stack([np.ones(n), supports / l, kinks])
    free = motions.shape[1]
    if n < free or np.linalg.matrix_rank(motions) < free:
        raise InputError("the girder is a mechanism; add a support or remove a hinge", "supports")
    if np.diff(np.sort(supports)).min() <= _COINCIDENT * l:
        raise InputError("two supports coincide; remove one", "supports")
    unit_loads = [Span(l, [Point(1.0, at)]) for at in supports]
    from_reactions = np.column_stack([conditions(unit) for unit in unit_loads])
    from_motions = np.vstack([motions, np.zeros((free, free))])
    unknowns = np.linalg.solve(np.hstack([from_reactions, from_motions]), conditions(span))
    return unknowns[:n]


def _zeros(span: Span, hinges: Array) -> Array:
    """The zeros of the moment, which is a parabola between one load's end and the next."""
    l = span.length
    ends = [(load.at,) if isinstance(load, Point) else load.extent(l) for load in span.loads]
    knots = np.unique(np.concatenate([[0, l], hinges, *ends]))
    centres = (knots[1:] + knots[:-1]) / 2
    halves = np.diff(knots) / 2
    at_knots = span.moment(knots)
    at_centres = span.moment(centres)
    small = _SAME * np.abs(np.concatenate([at_knots, at_centres])).max()
    found = [*knots[np.abs(at_knots) <= small]]
    for i, centre in enumerate(centres):
        for t in _parabola_zeros(at_knots[i], at_centres[i], at_knots[i + 1], small):
            found.append(centre + halves[i] * t)
    return np.unique([0, l, *found])


def _parabola_zeros(left: float, middle: float, right: float, small: float) -> Iterator[float]:
    """The zeros inside -1 < t < 1 of the parabola with these values at t = -1, 0 and 1."""
    coefficients = np.array([(left + right) / 2 - middle, (right - left) / 2, middle])
    significant = np.where(np.abs(coefficients) > small, coefficients, 0)
    for t in np.roots(significant):
        # Rounding splits a double zero at a knot, as at a free end, by the root of its own size.
        nearer_end = right if t.real > 0 else left
        on_knot = abs(t) > 1 - np.sqrt(_SAME) and abs(nearer_end) <= small
        if t.imag == 0 and abs(t) < 1 and not on_knot:
            yield t.real


def _between(span: Span, a: float, b: float) -> Iterator[Point | Uniform]:
    """The loads with x taken from a. One that lies outside falls on an end, where it has no effect."""
    for load in span.loads:
        if isinstance(load, Point):
            yield Point(load.P, np.clip(load.at, a, b) - a)
        else:
            start, end = load.extent(span.length)
            yield Uniform(load.q, np.clip(start, a, b) - a, np.clip(end, a, b) - a)
