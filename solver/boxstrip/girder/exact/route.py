"""The general route: exact segments between stations, for every theory and every kind of support."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.bearings import Restraint, RestraintSolver, restraint_actions
from boxstrip.girder.exact import chain
from boxstrip.girder.exact.assembly import Assembly, segment_kinds, station_joints
from boxstrip.girder.exact.cholesky import PACKED_FROM
from boxstrip.girder.exact.decay_modes import decay_modes_of, forget_modes
from boxstrip.girder.exact.events import events
from boxstrip.girder.exact.freedom import Freedom, work_on
from boxstrip.girder.exact.solution import Drift
from boxstrip.girder.loading import Action, Loading, Work
from boxstrip.girder.prismatic import PrismaticResponse
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import in_plane_motions
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.states import Evaluator, States
from boxstrip.girder.stations import Stations
from boxstrip.section import symmetry
from boxstrip.section.part_stiffness import part_stiffness
from boxstrip.section.strips import Strips, coordinate_count

# How many full matrices are held for each section, each distinct segment and each pairing, besides one for
# each station; how many more are worked in; and how many of a section's outlast the route.
_PER_SECTION, _PER_SEGMENT, _PER_PAIRING, _WORKING, _RELEASED = 11, 4, 2, 9, 4
_AT_ONCE = 1_000_000  # loadings are solved together, up to this many of their stations' coordinates
_SLIGHT_MEMORY = 1e7  # bytes: less is not worth a closer count


class ExactRoute:
    """A `Route` for any loading. A class of symmetry that no load excites is never decomposed."""

    name = "general"

    def __init__(
        self, stations: Stations, sections: list[Strips], motions: Array, restraints: list[Restraint]
    ) -> None:
        """`motions` are the `section_motions` of the first section."""
        self._stations, self._sections, self._restraints = stations, sections, restraints
        self._motions, first = motions, sections[0]
        is_lopsided = stations.parts and not _is_symmetric(stations)
        self._classes = symmetry.WHOLE if is_lopsided else symmetry.symmetry_classes(sections)
        self._assemblies: dict[int, Assembly] = {}
        self._parts = {part: part_stiffness(part, first) for part in stations.parts}

        # G: how far each motion that the supports leave free moves each restraint.
        freedom = Freedom(stations, first, motions, self._parts)
        self._free = freedom.free
        G = np.zeros((self._free.shape[1], len(restraints)))
        for i, action in enumerate(restraint_actions(restraints, np.ones(len(restraints)))):
            G[:, i] = work_on([action], stations.geometry, self._free)
        self.slides = freedom.require_held(G)
        restrained = slice(int(self.slides), None)
        self._restrained_motions = self._free[:, restrained]

        self._solver = None
        if restraints:
            in_plane = partial(in_plane_motions, stations.geometry, first)
            unit_loads = [Loading(restraint_actions([held], np.ones(1))) for held in restraints]
            unit_states = (states.at for states in self._on_supports(unit_loads, with_forces=False))
            self._solver = RestraintSolver(restraints, stations, in_plane, G[restrained], unit_states)
        self.flexibility = self._solver.flexibility if self._solver else np.inf
        self.notes = self._solver.notes if self._solver else []

    @staticmethod
    def size_estimate(stations: Stations, theory: str, resolution: Resolution) -> Size:
        """What a solution takes. Segments of one length and one section share their matrices."""
        geometry = stations.geometry
        coordinates = coordinate_count(geometry.outline, theory, resolution.mesh or resolution.across)
        full, sections = 8.0 * coordinates**2, len(geometry.outlines)
        most = _PER_SECTION * sections + (_PER_SEGMENT + 1) * len(stations.z) + _WORKING + len(stations.parts)
        if full * most <= _SLIGHT_MEMORY:
            return Size(coordinates, full * most, full * _RELEASED * sections)

        kinds = segment_kinds(stations).tolist()
        pairings, kept, _ = chain.plan(kinds, station_joints(stations, [3, 2, 1, 0]))
        matrices: float = _PER_SECTION * sections + _PER_SEGMENT * (max(kinds) + 1)
        matrices += _PER_PAIRING * len(pairings) + _WORKING + len(stations.parts[1:])
        classes = 2 if theory == "shell" and _is_symmetric(stations) else 1
        is_packed = coordinates / classes > 1.1 * PACKED_FROM
        matrices += (len(kept) + len(pairings)) * (0.5 if is_packed else 1)
        return Size(coordinates, full / classes * matrices, full / classes * _RELEASED * sections)

    def release(self) -> None:
        """Free the modes too, which are otherwise kept for as long as the sections are."""
        for strips in self._sections:
            forget_modes(strips)

    def respond(self, loadings: Sequence[Loading]) -> list[Response]:
        """The girder under each loading. If it slides, the mean of uz is held at z = 0."""
        loadings = [self._without_push(loading) for loading in loadings] if self.slides else list(loadings)
        restraint_forces = [np.zeros(0)] * len(loadings)
        drifts: list[list[Evaluator]] = [[] for _ in loadings]
        if self._solver:
            for i, states in enumerate(self._on_supports(loadings.copy(), with_forces=False)):
                loads = loadings[i].actions
                work = work_on(loads, self._stations.geometry, self._restrained_motions)
                forces, amounts = self._solver.solve(states.at, work, loadings[i].settlements)
                loadings[i] = loadings[i]._replace(
                    actions=loads + restraint_actions(self._restraints, forces)
                )
                restraint_forces[i] = forces
                drifts[i].append(Drift(*amounts @ self._restrained_motions))

        responses: list[Response] = []
        for i, states in enumerate(self._on_supports(loadings, with_forces=True)):
            parts = states.parts + drifts[i]
            if self.slides:
                parts.append(self._slide_back(States(self._stations, parts, states.station_forces)))
            states = States(self._stations, parts, states.station_forces, restraint_forces[i])
            responses.append(PrismaticResponse(states, self._sections, self._motions, loadings[i].heating))
        return responses

    def _without_push(self, loading: Loading) -> Loading:
        """With a load at z = 0 that balances whatever rounding leaves of a net force along z."""
        geometry = self._stations.geometry
        if not (push := work_on(loading.actions, geometry, self._free[:, :1])[0]):
            return loading
        mean_uz = Work(geometry, np.array([strips.mean_uz for strips in self._sections]))
        return loading._replace(actions=[*loading.actions, Action.spread(0.0, 0.0, -push, mean_uz)])

    def _slide_back(self, states: States) -> Drift:
        """The slide that takes the mean of uz at z = 0 to zero."""
        at_start = states.at(np.zeros(1), beyond=True)[0]
        return Drift(*-(at_start @ self._sections[0].mean_uz) * self._free[:, 0])

    def _on_supports(self, loadings: list[Loading], *, with_forces: bool) -> Iterator[States]:
        """Each solution with the supports and diaphragms, but without the bearings and springs."""
        size = self._sections[0].m + self._sections[0].n
        count = max(1, _AT_ONCE // (size * len(self._stations.z)))
        for start in range(0, len(loadings), count):
            yield from self._together(loadings[start : start + count], with_forces)

    def _together(self, loadings: list[Loading], with_forces: bool) -> list[States]:
        """As `_on_supports`, with the loadings as the right-hand sides of one solve in each class."""
        stations, sections = self._stations, self._sections
        size = sections[0].m + sections[0].n
        station_forces = np.zeros((len(stations.z), len(loadings), size))
        support_motions = None
        if moved := [i for i, loading in enumerate(loadings) if loading.support_motions is not None]:
            support_motions = np.zeros_like(station_forces)
            for i in moved:
                support_motions[:, i] = loadings[i].support_motions

        loads = [loading.actions for loading in loadings]
        by_load = [load.work.by_section for own in loads for load in own]
        works = np.reshape(by_load, (-1, len(sections), 2 * size)).swapaxes(0, 1)
        owner = np.repeat(np.arange(len(loads)), [len(own) for own in loads])
        schedule = events(loads, stations)

        parts: list[list[Evaluator]] = [[] for _ in loadings]
        for index, symmetry_class in enumerate(self._classes):
            has_a_part = symmetry.excite(works.reshape(*works.shape[:2], 2, size), symmetry_class)
            if excited := sorted({*moved, *owner[has_a_part.any(axis=(0, 2))].tolist()}):
                assembly = self._assembly(index)
                solution, forces = assembly.solve(schedule, works, support_motions, with_forces=with_forces)
                for i in excited:
                    parts[i].append(solution.of_loading(i))
                if with_forces:
                    station_forces[:, excited] += forces[:, excited]
        return [States(stations, own, station_forces[:, i]) for i, own in enumerate(parts)]

    def _assembly(self, index: int) -> Assembly:
        if index not in self._assemblies:
            modes = [decay_modes_of(strips, self._classes[index]) for strips in self._sections]
            free_at_start = self._free[0, :, : self._free.shape[2] // 2]
            self._assemblies[index] = Assembly(self._stations, modes, self._parts, free_at_start)
        return self._assemblies[index]


def _is_symmetric(stations: Stations) -> bool:
    """Whether every section is its own mirror image, with its plates and beams."""
    geometry = stations.geometry
    image = symmetry.common_images(geometry.outlines)
    return image is not None and all(
        symmetry.keeps_symmetry(own, geometry.outline, image) for own in set(stations.stiffening)
    )
