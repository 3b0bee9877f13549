"""The first mesh of a section, a finer one, and the coarser twin that estimates a mesh's error."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.mesh import Mesh
from boxstrip.section.outline import Outline
from boxstrip.section.symmetry import common_images, twins_of

ORDERS = 4, 6, 8, 11, 14  # bending gains nothing below order 4
BESIDE_A_CUT = 8  # the least order of a strip that is cut toward an edge, and of what is left
UNDER_A_WHEEL = 6  # the least first order
PARENT = 11  # the most that what is left needs, once both its edges are cut off
SMALL = 150  # the sum of the strips' orders, up to which a higher first order costs less than a further step
SEATED = 4.0  # a wall on a bearing or a spring starts as fine as one this many times as wide
BY_A_PATCH_CUT = 3.0  # what a strip is taken to gain when it is cut at the edge of a patch load
TOWARD_AN_EDGE = 0.12  # the share of a strip that is cut off
NARROWEST = 2e-3  # of the widest wall: narrower strips would lose the solution to rounding
NARROW = (
    0.125  # of the widest wall: a narrower one is not cut for a long patch, until that turns out to matter
)
MOST_FIRST_CUTS = 24  # with more edges of patch loads, only those that turn out to matter are cut


class Strip(NamedTuple):
    """From one s to another on a wall."""

    start: float
    end: float
    order: int

    @property
    def layer(self) -> float:
        """The thinnest layer at an edge that its twin can follow, as a share of the wall."""
        return (self.end - self.start) / _lower(self.order) ** 2

    def gain(self, new: "Strip") -> float:
        """How many times thinner the layer at an edge is, if that strip takes this one's place there."""
        return self.layer / new.layer

    def raised(self, gain: float) -> "Strip":
        """At the lowest order that gains so much, or else at the highest."""
        higher = [self._replace(order=order) for order in ORDERS if order > self.order]
        choices = [self, *higher]
        return next((strip for strip in choices if self.gain(strip) >= gain), choices[-1])


class Patch(NamedTuple):
    """A load from one s to another on a wall. If it `is_short` along z, it bends the wall sharply."""

    wall: int
    start: float
    end: float
    is_short: bool


def coarser(mesh: Mesh) -> Mesh:
    """The same strips at orders lower by two, or by three tenths if that is more. The error near a corner
    falls only as a power of the order, so a smaller step would show too little of it."""
    return Mesh(mesh.cuts, tuple(tuple(map(_lower, own)) for own in mesh.orders))


def _lower(order: int) -> int:
    return min(order - 2, round(order / 1.4))


