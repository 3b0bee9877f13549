"""The stiffness of the whole girder, and its solution."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk

from boxstrip.arrays import Array
from boxstrip.girder.elements.dissection import Grid, Piece, dissect
from boxstrip.girder.elements.model import ElementModel
from boxstrip.girder.elements.multifrontal import Factors
from boxstrip.girder.elements.restraints import Constraints, Seat, motion_scales, pin, wall_stiffness
from boxstrip.girder.stations import FREE, SIMPLE
from boxstrip.section.diaphragm import cell_stiffnesses
from boxstrip.section.outline import Outline
from boxstrip.section.strips import Strips

BALANCED = 1e-8  # of the loads: with more left over, the solution is corrected
MOST_CORRECTIONS = 6
SETTLEMENT_WEIGHT = 1e-3  # in that balance a settlement counts by this share of E t times itself


class Solved(NamedTuple):
    """Each has a last axis of loadings. `supports` (stations, 6, ...) are the force and the moment that each
    puts on the girder, in fixed axes, and `restraints` the force in each seat."""

    motion: Array
    supports: Array
    restraints: Array

    def column(self, index: int) -> "Solved":
        """One loading alone."""
        return Solved(*(np.ascontiguousarray(part[..., index]) for part in self))


class _Plate(NamedTuple):
    """The plate in one cell of one diaphragm. Those of one `kind` are equal."""

    end: int
    unknowns: Array
    stiffness: Array
    strips: frozenset[int]
    kind: tuple[object, ...]


class Equations:
    """If the girder `slides`, one unknown is put on a spring, which balanced loads leave unstrained."""

    def __init__(self, model: ElementModel, seats: Sequence[Seat], *, slides: bool) -> None:
        self._model, self._seats = model, seats
        self._constraints = Constraints(model)
        self._plates = list(_plates(model))
        self._springs = list(seats)
        if slides:
            self._springs.append(pin(model))
        self._factors = Factors(dissect(self._pieces, self._grid()), self._matrix)

    def solve(self, loads: Array, settlements: Array, imposed: Array | None = None) -> tuple[Solved, Array]:
        """The girder under `loads`, with each seat's base moved by its row of `settlements`, and the supports
        as in the motion that is `imposed`. Also what is left over of each loading, as a share of it.

        On a slender girder, rounding in the stiffness acts like a load. The residual is found from the
        strains, in which it does not, so correcting by it takes that out.
        """
        model = self._model
        motion = model.zeros(loads.shape[2]) if imposed is None else imposed.copy()
        best: tuple[Solved, Array] | None = None
        for _ in range(1 + MOST_CORRECTIONS):
            residual = self._with_seats(loads, self._seat_forces(motion, settlements))
            if motion.any():
                residual -= self._stiffness_times(motion)
            motion = motion + self._constraints.extend(
                self._factors.solve(self._constraints.restrict(residual))
            )
            solved = self._with_reactions(motion, loads, settlements)
            imbalance = self._imbalance(solved, loads, settlements)
            if best is not None and not imbalance.max() < best[1].max():
                break
            best = solved, imbalance
            if imbalance.max() <= BALANCED:
                break
        assert best is not None
        return best

    def _with_reactions(self, motion: Array, loads: Array, settlements: Array) -> Solved:
        model = self._model
        restraints = self._seat_forces(motion, settlements)
        supported = np.flatnonzero(model.stations.restraint >= SIMPLE)
        forces = station_forces(model, motion, self._with_seats(loads, restraints), supported)
        forces[model.stations.restraint[supported] == SIMPLE, : model.strips.m] = 0
        supports = np.zeros((len(model.stations.z), 6, loads.shape[2]))
        supports[supported] = self._rigid_motions[model.station_level[supported]].swapaxes(1, 2) @ forces
        return Solved(motion, supports, restraints)

    def _imbalance(self, solved: Solved, loads: Array, settlements: Array) -> Array:
        """For each loading, the greatest net force or moment, as a share of all the forces."""
        scales, columns = motion_scales(self._model), loads.shape[2]
        motions = self._rigid_motions.reshape(-1, 6) @ scales
        forces = self._with_seats(loads, solved.restraints).reshape(-1, columns)
        held = scales.T @ solved.supports
        net = motions.T @ forces + held.sum(axis=0)
        scale = abs(motions).max(axis=1) @ abs(forces) + abs(held).sum(axis=(0, 1))
        settled = abs(settlements).max(axis=0, initial=0)
        scale += SETTLEMENT_WEIGHT * wall_stiffness(self._model) * settled
        return np.asarray(abs(net).max(axis=0) / np.where(scale > 0, scale, 1))

    @cached_property
    def _rigid_motions(self) -> Array:
        return self._model.rigid_motions(np.arange(len(self._model.z)))

    def _seat_forces(self, motion: Array, settlements: Array) -> Array:
        flat = motion.reshape(-1, motion.shape[2])
        moved = np.reshape([seat.weights @ flat[seat.unknowns] for seat in self._seats], settlements.shape)
        return np.reshape([seat.stiffness for seat in self._seats], (-1, 1)) * (settlements - moved)

    def _with_seats(self, loads: Array, forces: Array) -> Array:
        return with_seats(loads, self._seats, forces)

    def _stiffness_times(self, motion: Array) -> Array:
        forces = wall_forces(self._model, motion, range(len(self._model.alike)))
        flat, moved = forces.reshape(-1, motion.shape[2]), motion.reshape(-1, motion.shape[2])
        for plate in self._plates:
            flat[plate.unknowns] += plate.stiffness @ moved[plate.unknowns]
        return forces

    @cached_property
    def _pieces(self) -> list[Piece]:
        """Each strip of each element, then the plates, then the springs."""
        model, kept, by_level = self._model, self._constraints.kept, self._constraints.by_level
        held = by_level[model.surface.first_level].tolist()
        alone = [frozenset([strip]) for strip in range(len(model.degrees))]
        pieces = [
            Piece(kept(model.unknowns(e, strip)), (like, *held[e : e + 2], strip), e, e, own)
            for e, like in enumerate(model.alike)
            for strip, own in enumerate(alone)
        ]
        for plate in self._plates:
            beside = max(plate.end - 1, 0), min(plate.end, len(model.alike) - 1)
            pieces.append(Piece(plate.unknowns, plate.kind, *beside, plate.strips))
        for i, seat in enumerate(self._springs):
            pieces.append(Piece(kept(seat.unknowns), ("seat", i), seat.first, seat.last, alone[seat.strip]))
        return pieces

    def _matrix(self, piece: int) -> Array:
        model = self._model
        element, strip = divmod(piece, len(model.degrees))
        further = piece - len(model.alike) * len(model.degrees)
        if further < 0:
            G = self._constraints.on_kept(model.unknowns(element, strip), model.strain_matrix(element, strip))
            return np.asarray(dsyrk(1.0, G.T, trans=True, lower=True).T)
        if further < len(self._plates):
            return self._plates[further].stiffness
        seat = self._springs[further - len(self._plates)]
        weights = self._constraints.on_kept(seat.unknowns, seat.weights)
        return seat.stiffness * np.outer(weights, weights)

    def _grid(self) -> Grid:
        model = self._model
        bay_ends = np.isin(np.arange(len(model.division.ends)), model.station_end)
        nodes = model.surface.strip_nodes
        middles = model.strips.cut.xy[nodes].mean(axis=1)
        return Grid(model.surface.first_level, bay_ends, nodes, middles, 4 * model.degrees)


def with_seats(loads: Array, seats: Sequence[Seat], forces: Array) -> Array:
    """The loads, and with them these `forces` (seats, columns) of the bearings and springs."""
    total = loads.copy()
    flat = total.reshape(-1, loads.shape[2])
    for seat, force in zip(seats, forces, strict=True):
        flat[seat.unknowns] += np.outer(seat.weights, force)
    return total


def wall_forces(model: ElementModel, motion: Array, elements: Iterable[int]) -> Array:
    """The load that holds the walls of these elements in a motion."""
    forces = np.zeros(motion.shape)
    flat, moved = forces.reshape(-1, motion.shape[2]), motion.reshape(-1, motion.shape[2])
    by_shape = defaultdict(list)
    for element in elements:
        by_shape[model.alike[element]].append(element)
    for like, own in by_shape.items():
        for strip in range(len(model.degrees)):
            G = model.strain_matrix(like, strip)
            for element in own:
                unknowns = model.unknowns(element, strip)
                flat[unknowns] += G @ (G.T @ moved[unknowns])
    return forces


def station_forces(model: ElementModel, motion: Array, loads: Array, chosen: Array) -> Array:
    """(stations, U V, columns): what supports and diaphragms put on the girder at the `chosen` stations."""
    ends, levels = model.station_end[chosen], model.station_level[chosen]
    beside = np.union1d(ends - 1, ends).clip(0, len(model.alike) - 1)
    return np.asarray(wall_forces(model, motion, set(beside.tolist()))[levels] - loads[levels])


def _plates(model: ElementModel) -> Iterable[_Plate]:
    """One on a support or a rigid diaphragm adds nothing to it, but must still have a cell to fill."""
    stations, first = model.stations, model.strips
    by_figure: dict[bytes, list[tuple[Array, Array]]] = {}
    for station in np.flatnonzero(stations.diaphragm_thickness).tolist():
        outline: Outline = model.geometry.outline_at(stations.z[station])
        if (figure := outline.xy.tobytes()) not in by_figure:
            by_figure[figure] = cell_stiffnesses(Strips(outline, "shell", True, first.mesh, own_beta=True))
        t, start = stations.diaphragm_thickness[station], model.station_level[station] * model.size + first.m
        for cell, (used, stiffness) in enumerate(
            by_figure[figure] if stations.restraint[station] == FREE else ()
        ):
            strips = frozenset(np.flatnonzero(np.isin(3 * first.cut.end_nodes, used).all(axis=1)).tolist())
            yield _Plate(
                int(model.station_end[station]), start + used, t * stiffness, strips, (figure, cell, t)
            )
