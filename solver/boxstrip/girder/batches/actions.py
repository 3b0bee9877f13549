"""A batch's loads, bearings and springs, as the kernel's actions."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.batches.stations import BatchStations
from boxstrip.girder.bearings import held_directions
from boxstrip.girder.loading import forces_in, ramps
from boxstrip.girder.shares import Share, on_node, shares
from boxstrip.girder.stations import CLAMPED
from boxstrip.model.girder import Bearing
from boxstrip.section.coordinates import Layout
from boxstrip.section.outline import Outline, table
from boxstrip_kernels.girder_arrays import Actions, Loads
from boxstrip_kernels.works import add_shares


class Run(NamedTuple):
    """From one station to another, with an intensity at each. They are the same for a concentrated force."""

    start: int
    end: int
    first: Any
    last: Any


class Force(NamedTuple):
    """A part of an action: a `vector` (x, y, z) times its share in each of the girder's sections."""

    action: int
    vector: Any
    by_section: tuple[Share, ...]


class BatchActions:
    """`actions`, `loads` and `springs` are as the kernel takes them.

    Where the supports leave the girder free to move, springs hold its first section while it is solved. Each
    is then taken away by a restraint of the opposite stiffness. If the girder `slides`, the spring along z
    stays. It carries nothing, and holds the mean of uz at z = 0.
    """

    def __init__(self, batch: Batch, load_case: str | None, stations: BatchStations, plan: Layout) -> None:
        self._batch, self._stations, self._plan = batch, stations, plan
        self._runs: list[Run] = []
        self._forces: list[Force] = []
        self._add_loads(load_case)
        self.is_pushed = np.any(
            [np.full(len(stations.z), force.vector[2] != 0) for force in self._forces], axis=0
        )

        first_restraint = len(self._forces)
        restraints = list(self._add_restraints(load_case))
        holds_along_z = any(np.any(force.vector[2]) for force in self._forces[first_restraint:])
        self.slides = CLAMPED not in stations.restraint and not holds_along_z

        self._add_axial_spring()
        works = self._works()
        self.springs = np.concatenate([works[:, 0, -1:], self._other_springs()], axis=1)[
            :, : self._freedoms()
        ]
        self.springs = np.ascontiguousarray(self.springs)
        released = self.springs[:, int(self.slides) :]
        self._runs[-1:] = [Run(0, 0, 1.0, 1.0)] * released.shape[1]
        restraints += [(-1.0, 0.0)] * released.shape[1]
        works = np.concatenate([works[:, :, :-1], released[:, None].repeat(works.shape[1], axis=1)], axis=2)

        profiles = self._profiles()
        flexibilities, settlements = (
            table([[each[i] for each in restraints]], len(works))[:, 0] for i in (0, 1)
        )
        self.loads = Loads(works, profiles, flexibilities, settlements)
        self.actions = self._shared()

    @property
    def nodes(self) -> set[int]:
        """Those that a load or a restraint bears on."""
        ends, count = self._batch.outline.ends, len(self._forces) - self._in_spring
        return {node for force in self._forces[:count] for node in force.by_section[0].nodes(ends)}

    def _add_loads(self, load_case: str | None) -> None:
        """Those that run alike along z are one action."""
        case, stations = self._batch.case, self._stations
        for load in forces_in(case, load_case):
            start, end = map(stations.at, case.extent(load))
            factor = case.factor(load, load_case)
            each = list(zip(*(shares(case.section, load, own) for own in stations.outlines), strict=True))
            for force, first, last in ramps(load):
                if (run := Run(start, end, first, last)) not in self._runs:
                    self._runs.append(run)
                vector = [factor * component for component in force]
                self._forces += [Force(self._runs.index(run), vector, by_section) for by_section in each]

    def _add_restraints(self, load_case: str | None) -> Iterator[tuple[Any, Any]]:
        """An action of unit force for each direction that is held. Gives its flexibility and settlement."""
        case, stations = self._batch.case, self._stations
        for _, item in case.attachments():
            start, end = map(stations.at, case.extent(item))
            intensity = 1 / (stations.z[:, end] - stations.z[:, start]) if end > start else 1.0
            share = on_node(self._batch.outline, case.section.node(item.node), 1.0)
            factor = case.factor(item, load_case) if isinstance(item, Bearing) else 0.0
            for direction, flexibility, settlement in held_directions(item):
                self._forces.append(Force(len(self._runs), direction.T, (share,) * len(stations.outlines)))
                self._runs.append(Run(start, end, intensity, intensity))
                yield flexibility, factor * settlement

    def _add_axial_spring(self) -> None:
        """The last action, whose work is the mean of uz over the first section, times sqrt(E A / L)."""
        outline = self._stations.outlines[0]
        areas, offsets = outline.plates.volume * outline.widths, outline.plates.centroid_offset
        parts = [Share(wall, (0.0, 1.0), areas[:, wall], offsets[:, wall]) for wall in range(areas.shape[1])]
        parts += [on_node(outline, node, area) for node, area in enumerate(outline.booms.T) if area.any()]
        vector = (
            0.0,
            0.0,
            np.sqrt(self._axial_stiffness(outline)) / (areas.sum(axis=1) + outline.booms.sum(axis=1)),
        )
        self._forces += [
            Force(len(self._runs), vector, (part,) * len(self._stations.outlines)) for part in parts
        ]
        self._runs.append(Run(0, 0, 1.0, 1.0))
        self._in_spring = len(parts)

    def _other_springs(self) -> Array:
        """(rows, 5, U V): against turning about y and x, sliding along x and y, and twisting. Each is about
        as stiff as the girder would be as a cantilever, which keeps the restraints' equations well scaled."""
        outline, m = self._stations.outlines[0], self._plan.m
        count, nodes, _ = outline.xy.shape
        arms = outline.xy - outline.xy.mean(axis=1, keepdims=True)
        x, y = arms[..., 0], arms[..., 1]
        ux, uy = slice(m, m + 3 * nodes, 3), slice(m + 1, m + 3 * nodes, 3)
        springs = np.zeros((count, 5, m + self._plan.n))
        springs[:, 0, :nodes], springs[:, 1, :nodes] = x, y
        springs[:, 2, ux] = springs[:, 3, uy] = 1.0
        springs[:, 4, ux], springs[:, 4, uy] = -y, x
        springs /= np.sqrt(nodes * (springs**2).sum(axis=2, keepdims=True))
        springs[:, 2:4] *= (arms.std(axis=1) / self._stations.z[:, -1:])[..., None]
        return np.asarray(springs * np.sqrt(self._axial_stiffness(outline))[:, None, None])

    def _axial_stiffness(self, outline: Outline) -> Array:
        plates = outline.plates
        return np.asarray((plates.E_z * plates.t * outline.widths).sum(axis=1) / self._stations.z[:, -1])

    def _freedoms(self) -> int:
        """How many springs are needed: none beside a clamp, and only the axial one on two supports."""
        stations = self._stations
        return 0 if CLAMPED in stations.restraint else 1 if stations.is_held_by_supports else 6

    def _works(self) -> Array:
        """(rows, sections, actions, U V)."""
        plan, outline, sections = self._plan, self._batch.outline, len(self._stations.outlines)
        count, is_solid = len(outline.xy), bool(plan.lines)
        entries = [
            [*(component * own.amount for component in vector), own.offset * is_solid]
            for section in range(sections)
            for _, vector, by_section in self._forces
            for own in by_section[section : section + 1]
        ]
        places = [force.by_section[0] for force in self._forces]
        shared = (
            np.array([force.action for force in self._forces]),
            np.array([place.wall for place in places]),
            np.array([plan.shapes.over(*place.s) for place in places]),
        )
        works = np.zeros((count, sections, len(self._runs), plan.m + plan.n))
        layout = outline.end_nodes, plan.terms, plan.counts, plan.m
        add_shares(outline.xy, layout, shared, table(entries, count).reshape(count, sections, -1, 4), works)
        return works

    def _profiles(self) -> Array:
        """(rows, segments, mean or half rise, actions)."""
        z = self._stations.z
        profiles = np.zeros((len(z), z.shape[1] - 1, 2, len(self._runs)))
        for action, (start, end, first, last) in enumerate(self._runs):
            if end > start:
                share = (z[:, start : end + 1] - z[:, start, None]) / (z[:, end] - z[:, start])[:, None]
                intensity = np.reshape(first, (-1, 1)) + np.reshape(last - first, (-1, 1)) * share
                profiles[:, start:end, 0, action] = (intensity[:, 1:] + intensity[:, :-1]) / 2
                profiles[:, start:end, 1, action] = (intensity[:, 1:] - intensity[:, :-1]) / 2
        return profiles

    def _shared(self) -> Actions:
        kinds = self._stations.kinds
        bears = np.zeros((kinds.max() + 1, len(self._runs)), bool)
        for action, run in enumerate(self._runs):
            bears[kinds[run.start : run.end], action] = True
        station = np.array([run.start if run.start == run.end else -1 for run in self._runs], int)
        return Actions(station, np.argsort(~bears, axis=1, kind="stable"), bears.sum(axis=1))
