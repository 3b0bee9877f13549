"""A girder at one resolution, ready for loads, whichever route solves it."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from boxstrip.arrays import Array
from boxstrip.girder.bearings import restraints_of
from boxstrip.girder.reciprocity import Dual
from boxstrip.girder.response import Response
from boxstrip.girder.rigid_motions import in_plane_motions
from boxstrip.girder.route import Resolution
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.section.strips import Strips


class Structure(ABC):
    """`sections` are the strips of `geometry.outlines`, so the first is the section at z = 0, haunches apart.
    `restraints` are the directions that bearings and springs hold. Once it has responded, `route_name` and
    `route_notes` are its route's."""

    def __init__(
        self, case: Case, stations: Stations, resolution: Resolution, sections: list[Strips]
    ) -> None:
        self.case, self.resolution, self.sections = case, resolution, sections
        self.stations, self.geometry = stations, stations.geometry
        self.restraints = restraints_of(case, stations, sections)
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

    def in_plane_motions(self, z: float) -> Array:
        """(3, V): the rigid motions of the section at z in its own plane, each of about unit size."""
        return in_plane_motions(self.geometry, self.sections[0], z)

    @property
    @abstractmethod
    def slides(self) -> bool:
        """Whether nothing holds the girder along z."""

    @abstractmethod
    def respond(self, load_cases: Sequence[str | None]) -> list[Response]:
        """Solve load cases or combinations, of which None is all the loads at once."""

    @abstractmethod
    def respond_to_duals(self, duals: Sequence[Dual]) -> list[Response]:
        """The girder under each dual load. Only its displacements have a meaning."""

    @abstractmethod
    def release(self) -> None:
        """Free the factorisations, which are most of the memory. Responses do not need them."""
