"""A simple span or a cantilever: its moment, shear and deflection, and the function that shear lag follows.

x runs from the left support or the clamped root. Loads and deflections are downward; sagging is positive.
Every number may be an array, and they broadcast together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from scipy.special import exprel

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas.validity import Real, one_of, positive, within

__all__ = ["Point", "Span", "Uniform"]


@dataclass(frozen=True)
class Point:
    """A concentrated load.

    Parameters
    ----------
    P : float or array
        The force, downward.
    at : float or array
        Its x.

    Examples
    --------
    >>> from boxstrip.formulas.span import Point, Span
    >>> print(Span(10.0, [Point(P=8.0, at=5.0)]).moment(5.0))  # P l/4
    20.0
    """

    P: Real
    at: Real


@dataclass(frozen=True)
class Uniform:
    """A uniform load, by default on the whole length.

    Parameters
    ----------
    q : float or array
        The force per unit length, downward.
    start, end : float or array, optional
        The x at which it starts and ends.

    Examples
    --------
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> print(Span(10.0, [Uniform(q=2.0, start=4.0)]).total())
    12.0
    """

    q: Real
    start: Real = 0.0
    end: Real | None = None

    def extent(self, length: Real) -> tuple[Real, Real]:
        """Where the load lies.

        Parameters
        ----------
        length : float or array
            The girder's length, which stands in for a missing `end`.

        Returns
        -------
        start, end : float or array
        """
        return self.start, length if self.end is None else self.end


class Beam(Protocol):
    """What an effective width needs of a girder. `Span` and `continuous.Continuous` both have it."""

    def moment(self, x: Real) -> Array:
        """The bending moment at x, sagging positive."""

    def lag(self, x: Real, alpha: Real) -> Array:
        """The function that shear lag follows: see `Span.lag`."""

    def span(self, x: Real) -> Real:
        """The l of l/b at x."""


@dataclass(frozen=True)
class Span:
    """One span under any loads, in any consistent units.

    Parameters
    ----------
    length : float or array
        The span.
    loads : sequence of Point or Uniform
        One load or more.
    support : {"simple", "cantilever"}, default "simple"
        A cantilever is clamped at x = 0.

    Raises
    ------
    InputError
        If there is no load or one lies off the span. The methods raise it for an x off the span.

    Examples
    --------
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> cantilever = Span(10.0, [Uniform(2.0)], "cantilever")
    >>> print(cantilever.moment(0.0), cantilever.shear(0.0))  # -q l^2/2 and q l
    -100.0 20.0
    """

    length: Real
    loads: Sequence[Point | Uniform]
    support: Literal["simple", "cantilever"] = "simple"

    def __post_init__(self) -> None:
        one_of("support", self.support, ("simple", "cantilever"))
        positive("length", self.length)
        if not self.loads:
            raise InputError("none is given; add a Point or a Uniform load", "loads")
        for i, load in enumerate(self.loads):
            if isinstance(load, Point):
                within(f"loads.{i}.P", load.P)
                within(f"loads.{i}.at", load.at, 0, self.length)
            else:
                start, end = load.extent(self.length)
                within(f"loads.{i}.q", load.q)
                within(f"loads.{i}.start", start, 0, self.length)
                within(f"loads.{i}.end", end, start, self.length)

    def span(self, x: Real) -> Real:
        """The l of l/b.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.

        Returns
        -------
        float or array
            `length`, whatever x is.
        """
        return self.length

    def total(self) -> Real:
        """The sum of the loads.

        Returns
        -------
        float or array
            A force, downward.
        """
        return sum((force for force, _, _ in self._pieces(0.0)), np.zeros(()))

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

    def shear(self, x: Real) -> Array:
        """The shear force.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.

        Returns
        -------
        array
            Q = dM/dx. Under a point load, the value on the side of smaller x.
        """
        total = np.zeros(())
        for force, centre, _ in self._pieces(x):
            beyond = (centre >= x) & (centre > 0)
            far_reaction = centre / self.length if self.support == "simple" else 0.0
            total = total + force * (beyond - far_reaction)
        return total

    def lag(self, x: Real, alpha: Real) -> Array:
        """The function g that shear lag follows: the extra moment of the one-term theory is beta g.

        g'' - alpha^2 g = -q, with g = 0 at a simple or free end and g' = Q at a clamp. For a simple span
        these are equations 31 and 33 of Kondo et al. (1962). Only decaying exponentials appear, so nothing
        overflows.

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

        def sinh(u: Real) -> Array:  # exp(-alpha u) sinh(alpha u)/alpha
            return u * exprel(-2 * alpha * u)

        def cosh(u: Real) -> Array:  # exp(-alpha u) cosh(alpha u)
            return (1 + np.exp(-2 * alpha * u)) / 2

        l = self.length
        total = np.zeros(())
        for force, centre, half in self._pieces(x):
            lo, hi = np.minimum(x, centre), np.maximum(x, centre)
            # A patch on one side of x acts as its resultant, times sinh(alpha half)/(alpha half).
            gap = np.maximum(hi - lo - half, 0)
            decay = np.exp(-alpha * gap) * exprel(-2 * alpha * half)
            if self.support == "simple":
                g = decay * sinh(lo) / sinh(l) * sinh(l - hi)
            else:
                from_load = decay * cosh(lo) * sinh(l - hi)
                from_clamp = np.exp(-alpha * x) * sinh(l - x)
                g = (from_load - from_clamp) / cosh(l)
            total = total + force * g
        return total

    def deflection(self, x: Real) -> Array:
        """The deflection of elementary beam theory.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.

        Returns
        -------
        array
            EI times the deflection, downward.
        """
        l = self.length
        total = np.zeros(())
        for force, centre, half in self._pieces(x):
            # The influence line is cubic on each side of x, so two Gauss points are exact.
            for c in (centre - half / np.sqrt(3), centre + half / np.sqrt(3)):
                lo, hi = np.minimum(x, c), np.maximum(x, c)
                if self.support == "simple":
                    w = lo * (l - hi) * (2 * l * hi - hi**2 - lo**2) / (6 * l)
                else:
                    w = lo**2 * (3 * hi - lo) / 6
                total = total + force / 2 * w
        return total

    def lag_deflection(self, x: Real, alpha: Real) -> Array:
        """The deflection that a bending moment `lag(x, alpha)` would give.

        Parameters
        ----------
        x : float or array
            The place along the girder, from 0 to its length.
        alpha : float or array
            As for `lag`, but above 0.

        Returns
        -------
        array
            EI times the deflection, downward.
        """
        return (self.moment(x) - self.moment(0.0) - self.lag(x, alpha) + self.lag(0.0, alpha)) / alpha**2

    def _pieces(self, x: Real) -> Iterator[tuple[Real, Real, Real]]:
        """The loads as (resultant, centre, half-length), cut so that each lies on one side of x."""
        within("x", x, 0, self.length)
        for load in self.loads:
            if isinstance(load, Point):
                yield load.P, load.at, 0.0
                continue
            start, end = load.extent(self.length)
            cut = np.clip(x, start, end)
            for a, b in ((start, cut), (cut, end)):
                yield load.q * (b - a), (a + b) / 2, (b - a) / 2
