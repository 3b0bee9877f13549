"""The girder's stiffness, as the sum of its pieces: strips of elements, plate diaphragms and springs."""

import threading
from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.elements.dissection import Elimination, Grid, Piece, dissect
from boxstrip.girder.elements.model import ElementModel
from boxstrip.girder.elements.restraints import Constraints, Seat
from boxstrip.girder.elements.size import MOST_IN_DOUBLE
from boxstrip.girder.stations import FREE
from boxstrip.section.diaphragm import cell_stiffnesses
from boxstrip.section.strips import Strips
from boxstrip_kernels.fronts import factorise_fronts, substitute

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


class Stiffness:
    """That of the walls, the `plates` and some springs, factorised on the unknowns that are kept.
    Large factors are stored in single precision. It then `is_rough`, and a solution needs correcting."""

    def __init__(self, model: ElementModel, constraints: Constraints, springs: Sequence[Seat]) -> None:
        self._model, self._constraints = model, constraints
        self._held = model.coordinates.restraint[model.surface.first_level].tolist()
        self.plates = list(_plates(model))

        others, matrices = self._other_pieces(springs)
        self._order = order = self._elimination(others)
        self.is_rough = order.size > MOST_IN_DOUBLE
        self._factors = np.empty(order.size, np.float32 if self.is_rough else float)
        if not factorise_fronts(
            model.walls, matrices, order.fronts, order.parts, order.places, self._factors
        ):
            raise ill_conditioned("the stiffness is not positive")

    def displacements(self, loads: Array) -> Array:
        """The motion under these loads."""
        x = self._constraints.restrict(loads)
        substitute(self._factors, self._order.fronts, self._order.unknowns, x)
        return self._constraints.extend(x)

    def _elimination(self, others: list[Piece]) -> Elimination:
        model, grid = self._model, self._grid()
        of_others = tuple((piece.unknowns.tobytes(), *piece[1:]) for piece in others)
        of_grid = tuple(each.tobytes() for each in grid)
        pattern = model.strips.layout, of_grid, tuple(self._held), tuple(model.alike), of_others
        if (found := _kept.get(pattern)) is None:
            pieces = [*self._strip_pieces(), *others]
            found = dissect(pieces, grid)
            with _keeping:
                _kept.update({pattern: found} if len(pieces) <= SMALL else {})
                if len(_kept) > MOST_KEPT:
                    del _kept[next(iter(_kept))]
        return found

    def _strip_pieces(self) -> Iterator[Piece]:
        """Those of an element take the matrices of the first that is like it, and is held like it."""
        model, strips = self._model, len(self._model.degrees)
        alone = [frozenset([strip]) for strip in range(strips)]
        firsts: dict[tuple[int, ...], int] = {}
        for element, like in enumerate(model.alike):
            first = firsts.setdefault((like, *self._held[element : element + 2]), element)
            for strip, own in enumerate(alone):
                unknowns = self._constraints.kept(model.unknowns(element, strip))
                yield Piece(unknowns, first * strips + strip, element, element, own)

    def _other_pieces(self, springs: Sequence[Seat]) -> tuple[list[Piece], Array]:
        """The plates and the springs; and their matrices, one after another."""
        elements = len(self._model.alike)
        matrices: dict[Hashable, Array] = {}
        placed = []
        for plate in self.plates:
            matrices["plate", plate.kind] = plate.stiffness
            beside = max(plate.end - 1, 0), min(plate.end, elements - 1)
            placed.append((plate.unknowns, ("plate", plate.kind), *beside, plate.strips))
        for i, seat in enumerate(springs):
            unknowns, weights = self._constraints.on_kept(seat.unknowns, seat.weights)
            matrices["spring", i] = seat.stiffness * np.outer(weights, weights)
            placed.append((unknowns, ("spring", i), seat.first, seat.last, frozenset([seat.strip])))

        sizes = (max(matrix.size, 1) for matrix in matrices.values())
        numbers = dict(
            zip(matrices, accumulate(sizes, initial=elements * len(self._model.degrees)), strict=False)
        )
        pieces = [
            Piece(unknowns, numbers[kind], first, last, strips)
            for unknowns, kind, first, last, strips in placed
        ]
        flat = [matrix.ravel() if matrix.size else np.zeros(1) for matrix in matrices.values()]
        return pieces, np.concatenate([*flat, np.zeros(0)])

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
