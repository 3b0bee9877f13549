"""The equations of the whole girder, and their solution."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.elements.model import ElementModel
from boxstrip.girder.elements.restraints import Constraints, Seat, motion_scales, pin, wall_stiffness
from boxstrip.girder.elements.stiffness import Stiffness, plates_of
from boxstrip.girder.stations import SIMPLE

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


class Equations:
    """If the girder `slides`, one unknown is put on a spring, which balanced loads leave unstrained."""

    def __init__(self, model: ElementModel, seats: Sequence[Seat], *, slides: bool) -> None:
        self._model, self._seats = model, seats
        springs = [*seats, pin(model)] if slides else seats
        self.stiffness = Stiffness(model, Constraints(model), list(plates_of(model)), springs)

    def solve(
        self, loads: Array, settlements: Array, imposed: Array | None, balanced: float
    ) -> tuple[Solved, Array]:
        """The girder under `loads`, with each seat's base moved by its row of `settlements`, and the supports
        as in the motion that is `imposed`. Also what is left over of each loading, as a share of it.
        Up to `balanced` is left alone.

        On a slender girder, rounding in the stiffness acts like a load. The residual is found from the
        strains, in which it does not, so correcting by it takes that out.
        """
        model = self._model
        motion = model.zeros(loads.shape[2]) if imposed is None else imposed.copy()
        best: tuple[Solved, Array] | None = None
        for corrections in range(1 + MOST_CORRECTIONS):
            residual = self._with_seats(loads, self._seat_forces(motion, settlements))
            if motion.any():
                residual -= self._stiffness_times(motion)
            motion = motion + self.stiffness.displacements(residual)
            if self.stiffness.is_rough and not corrections:
                continue  # what single precision leaves is in equilibrium, so no balance shows it
            solved = self._with_reactions(motion, loads, settlements)
            imbalance = self._imbalance(solved, loads, settlements)
            if best is not None and not imbalance.max() < best[1].max():
                break
            best = solved, imbalance
            if imbalance.max() <= balanced:
                break
        assert best is not None
        return best

    def holding(self, motion: Array) -> Array:
        """The load that holds the girder and its seats in a motion."""
        in_seats = self._seat_forces(motion, np.zeros((len(self._seats), motion.shape[2])))
        return self._with_seats(self._stiffness_times(motion), -in_seats)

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
        forces = self._model.wall_forces(motion, np.arange(len(self._model.alike)))
        flat, moved = forces.reshape(-1, motion.shape[2]), motion.reshape(-1, motion.shape[2])
        for plate in self.stiffness.plates:
            flat[plate.unknowns] += plate.stiffness @ moved[plate.unknowns]
        return forces


def with_seats(loads: Array, seats: Sequence[Seat], forces: Array) -> Array:
    """The loads, and with them these `forces` (seats, columns) of the bearings and springs."""
    total = loads.copy()
    flat = total.reshape(-1, loads.shape[2])
    for seat, force in zip(seats, forces, strict=True):
        flat[seat.unknowns] += np.outer(seat.weights, force)
    return total


def station_forces(model: ElementModel, motion: Array, loads: Array, chosen: Array) -> Array:
    """(stations, U V, columns): what supports and diaphragms put on the girder at the `chosen` stations."""
    ends, levels = model.station_end[chosen], model.station_level[chosen]
    beside = np.unique(np.append(ends - 1, ends).clip(0, len(model.alike) - 1))
    return np.asarray(model.wall_forces(motion, beside)[levels] - loads[levels])
