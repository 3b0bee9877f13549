"""The error that comes from the elements along z, and the elements that it asks to be finer.

It is estimated from the same solution on elements two orders lower. Where the solution is smooth, the
difference is several times the error. Beside a section at which anything changes it falls only slowly with
the order, so there more is left than the step shows.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from boxstrip.arrays import Array
from boxstrip.girder.division import GROWTH, HIGHEST, Division
from boxstrip.girder.response import Response
from boxstrip.girder.structure import Structure
from boxstrip.results.fields import Solution
from boxstrip.results.places import Places

# The error as a multiple of the difference, which is the greatest at the place and at a neighbour to each
# side. The first is for an element beside a section at which anything changes. See the benchmark "coverage".
BESIDE_A_PLANE, ELSEWHERE = 2.0, 0.9
BY_TWO_ORDERS = 5.0  # what an element is taken to gain by them, where the solution is smooth
SHORTEST = 2e-3  # of the widest wall: shorter elements would lose the solution to rounding


def along_errors(main: Solution, lower: Solution, places: Places, planes: Array, with_ribs: bool) -> Array:
    """(places, QUANTITIES). `planes` are the z at which anything changes.
    The difference waves along an element, so the neighbours are a quarter of a wave away."""
    division, geometry = main.structure.resolution.along, main.geometry
    assert division is not None
    wall, s, z, gauge = places
    window = np.array(geometry.window(z, gauge))
    middle = window.mean(axis=0)
    element = division.element_at(middle + geometry.side(middle))
    start, end = division.z[element], division.z[element + 1]

    phase = np.arccos((2 * (middle - start) / (end - start) - 1).clip(-1, 1))
    quarter_wave = np.pi / 2 / (np.array(division.orders)[element] - 1)
    shifted = (phase + np.array([[-1], [1]]) * quarter_wave).clip(0, np.pi - quarter_wave / 4)
    neighbours = start + (end - start) * (1 + np.cos(shifted)) / 2
    tripled = Places(np.tile(wall, 3), np.tile(s, 3), np.append(z, neighbours), np.tile(gauge, 3))
    difference = main.read(tripled, with_ribs=with_ribs) - lower.read(tripled, with_ribs=with_ribs)

    at_start, at_end = _at_planes(division, planes)
    beside = (at_start | at_end)[division.element_at(window + geometry.side(window))].any(axis=0)
    multiple = np.where(beside, BESIDE_A_PLANE, ELSEWHERE)
    return np.asarray(multiple[:, None] * abs(difference).reshape(3, len(z), difference.shape[1]).max(axis=0))


class Roughness:
    """The strain energy of each element's highest `terms` along z. Its root for a solution, times that
    for a value's dual solution, says how much of the value's error comes from each element."""

    def __init__(self, structure: Structure, terms: int = 2) -> None:
        division, strips = structure.resolution.along, structure.sections[0]
        assert division is not None
        highest = max(division.orders)
        x, weights = leggauss(highest)
        lengths = np.diff(division.z)[:, None]
        self._z = (division.z[:-1, None] + lengths * (x + 1) / 2).ravel()
        degrees = np.array(division.orders)[:, None] - np.arange(terms, 0, -1)  # of the slopes
        normalised = legvander(x, highest - 1).T * weights * np.sqrt(np.arange(highest) + 0.5)[:, None]
        self._to_highest = normalised[degrees] * np.sqrt(lengths)[..., None]
        in_shear = strips.assembled("hinged")[3]  # R, without the penalty that ties beta
        self._stiffness = np.concatenate([strips.A.diagonal(), in_shear.diagonal()])

    def root(self, response: Response) -> Array:
        """(elements,)."""
        slopes = response.state(self._z)[:, len(self._stiffness) :]
        highest = self._to_highest @ slopes.reshape(len(self._to_highest), -1, len(self._stiffness))
        return np.asarray(np.sqrt((highest**2 @ self._stiffness).sum(axis=1)))


def finer_division(division: Division, gains: Array, planes: Array, widest: float) -> Division:
    """Each element refined until its share of the error is smaller by its gain. Elements of one length and
    order are refined alike, so that equal bays stay equal and a peak cannot just move to the next."""
    lengths = np.diff(division.z)
    _, like = np.unique(np.log(lengths).round(6) + 1j * np.array(division.orders), return_inverse=True)
    greatest = np.zeros(like.max() + 1)
    np.maximum.at(greatest, like, gains)

    ends, orders = [0.0], []
    rows = zip(division.ends[1:], division.orders, greatest[like], *_at_planes(division, planes), strict=True)
    for end, order, gain, at_start, at_end in rows:
        start = ends[-1]
        cuts, order = _refined(order, gain, at_start, at_end, (end - start) / (SHORTEST * widest))
        ends += [*(start + (end - start) * cut for cut in cuts), end]
        orders += [order] * (len(cuts) + 1)
    return Division(tuple(ends), tuple(orders))


def _refined(order: int, gain: float, at_start: bool, at_end: bool, room: float) -> tuple[list[float], int]:
    """The shares of its length at which an element is cut, and the order of its parts.
    `room` is its length over the shortest."""
    if gain <= 1:
        return [], order
    raised = min(order + (2 if gain <= BY_TWO_ORDERS else 4), HIGHEST)
    if (at_start or at_end) and room >= GROWTH:
        cuts = [1 / GROWTH] * bool(at_start) + [1 - 1 / GROWTH] * bool(at_end)
        return cuts, order if gain <= BY_TWO_ORDERS else min(order + 2, HIGHEST)
    return ([0.5], order) if raised == order and room >= 2 else ([], raised)


def _at_planes(division: Division, planes: Array) -> tuple[Array, Array]:
    """Whether each element starts at one of the planes, and whether it ends at one."""
    is_plane = np.zeros(len(division.ends), bool)
    is_plane[division.nearest_end(planes)] = True
    return is_plane[:-1], is_plane[1:]
