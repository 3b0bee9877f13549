"""A girder at one resolution, ready for loads. The route is chosen here, and nowhere else."""

import hashlib
import json
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder import cantilever
from boxstrip.girder.bearings import restraint_actions, restraints_of
from boxstrip.girder.equilibrium import check_equilibrium
from boxstrip.girder.exact.route import ExactRoute
from boxstrip.girder.loading import Loading, LoadWorks, heating
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import section_motions
from boxstrip.girder.route import Resolution, Route, Size
from boxstrip.girder.stations import RIGID, Stations
from boxstrip.model.case import Case
from boxstrip.section.strips import strips

MAX_COORDINATES = 4000
MAX_BYTES = 4e9
# In the check of equilibrium a settlement counts by this share of the force that would prevent it.
SETTLEMENT_WEIGHT = 1e-3
# Copies of each load's work on each section: those that a solution keeps, and those that it is found in.
_KEPT_WORKS, _PASSING_WORKS = 2, 5


def size_estimate(case: Case, stations: Stations, held: Sequence[Resolution]) -> Size:
    """What solutions that are all `held` at once take, by the route that can solve any loading."""
    sizes = [ExactRoute.size_estimate(stations, case.analysis.theory, resolution) for resolution in held]
    coordinates, memory, released = zip(*sizes, strict=True)
    works = 16.0 * len(case.loads) * len(stations.geometry.outlines)  # bytes for each coordinate
    kept, passing = _KEPT_WORKS * works * sum(coordinates), _PASSING_WORKS * works * max(coordinates)
    return Size(max(coordinates), sum(memory) + kept + passing, sum(released) + kept)


def check_size(case: Case, stations: Stations, held: Sequence[Resolution]) -> None:
    """Refuse a girder that is too large to hold at these resolutions, of which the last is the finest."""
    coordinates, memory, _ = size_estimate(case, stations, held)
    order = held[-1].across
    hint = "use fewer walls, diaphragms, steps or loads, a lower order, or the vlasov theory"
    if coordinates > MAX_COORDINATES:
        problem = f"order {order} makes {coordinates} coordinates, past the limit of {MAX_COORDINATES}"
        raise InputError(f"{problem}; {hint}", "section")
    if memory > MAX_BYTES:
        what = f"order {order}" + (" with its error estimate" if len(held) > 1 else "")
        problem = f"{what} would need {memory / 1e9:.1f} GB, past the limit of {MAX_BYTES / 1e9:g} GB"
        raise InputError(f"{problem}; {hint}", "diaphragms")


class Structure:
    """`sections` are the strips of `geometry.outlines`, so the first is the section at z = 0.
    `restraints` are the directions that bearings and springs hold. Once it has responded, `route_name` and
    `route_notes` are its route's."""

    def __init__(self, case: Case, stations: Stations, resolution: Resolution) -> None:
        self.case, self.resolution = case, resolution
        self.stations, self.geometry = stations, stations.geometry
        theory = case.analysis.theory
        restrained = case.analysis.transverse == "restrained"
        mesh = resolution.mesh or resolution.across
        self.sections = [strips(outline, theory, restrained, mesh) for outline in self.geometry.outlines]
        self.motions = section_motions(self.sections[0], self.geometry.origin)
        self.restraints = restraints_of(case, stations, self.sections)
        self._works = LoadWorks(case, self.geometry, self.sections)
        self.route_name = ""
        self.route_notes: list[str] = []

    @property
    def order(self) -> int:
        """The order of the strips."""
        return self.resolution.across

    @cached_property
    def case_digest(self) -> str:
        """Text that only an equal case has."""
        return hashlib.sha256(json.dumps(self.case.to_dict(), sort_keys=True).encode()).hexdigest()

    @cached_property
    def route(self) -> Route:
        """The route that solves the case's own loads."""
        return self._choose_route()

    @cached_property
    def general_route(self) -> Route:
        """A route that takes any loading, such as the dual loads of an influence line."""
        self.case.require_prismatic("the general route")
        return ExactRoute(self.stations, self.sections, self.motions, self.restraints)

    def respond(self, load_cases: Sequence[str | None]) -> list[Response]:
        """Solve load cases or combinations, of which None is all the loads at once."""
        loadings = [self._loading(name) for name in load_cases]
        responses = self.route.respond(loadings)
        self.route_name, self.route_notes = self.route.name, self.route.notes

        settlement = max((abs(held.settlement) for held in self.restraints), default=0.0)
        for loading, response in zip(loadings, responses, strict=True):
            check_equilibrium(
                self.stations,
                self.motions,
                [*loading.actions, *restraint_actions(self.restraints, response.restraint_forces)],
                response.station_forces,
                slides=self.route.slides,
                least_scale=SETTLEMENT_WEIGHT * settlement / self.route.flexibility,
            )
        return responses

    def release(self) -> None:
        """Free the factorisations, which are most of the memory. Responses do not need them."""
        for name in ("route", "general_route"):
            if route := vars(self).pop(name, None):
                route.release()

    def resultants(self, forces: Array) -> Array:
        """Rows of (M, Q) as a force and a moment (x, y, z) about the origin of their own section."""
        return forces @ self.motions.T

    def _loading(self, load_case: str | None) -> Loading:
        case = self.case
        return Loading(
            actions=self._works.actions(load_case),
            settlements=np.array([held.settlement_in(case, load_case) for held in self.restraints]),
            heating=heating(case, load_case),
        )

    def _choose_route(self) -> Route:
        stations, wanted = self.stations, self.case.analysis.route
        needs = cantilever.why_not_applicable(self.case)
        if not needs and not cantilever.well_spaced(stations.z[stations.restraint == RIGID], stations.length):
            needs = "fewer diaphragms, further apart and from the clamp"
        if needs and wanted == "cantilever":
            raise InputError(f'the cantilever route needs {needs}; use "auto"', "analysis.route")
        if needs or wanted == "general":
            return self.general_route
        return cantilever.CantileverRoute(stations, self.sections[0], self.motions)
