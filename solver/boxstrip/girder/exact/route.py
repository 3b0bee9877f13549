"""The general route: exact segments between stations, for every theory and every kind of support."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.bearings import Link, RestraintSolver, link_actions
from boxstrip.girder.exact.assembly import Assembly
from boxstrip.girder.exact.decay_modes import decay_modes_of
from boxstrip.girder.loading import Action, events, work_on
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import Freedom, moving
from boxstrip.girder.stations import Stations
from boxstrip.section import symmetry
from boxstrip.section.diaphragm import plate_stiffness
from boxstrip.section.strips import Strips


class GeneralRoute:
    """Factorised once, for any number of load cases. A family that no load excites is never decomposed."""

    name = "general"

    def __init__(self, stations: Stations, sections: list[Strips], rigid: Array, links: list[Link]) -> None:
        self.stations, self.sections, self.links = stations, sections, links
        base = sections[0]
        self.families = symmetry.symmetry_classes(sections)
        self._chains: dict[int, Assembly] = {}
        self._plate = plate_stiffness(base) if stations.plate.any() else None

        self.freedom = freedom = Freedom(stations, base, rigid, self._plate)
        gaps = np.zeros((freedom.free.shape[1], len(links)))
        for i, action in enumerate(link_actions(links, np.ones(len(links)))):
            gaps[:, i] = work_on([action], stations, freedom.free)
        self.slides = freedom.require_held(gaps)
        self._linked = freedom.free[:, int(self.slides) :]
        self.redundancy = None
        if links:
            in_plane = freedom.unit[0, [0, 1, 5], base.m : base.m + base.n]
            self.redundancy = RestraintSolver(
                links, stations, in_plane, gaps[int(self.slides) :], self._unlinked
            )

    def respond(self, loads: list[Action], settlements: Array, settled: Array | None = None) -> Response:
        """`settlements` are the links'; `settled` (stations, U V) moves the supports."""
        stations, free = self.stations, self.freedom.free
        if self.slides:  # a net force along z is taken where the mean uz is held
            push = work_on(loads, stations, free[:, :1])[0]
            mean = np.array([strips.mean_uz for strips in self.sections])
            loads = [*loads, Action.spread(0.0, 0.0, -push, mean)] if push else loads
        response = self._unlinked(loads, settled)
        parts, forces = response.parts, np.zeros(0)
        if self.redundancy:
            work = work_on(loads, stations, self._linked)
            forces, amounts = self.redundancy.solve(response, work, settlements)
            response = self._unlinked(loads + link_actions(self.links, forces), settled)
            parts = [*response.parts, moving(amounts @ self._linked)]
        if self.slides:
            drift = (
                Response(stations, parts, response.restraints).state(np.zeros(1), beyond=True)[0] @ mean[0]
            )
            parts = [*parts, moving(-drift * free[:, 0])]
        return Response(stations, parts, response.restraints, forces)

    def _unlinked(self, loads: list[Action], settled: Array | None = None) -> Response:
        """The response without the links."""
        stations, base = self.stations, self.sections[0]
        size = base.m + base.n
        parts, restraints = [], np.zeros((len(stations.z), size))
        if settled is not None:
            loads = [*loads, Action(0.0, 0.0, 0.0, 0.0, np.zeros((len(self.sections), 2 * size)))]
        if not loads:
            return Response(stations, [], restraints)
        works, schedule = np.stack([load.work for load in loads], axis=1), events(loads, stations)
        for i, family in enumerate(self.families):
            if settled is not None or _excites(works, family):
                if i not in self._chains:
                    modes = [decay_modes_of(strips, family) for strips in self.sections]
                    self._chains[i] = Assembly(stations, modes, self._plate, self.freedom.free[0, :, :size])
                part, held = self._chains[i].solve(*schedule, works, settled)
                parts.append(part)
                restraints += held
        return Response(stations, parts, restraints)


def _excites(works: Array, family: symmetry.SymmetryClass) -> bool:
    """Whether any of the loads (kinds, loads, state) has a part in this family."""
    if family.U is None or family.V is None:
        return True
    rows = works.reshape(-1, works.shape[2] // 2)
    inside = np.concatenate(
        [rows[:, : len(family.U)] @ family.U, rows[:, len(family.U) :] @ family.V], axis=1
    )
    return bool((abs(inside).max(axis=1) > symmetry.EXACT * abs(rows).max(axis=1)).any())
