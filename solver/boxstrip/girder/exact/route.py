"""The general route: exact segments between stations, for every theory and every kind of support."""

from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.bearings import Restraint, RestraintSolver, restraint_actions
from boxstrip.girder.exact.assembly import Assembly
from boxstrip.girder.exact.decay_modes import decay_modes_of
from boxstrip.girder.exact.events import events
from boxstrip.girder.exact.freedom import Freedom, moving, work_on
from boxstrip.girder.loading import Action, Loading, Work
from boxstrip.girder.prismatic import PrismaticResponse
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import in_plane_motions
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.states import States
from boxstrip.girder.stations import Stations
from boxstrip.section import symmetry
from boxstrip.section.diaphragm import plate_stiffness
from boxstrip.section.strips import Strips, coordinate_count

# How many full matrices are held for each section, for each distinct segment, and for each station.
_PER_SECTION, _PER_SEGMENT, _PER_STATION = 12, 5, 2
_SLIGHT_MEMORY = 1e7  # bytes: less is not worth a search for symmetry


class ExactRoute:
    """A `Route` for any loading. A class of symmetry that no load excites is never decomposed."""

    name = "general"

    def __init__(
        self, stations: Stations, sections: list[Strips], motions: Array, restraints: list[Restraint]
    ) -> None:
        """`motions` are the `section_motions` of the first section."""
        self._stations, self._sections, self._restraints = stations, sections, restraints
        self._motions, first = motions, sections[0]
        self._classes = symmetry.symmetry_classes(sections)
        self._assemblies: dict[int, Assembly] = {}
        self._plate = plate_stiffness(first) if stations.diaphragm_thickness.any() else None

        # G: how far each motion that the supports leave free moves each restraint.
        freedom = Freedom(stations, first, motions, self._plate)
        self._free = freedom.free
        G = np.zeros((self._free.shape[1], len(restraints)))
        for i, action in enumerate(restraint_actions(restraints, np.ones(len(restraints)))):
            G[:, i] = work_on([action], stations.geometry, self._free)
        self.slides = freedom.require_held(G)
        restrained = slice(int(self.slides), None)
        self._restrained_motions = self._free[:, restrained]

        self._solver = None
        if restraints:
            in_plane = in_plane_motions(motions, stations.geometry, first)
            self._solver = RestraintSolver(
                restraints, stations, in_plane, G[restrained], lambda loads: self._on_supports(loads).at
            )
        self.flexibility = self._solver.flexibility if self._solver else np.inf
        self.notes = self._solver.notes if self._solver else []

    @staticmethod
    def size_estimate(stations: Stations, theory: str, resolution: Resolution) -> Size:
        """What a solution takes. Segments of one length and one section share their matrices."""
        geometry, z = stations.geometry, stations.z.tolist()
        coordinates = coordinate_count(geometry.outline, theory, resolution.across)
        lengths = {round((end - start) / geometry.length, 12) for start, end in pairwise(z)}
        segments = min(len(lengths) * len(geometry.outlines), len(z))
        matrices = _PER_SECTION * len(geometry.outlines) + _PER_SEGMENT * segments + _PER_STATION * len(z)
        memory = 8.0 * coordinates**2 * matrices
        if memory > _SLIGHT_MEMORY and theory == "shell":
            images = {symmetry.images(outline) for outline in geometry.outlines}
            if len(images) == 1 and None not in images:
                memory /= 2  # two problems of half the size
        return Size(coordinates, memory)

    def respond(self, loading: Loading) -> Response:
        """The girder under these loads. If it slides, the mean of uz is held at z = 0."""
        stations, geometry, loads = self._stations, self._stations.geometry, loading.actions
        if self.slides:
            mean_uz = Work(geometry, np.array([strips.mean_uz for strips in self._sections]))
            push = work_on(loads, geometry, self._free[:, :1])[0]
            loads = [*loads, Action.spread(0.0, 0.0, -push, mean_uz)] if push else loads

        states = self._on_supports(loads, loading.support_motions)
        parts, forces = states.parts, np.zeros(0)
        if self._solver:
            work = work_on(loads, geometry, self._restrained_motions)
            forces, amounts = self._solver.solve(states.at, work, loading.settlements)
            loads = loads + restraint_actions(self._restraints, forces)
            states = self._on_supports(loads, loading.support_motions)
            parts = [*states.parts, moving(amounts @ self._restrained_motions)]

        if self.slides:
            at_start = States(stations, parts, states.station_forces).at(np.zeros(1), beyond=True)[0]
            drift = at_start @ mean_uz.by_section[0]
            parts = [*parts, moving(-drift * self._free[:, 0])]
        states = States(stations, parts, states.station_forces, forces)
        return PrismaticResponse(states, self._sections, self._motions, loading.heating)

    def _on_supports(self, loads: list[Action], support_motions: Array | None = None) -> States:
        """The solution with the supports and diaphragms, but without the bearings and springs."""
        stations = self._stations
        size = self._sections[0].m + self._sections[0].n
        station_forces = np.zeros((len(stations.z), size))
        if support_motions is not None:  # so that there is a load to give the arrays their shape
            nothing = Work(stations.geometry, np.zeros((len(self._sections), 2 * size)))
            loads = [*loads, Action(0.0, 0.0, 0.0, 0.0, nothing)]
        if not loads:
            return States(stations, [], station_forces)

        works = np.concatenate([load.work.by_section[:, None] for load in loads], axis=1)
        schedule = events(loads, stations)
        parts = []
        for index, symmetry_class in enumerate(self._classes):
            if support_motions is not None or _excites(works, symmetry_class):
                part, forces = self._assembly(index).solve(schedule, works, support_motions)
                parts.append(part)
                station_forces += forces
        return States(stations, parts, station_forces)

    def _assembly(self, index: int) -> Assembly:
        if index not in self._assemblies:
            modes = [decay_modes_of(strips, self._classes[index]) for strips in self._sections]
            free_at_start = self._free[0, :, : self._free.shape[2] // 2]
            self._assemblies[index] = Assembly(self._stations, modes, self._plate, free_at_start)
        return self._assemblies[index]


def _excites(works: Array, symmetry_class: symmetry.SymmetryClass) -> bool:
    """Whether any of the loads (sections, loads, state) has a part in this class."""
    U, V = symmetry_class.U, symmetry_class.V
    if U is None or V is None:
        return True
    rows = works.reshape(-1, works.shape[2] // 2)
    inside = np.concatenate([rows[:, : len(U)] @ U, rows[:, len(U) :] @ V], axis=1)
    return bool((abs(inside).max(axis=1) > symmetry.EXACT * abs(rows).max(axis=1)).any())