class Remesher:
    """Makes the meshes of one section. They keep its mirror symmetry, which halves the matrices.

    `outlines` are its variants along the girder, and `seats` the nodes that bearings and springs hold.
    """

    def __init__(self, outlines: Sequence[Outline], patches: Iterable[Patch], seats: Sequence[int]) -> None:
        outline = outlines[0]
        widths = np.max([each.widths for each in outlines], axis=0)
        self._shares = widths / widths.max()
        image = common_images(outlines)
        self._twins = None if image is None else twins_of(outline.ends, image)
        self._patches: list[list[Patch]] = [[] for _ in self._shares]
        for wall, start, end, is_short in sorted(patches):
            twin, reverse = (wall, 0) if self._twins is None else self._twins[wall].tolist()
            self._patches[wall].append(Patch(wall, start, end, is_short))
            start, end = (1 - end, 1 - start) if reverse else (start, end)
            self._patches[twin].append(Patch(twin, start, end, is_short))
        self._patch_edges = [
            sorted({s for patch in own for s in patch[1:3]} - {0, 1}) for own in self._patches
        ]
        self._is_seated = np.isin(outline.end_nodes, seats).sum(axis=1) > 0
        if self._twins is not None:
            self._is_seated |= self._is_seated[self._twins[:, 0]]

    def first_choices(self, highest: int | None = None) -> Iterator[Mesh]:
        """The first mesh, of no more than the `highest` order, and then ever smaller ones, in case there is
        no room for it."""
        spans = [list(pairwise(edges)) for edges in self._first_edges()]
        for widest in (order for order in (11, 8, 6, 4) if order <= (highest or order)):
            by_wall = [
                [self._first_strip(wall, *span, widest) for span in own] for wall, own in enumerate(spans)
            ]
            if widest <= 8 or sum(strip.order for own in by_wall for strip in own) <= SMALL:
                yield self._mirrored(by_wall)
        yield Mesh.whole(len(spans), ORDERS[0])

    def at_least(self, orders: Array) -> Mesh:
        """Each wall as one strip of at least its order, or as equal strips if no order is that high."""
        if self._twins is not None:
            orders = np.maximum(orders, orders[self._twins[:, 0]])
        by_wall = []
        for wanted in orders.tolist():
            edges = np.linspace(0, 1, 1 + (1 if wanted <= ORDERS[-1] else int(np.ceil(wanted / PARENT))))
            order = min(order for order in ORDERS if order >= wanted / (len(edges) - 1))
            by_wall.append([Strip(start, end, order) for start, end in pairwise(edges.tolist())])
        return self._mirrored(by_wall)

    def layers(self, mesh: Mesh) -> Array:
        """Each strip's `Strip.layer`, as a share of the widest wall."""
        return self._shares[mesh.wall] * [strip.layer for strip in map(Strip, *mesh.edges, mesh.strip_orders)]

    def finer(self, mesh: Mesh, gains: Array) -> Mesh:
        """Each strip refined until the layers at its start and its end are thinner by its two `gains`."""
        gains = np.maximum(gains, gains.ravel()[self._mirror_edges(mesh)])
        by_wall: list[list[Strip]] = [[] for _ in self._shares]
        for wall, *strip, own in zip(mesh.wall, *mesh.edges, mesh.strip_orders, gains, strict=True):
            by_wall[wall] += self._refined(wall, Strip(*strip), *own)
        return self._mirrored(by_wall)

    def _first_edges(self) -> Iterator[list[float]]:
        """For each wall, its ends and the edges of its patch loads, but for those that all but meet."""
        few = sum(map(len, self._patch_edges)) <= MOST_FIRST_CUTS
        for patches, share in zip(self._patches, self._shares, strict=True):
            patch_edges = {s for patch in patches for s in patch[1:3] if patch.is_short or share >= NARROW}
            edges = [0.0, 1.0]
            for s in sorted(patch_edges, key=lambda s: min(s, 1 - s)) if few else ():
                if min(abs(s - edge) for edge in edges) * share >= 5 * NARROWEST:
                    edges.append(s)
            yield sorted(edges)

    def _first_strip(self, wall: int, start: float, end: float, widest: int) -> Strip:
        """Its order goes as the root of its width, so that all are equally fine at their edges. But a strip
        at the end of a cut wall has the whole wall's layer to follow."""
        share = (end - start) * self._shares[wall]
        if self._is_seated[wall]:
            share = min(SEATED * share, 1.0)
        wanted = widest * np.sqrt(share)
        if start == 0 or end == 1:
            wanted = max(wanted, min(widest * np.sqrt(self._shares[wall]), BESIDE_A_CUT))
        if any(
            patch.is_short and patch.start < (start + end) / 2 < patch.end for patch in self._patches[wall]
        ):
            wanted = max(wanted, min(widest, UNDER_A_WHEEL))
        return Strip(start, end, min(ORDERS, key=lambda order: abs(order - wanted - 0.5)))

    def _mirror_edges(self, mesh: Mesh) -> Array:
        """(strips, 2): the mirror image of each edge, with the edges numbered straight through."""
        own = np.arange(2 * len(mesh.wall)).reshape(-1, 2)
        if self._twins is None:
            return own
        twin, reverse = self._twins[mesh.wall].T[..., None]
        rank = own - 2 * mesh.first[mesh.wall, None]
        return np.where(reverse, 2 * mesh.first[twin + 1] - 1 - rank, 2 * mesh.first[twin] + rank)

    def _refined(self, wall: int, strip: Strip, at_start: float, at_end: float) -> list[Strip]:
        """A strip is first cut at the edge of a patch load, then raised in order, and then cut toward each
        edge at which no order would gain enough."""
        if max(at_start, at_end) <= 1:
            return [strip]
        start, end, order = strip
        least = NARROWEST / self._shares[wall]
        if inside := [s for s in self._patch_edges[wall] if start + least < s < end - least]:
            worst = start + (end - start) * at_end / (at_start + at_end)
            cut = min(inside, key=lambda s: abs(s - worst))
            at_start, at_end = at_start / BY_A_PATCH_CUT, at_end / BY_A_PATCH_CUT
            before = self._refined(wall, Strip(start, cut, order), at_start, max(at_start, at_end))
            return before + self._refined(wall, Strip(cut, end, order), max(at_start, at_end), at_end)

        sliver = max(TOWARD_AN_EDGE * (end - start), least)
        by_order = strip.gain(strip.raised(np.inf))
        if max(at_start, at_end) <= by_order or 3 * sliver > end - start:
            return [strip.raised(max(at_start, at_end))]

        first, last = Strip(start, start + sliver, BESIDE_A_CUT), Strip(end - sliver, end, BESIDE_A_CUT)
        before = self._refined(wall, first, at_start / strip.gain(first), 0) if at_start > by_order else []
        after = self._refined(wall, last, 0, at_end / strip.gain(last)) if at_end > by_order else []
        order = min(order, PARENT) if before and after else strip.raised(min(at_start, at_end)).order
        rest = Strip(first.end if before else start, last.start if after else end, max(order, BESIDE_A_CUT))
        return [*before, rest, *after]

    def _mirrored(self, by_wall: list[list[Strip]]) -> Mesh:
        """The mesh in which each later wall is the image of its twin, and a wall that is its own twin has
        its first half for its second."""
        for wall, (twin, reverse) in enumerate([] if self._twins is None else self._twins.tolist()):
            images = [Strip(1 - b, 1 - a, order) for a, b, order in by_wall[twin][::-1]]
            if twin < wall:
                by_wall[wall] = images if reverse else by_wall[twin]
            elif twin == wall and reverse:
                by_wall[wall] = _first_half_twice(by_wall[wall])
        cuts = (tuple(float(strip.start) for strip in own[1:]) for own in by_wall)
        return Mesh(tuple(cuts), tuple(tuple(int(strip.order) for strip in own) for own in by_wall))


def _first_half_twice(strips: list[Strip]) -> list[Strip]:
    half = [strip for strip in strips if strip.end < 0.5 - NARROWEST / 2]
    start, end, order = strips[len(half)]
    middle = [Strip(start, 1 - start, order)]
    if end < 0.5 + NARROWEST / 2:
        middle = [Strip(start, 0.5, order), Strip(0.5, 1 - start, order)]
    return [*half, *middle, *(Strip(1 - b, 1 - a, own) for a, b, own in half[::-1])]
