"""The chord as a row of simple beams: their loads, and what moments at the joints add.

Moments are sagging positive; loads and deflections are downward. There are n panels and n + 1 joints.
"""

from dataclasses import dataclass
from functools import cached_property
from math import factorial

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.chord.case import ROUNDING
from boxstrip.errors import InputError

_PLACES = 20  # to a panel, in diagrams and files


@dataclass(frozen=True)
class Beam:
    """The chord's joints and the bending stiffness of its panels."""

    x: Array  # (n + 1,), rising
    EI: Array  # (n,)

    @cached_property
    def l(self) -> Array:  # noqa: E743
        """The panels' lengths, (n,)."""
        return np.diff(self.x)

    def locate(self, x: ArrayLike) -> tuple[Array, Array]:
        """The panel that holds each x, and the share u of its length to the left of x."""
        x = np.asarray(x, dtype=float)
        left, right = self.x[[0, -1]]
        slack = ROUNDING * (right - left)
        off = ~((left - slack <= x) & (x <= right + slack))
        if off.any():
            problem = f"{x[off].flat[0]:.10g} is off the chord; use x from {left:.10g} to {right:.10g}"
            raise InputError(problem, "x")
        panel = np.searchsorted(self.x[1:-1], x, side="right")
        u = (x - self.x[panel]) / self.l[panel]
        return panel, np.clip(u, 0, 1)

    def stations(self, also: Array) -> Array:
        """Twenty places to a panel, together with the places `also`, rising."""
        into_panel = self.l[:, None] * np.arange(1, _PLACES) / _PLACES
        even = (self.x[:-1, None] + into_panel).ravel()
        given = np.union1d(self.x, also)
        above = np.searchsorted(given, even)
        to_nearest = np.minimum(given[above] - even, even - given[above - 1])
        apart = to_nearest > ROUNDING * self.l.min()
        return np.union1d(given, even[apart])

    def flexibility(self) -> Array:
        """B of the three-moment equation: the kinks at the inner joints per unit moment, (n - 1, n - 1)."""
        f = self.l / (6 * self.EI)
        both_sides = np.append(f, 0) + np.append(0, f)
        B = np.diag(2 * both_sides) + np.diag(f, 1) + np.diag(f, -1)
        return B[1:-1, 1:-1]

    def unit_groups(self) -> Array:
        """The joint loads that do unit work on a kink at each inner joint, (n - 1, n + 1)."""
        slopes = np.diff(np.eye(len(self.x)), axis=0) / self.l[:, None]
        return -np.diff(slopes, axis=0)

    def settlements(self, weights: Array, first: float = 0.0, last: float = 0.0) -> Array:
        """The joints' deflections: the moment of one simple span under the elastic weights, plus a line."""
        slopes = -np.append(0, np.cumsum(weights))  # with the first panel level
        w = np.append(0, np.cumsum(slopes * self.l))
        line = np.interp(self.x, self.x[[0, -1]], [first, last - w[-1]])
        return w + line

    def deflection(self, x: ArrayLike, w: Array, M: Array) -> Array:
        """Of the unloaded panels, from the deflections w and moments M of the joints."""
        i, u = self.locate(x)
        v = 1 - u
        straight = w[i] * v + w[i + 1] * u
        from_left = M[i] * (v - v**3)
        from_right = M[i + 1] * (u - u**3)
        bow = self.l[i] ** 2 * (from_left + from_right) / (6 * self.EI[i])
        return straight + bow


@dataclass(frozen=True)
class SimpleSpans:
    """Each panel of `beam` hinged at both ends, by Macaulay's brackets."""

    beam: Beam
    strips: Array  # (loads, 3): from, to, q
    points: Array  # (loads, 2): x, P

    @property
    def breaks(self) -> Array:
        """Every x at which the moment changes its formula."""
        x = np.concatenate([self.beam.x, self.strips[:, :2].ravel(), self.points[:, 0]])
        return np.unique(np.clip(x, *self.beam.x[[0, -1]]))

    @cached_property
    def rotations(self) -> Array:
        """(n, 2): at the left and right end of each panel, both positive under a downward load."""
        l = self.beam.l
        R = self._left_reactions
        left = R * l**2 / 6 - self._whole(3) / l
        right = R * l**2 / 2 - self._whole(2) - left
        return np.column_stack([left, right]) / self.beam.EI[:, None]

    def joint_loads(self) -> Array:
        """(n + 1,): what the panels pass to the joints."""
        left = self._left_reactions
        right = self._whole(0) - left
        return np.append(left, 0) + np.append(0, right)

    def shear(self, x: ArrayLike) -> Array:
        """dM/dx at x; where it jumps, the value just to the right."""
        i, s = self._local(x)
        # A load on the chord's last joint passes straight into the truss.
        s = np.minimum(s, np.nextafter(self.beam.l[i], 0))
        return self._left_reactions[i] - self._integral(0, i, s)

    def moment(self, x: ArrayLike) -> Array:
        """The simple beams' moment at x."""
        i, s = self._local(x)
        return self._left_reactions[i] * s - self._integral(1, i, s)

    def deflection(self, x: ArrayLike) -> Array:
        """The simple beams' deflection at x, on joints that do not sink."""
        i, s = self._local(x)
        bending = self._integral(3, i, s) - self._left_reactions[i] * s**3 / 6
        return self.rotations[i, 0] * s + bending / self.beam.EI[i]

    @cached_property
    def _left_reactions(self) -> Array:
        return self._whole(1) / self.beam.l

    def _local(self, x: ArrayLike) -> tuple[Array, Array]:
        """The panel that holds each x, and the distance s from its left end."""
        i, u = self.beam.locate(x)
        return i, u * self.beam.l[i]

    def _whole(self, order: int) -> Array:
        """`_integral` to the right end of each panel."""
        return self._integral(order, np.arange(len(self.beam.l)), self.beam.l)

    def _integral(self, order: int, panel: Array, s: Array) -> Array:
        """The load on `panel` between its left end and s, integrated `order` times more."""
        panel = np.expand_dims(panel, -1)  # the last axis runs over the loads
        s = np.expand_dims(s, -1)

        start, end, q = self.strips.T
        left_end = self.beam.x[panel]
        past_start = s - np.maximum(start - left_end, 0)
        past_end = s - np.maximum(end - left_end, 0)
        spread = q * (_bracket(past_start, order + 1) - _bracket(past_end, order + 1))

        x, P = self.points.T
        loaded_panel, a = self._local(x)
        concentrated = P * (loaded_panel == panel) * _bracket(s - a, order)
        return spread.sum(axis=-1) + concentrated.sum(axis=-1)


def _bracket(s: Array, power: int) -> Array:
    """Macaulay's <s>^power / power!."""
    return (s >= 0) * s**power / factorial(power)
