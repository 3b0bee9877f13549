"""The pieces whose stiffnesses add up to the girder's: strips of elements, plate diaphragms and springs."""

import threading
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.elements.dissection import Elimination, Grid, Piece, dissect
from boxstrip.girder.elements.model import ElementModel
from boxstrip.girder.elements.restraints import Constraints, Seat
from boxstrip.girder.stations import FREE
from boxstrip.section.diaphragm import cell_stiffnesses
from boxstrip.section.strips import Strips

# A sweep's rows mostly differ only in numbers, so the last few orders of elimination are kept, if small.
MOST_KEPT, SMALL = 8, 2000  # orders; pieces
_kept: dict[Hashable, Elimination] = {}
_keeping = threading.Lock()


class Plate(NamedTuple):
    """The plate in one cell of a diaphragm, at one `end` of an element. Those of one `kind` are equal."""

    end: int
    unknowns: Array
    stiffness: Array
    strips: frozenset[int]
    kind: int


class Assembly:
    """The pieces are each strip of each element, then the `plates`, then the springs."""

    def __init__(self, model: ElementModel, constraints: Constraints, springs: Sequence[Seat]) -> None:
        self._model, self._constraints, self._springs = model, constraints, springs
        self._held = constraints.by_level[model.surface.first_level].tolist()
        self.plates = list(_plates(model))

    def elimination(self) -> Elimination:
        """The order in which to factorise them."""
        model, grid, others = self._model, self._grid(), self._other_pieces()
        of_others = [(piece.unknowns.tobytes(), *piece[1:]) for piece in others]
        pattern = (
            model.strips.layout,
            *(each.tobytes() for each in grid),
            *self._held,
            *model.alike,
            *of_others,
        )
        if (found := _kept.get(pattern)) is None:
            pieces = [*self._strip_pieces(), *others]
            found = dissect(pieces, grid)
            with _keeping:
                _kept.update({pattern: found} if len(pieces) <= SMALL else {})
                if len(_kept) > MOST_KEPT:
                    del _kept[next(iter(_kept))]
        return found

    def matrix(self, piece: int) -> Array:
        """A piece's stiffness on the unknowns that are kept: its upper triangle at least."""
        model, on_kept = self._model, self._constraints.on_kept
        element, strip = divmod(piece, len(model.degrees))
        further = piece - len(model.alike) * len(model.degrees)
        if further < 0:
            K = model.stiffness(element, strip)
            if not (self._held[element] or self._held[element + 1]):
                return K
            return self._constraints.stiffness_on_kept(model.unknowns(element, strip), K)
        if further < len(self.plates):
            return self.plates[further].stiffness
        seat = self._springs[further - len(self.plates)]
        weights = on_kept(seat.unknowns, seat.weights)
        return seat.stiffness * np.outer(weights, weights)

    def _strip_pieces(self) -> Iterator[Piece]:
        model, kept = self._model, self._constraints.kept
        alone = [frozenset([strip]) for strip in range(len(model.degrees))]
        for element, like in enumerate(model.alike):
            held = self._held[element : element + 2]
            for strip, own in enumerate(alone):
                yield Piece(kept(model.unknowns(element, strip)), (like, *held, strip), element, element, own)

    def _other_pieces(self) -> list[Piece]:
        last, kept = len(self._model.alike) - 1, self._constraints.kept
        pieces = [
            Piece(
                plate.unknowns,
                ("plate", plate.kind),
                max(plate.end - 1, 0),
                min(plate.end, last),
                plate.strips,
            )
            for plate in self.plates
        ]
        for i, seat in enumerate(self._springs):
            pieces.append(
                Piece(kept(seat.unknowns), ("seat", i), seat.first, seat.last, frozenset([seat.strip]))
            )
        return pieces

    def _grid(self) -> Grid:
        model, nodes = self._model, self._model.surface.strip_nodes
        bay_ends = np.zeros(len(model.division.ends), bool)
        bay_ends[model.station_end] = True
        ranks = model.strips.cut.xy[nodes].sum(axis=1).argsort(axis=0, kind="stable").argsort(axis=0)
        return Grid(model.surface.first_level, bay_ends, nodes, ranks, 4 * model.degrees)


def _plates(model: ElementModel) -> Iterator[Plate]:
    """One on a support or a rigid diaphragm adds nothing to it, but must still have a cell to fill."""
    stations, first = model.stations, model.strips
    by_figure: dict[bytes, list[tuple[Array, Array, frozenset[int]]]] = {}
    kinds: dict[Hashable, tuple[int, Array]] = {}
    for station in np.flatnonzero(stations.diaphragm_thickness).tolist():
        outline = model.geometry.outline_at(stations.z[station])
        if (figure := outline.xy.tobytes()) not in by_figure:
            cells = cell_stiffnesses(Strips(outline, "shell", True, first.mesh, own_beta=True))
            by_figure[figure] = [(used, own, _strips_around(first, used)) for used, own in cells]
        if stations.restraint[station] != FREE:
            continue
        t, start = stations.diaphragm_thickness[station], model.station_level[station] * model.size + first.m
        for cell, (used, own, strips) in enumerate(by_figure[figure]):
            kind, stiffness = kinds.setdefault((figure, cell, t), (len(kinds), t * own))
            yield Plate(int(model.station_end[station]), start + used, stiffness, strips, kind)


def _strips_around(strips: Strips, used: Array) -> frozenset[int]:
    """Those that have the ux of both their nodes among the coordinates that are `used`."""
    is_used = np.zeros(strips.n, bool)
    is_used[used] = True
    return frozenset(np.flatnonzero(is_used[3 * strips.cut.end_nodes].all(axis=1)).tolist())
