"""The order in which a girder's unknowns are eliminated: nested dissection (George, 1973).

The girder is halved, along or across, wherever that cuts fewer unknowns, and so on down to one strip of one
element. Going back up, the halves are joined, and the unknowns that nothing else touches are eliminated.
Parts that are alike, such as equal bays, make one `Front` between them, and so are factorised once.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array

PER_NODE = 4  # unknowns that strips share at a node: three displacements and a turn


class Piece(NamedTuple):
    """A stiffness on some `unknowns`. It lies on these `strips`, from element `first` to element `last`.
    Pieces of one `kind` have one matrix."""

    unknowns: Array
    kind: Hashable
    first: int
    last: int
    strips: frozenset[int]


class Front(NamedTuple):
    """A matrix that is the sum of its `parts`, each with the `places` of its rows. A part is an earlier
    front's remainder, or if it is negative, the matrix of piece -1 - part.

    It stands at several places in the girder. For each there is a column of `inner`, the unknowns that it
    eliminates, and one of `outer`, those that remain.
    """

    parts: tuple[int, ...]
    places: list[Array]
    inner: Array
    outer: Array


class Grid(NamedTuple):
    """What the halving goes by. `levels` count from the girder's start to each end of an element, and those
    ends that are `bay_ends` are cut at first. Each strip has its two `nodes`, its `middle` (x, y), and a
    number of unknowns, its `size`, at each level."""

    levels: Array
    bay_ends: Array
    nodes: Array
    middles: Array
    sizes: Array


class _Remainder(NamedTuple):
    """What is left of a part of the girder, with how many of its pieces touch each unknown."""

    part: int
    unknowns: Array
    touches: Array


class _Halves(NamedTuple):
    first: frozenset[int]
    second: frozenset[int]
    shared_nodes: int
    size: int  # unknowns of both, at one level


def dissect(pieces: Sequence[Piece], grid: Grid) -> list[Front]:
    """The fronts, each after its parts."""
    dissection = _Dissection(pieces, grid)
    dissection.join_all(list(range(len(pieces))), 0, len(grid.levels) - 1, frozenset(range(len(grid.nodes))))
    return [
        Front(parts, places, np.array(inner).T.copy(), np.array(outer).T.copy())
        for parts, places, inner, outer in dissection.fronts
    ]


class _Dissection:
    def __init__(self, pieces: Sequence[Piece], grid: Grid) -> None:
        self._pieces, self._grid = pieces, grid
        self._touches = np.bincount(np.concatenate([piece.unknowns for piece in pieces]))
        self._first_of_kind: dict[Hashable, int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._halves: dict[frozenset[int], _Halves] = {}
        self.fronts: list[tuple[tuple[int, ...], list[Array], list[Array], list[Array]]] = []

    def join_all(self, chosen: list[int], start: int, end: int, strips: frozenset[int]) -> _Remainder:
        """The `chosen` pieces, which lie on these strips and on the elements from `start` to before `end`."""
        pieces, levels = self._pieces, self._grid.levels
        if len(strips) == 1 and end - start == 1:
            return self._join([self._whole(i) for i in chosen])

        halves = self._halved(strips)
        cut_by_halves = PER_NODE * halves.shared_nodes * (levels[end] - levels[start])
        if end - start == 1 or (len(strips) > 1 and cut_by_halves < halves.size):
            sides = [(start, end, halves.first), (start, end, halves.second)]
        else:
            middle = self._middle(start, end)
            sides = [(start, middle, strips), (middle, end, strips)]

        joined, astride = [], set(chosen)
        for low, high, own in sides:
            inside = [
                i
                for i in chosen
                if low <= pieces[i].first and pieces[i].last < high and pieces[i].strips <= own
            ]
            astride.difference_update(inside)
            joined.append(self.join_all(inside, low, high, own))
        return self._join(joined + [self._whole(i) for i in sorted(astride)])

    def _whole(self, index: int) -> _Remainder:
        unknowns, kind, *_ = self._pieces[index]
        return _Remainder(-1 - self._first_of_kind.setdefault(kind, index), unknowns, np.ones(len(unknowns)))

    def _join(self, parts: list[_Remainder]) -> _Remainder:
        unknowns, which = np.unique(np.concatenate([part.unknowns for part in parts]), return_inverse=True)
        touches = np.bincount(which, np.concatenate([part.touches for part in parts]))
        is_outer = touches < self._touches[unknowns]
        order = is_outer.argsort(kind="stable")
        places = order.argsort()[which]
        inner, outer = unknowns[~is_outer], unknowns[is_outer]

        numbers = tuple(part.part for part in parts)
        number = self._numbers.setdefault((numbers, len(inner), places.tobytes()), len(self.fronts))
        if number == len(self.fronts):
            ends = np.cumsum([len(part.unknowns) for part in parts])
            self.fronts.append((numbers, np.split(places, ends[:-1]), [], []))
        self.fronts[number][2].append(inner)
        self.fronts[number][3].append(outer)
        return _Remainder(number, outer, touches[is_outer])

    def _middle(self, start: int, end: int) -> int:
        """Where to cut across the girder: at the end of a bay if there is one, so that bays stay whole."""
        choices = np.arange(start + 1, end)
        if self._grid.bay_ends[choices].any():
            choices = choices[self._grid.bay_ends[choices]]
        return int(choices[abs(2 * choices - start - end).argmin()])

    def _halved(self, strips: frozenset[int]) -> _Halves:
        """Left and right, or low and high, near the middle: whichever share the fewest nodes."""
        if strips not in self._halves:
            own, (_, _, nodes, middles, sizes) = np.array(sorted(strips)), self._grid
            half, slack = len(own) // 2, len(own) // 6
            choices = []
            for axis in (0, 1):
                in_order = own[middles[own, axis].argsort(kind="stable")].tolist()
                for count in range(half - slack, half + slack + 1):
                    first, second = in_order[:count], in_order[count:]
                    shared = len(set(nodes[first].flat) & set(nodes[second].flat))
                    choices.append((shared, abs(count - half), first, second))
            shared, _, first, second = min(choices)
            self._halves[strips] = _Halves(frozenset(first), frozenset(second), shared, int(sizes[own].sum()))
        return self._halves[strips]
