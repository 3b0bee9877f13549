"""One girder at the resolutions that are asked for, and which resolutions there is room for."""

from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from boxstrip.errors import RoundingError, out_of_memory
from boxstrip.girder.archive import Archive
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.routes import (
    MAX_BYTES,
    MAX_COORDINATES,
    check_size,
    may_take_elements,
    needs_elements,
    size_estimate,
    structure_of,
    with_elements,
)
from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import Structure
from boxstrip.model.case import Case
from boxstrip.results.fields import Solution, solutions

HIGHEST = {"shell": 16, "vlasov": 20, "hinged": 20}
ON_ELEMENTS = 12  # the highest order of whole walls
AFFORDABLE = 1800  # coordinates; past this the order of whole walls rises only to get a first estimate


class Structures:
    """One girder at whichever resolutions are asked for. Its load cases share each factorisation.
    What is in the `archive` is not solved again. A resolution that names no elements has those that suit its
    order, if the girder `needs_elements`."""

    def __init__(self, case: Case, archive: Archive | None = None) -> None:
        self.case, self._archive = case, archive
        self._known: WeakValueDictionary[Resolution, Structure] = WeakValueDictionary()
        self._kept: list[Structure] = []
        self._divided: dict[Resolution, Resolution] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Structures, (self.case,)

    @cached_property
    def stations(self) -> Stations:
        """The girder's stations. One that is too large even for a first estimate is refused."""
        stations, analysis = Stations(self.case), self.case.analysis
        orders = [analysis.order] if analysis.order else [2, 4]
        check_size(self.case, stations, [self._completed(Resolution(order), stations) for order in orders])
        return stations

    @cached_property
    def needs_elements(self) -> bool:
        """Whether the exact routes cannot take the girder."""
        return needs_elements(self.case)

    def at(self, resolution: Resolution) -> Structure:
        """The girder at one resolution. A mesh is kept for as long as a solution on it is."""
        resolution = self._completed(resolution, self.stations)
        if (structure := self._known.get(resolution)) is None:
            try:
                self._known[resolution] = structure = structure_of(self.case, self.stations, resolution)
            except MemoryError:
                raise out_of_memory(resolution.across) from None
            if resolution.mesh is None:
                self._kept.append(structure)
        return structure

    def solution(self, resolution: Resolution, load_case: str | None) -> Solution:
        """One load case at one resolution. Where rounding spoils the exact route, elements take over."""
        try:
            return self._solution(resolution, load_case)
        except RoundingError:
            if self.needs_elements or resolution.along or not may_take_elements(self.case):
                raise
            divided = with_elements(self.case, self.stations, resolution)
            if not self.fit([divided]):
                raise
        return self._solution(divided, load_case)

    def _solution(self, resolution: Resolution, load_case: str | None) -> Solution:
        structure = self.at(resolution)
        if self._archive and (response := self._archive.recall(structure, load_case)):
            return Solution(structure, response)
        return solutions(structure, [load_case])[0]

    def rising(self) -> list[Resolution]:
        """The resolutions to try in turn. All are kept for the load cases, so all count toward the memory."""
        found: list[Resolution] = []
        for order in range(
            2, (ON_ELEMENTS if self.needs_elements else HIGHEST[self.case.analysis.theory]) + 1, 2
        ):
            if not self.fit([*found, Resolution(order)], MAX_COORDINATES if order <= 6 else AFFORDABLE):
                break
            found.append(Resolution(order))
        return found

    def around(self, fixed: Resolution) -> list[Resolution]:
        """The resolutions that estimate the error of a fixed one: the best set of them that fits in memory.
        Bending gains nothing until order 4, so a lower order is compared with higher ones."""
        p = fixed.across
        choices = [[p, p + 2, p + 4]] if p < 3 else []
        choices += [[p - 2, p, p + 2], [p - 4, p - 2, p], *([lower, p] for lower in range(p - 2, 0, -2))]
        for orders in choices:
            held = [Resolution(order) for order in orders if order > 0]
            if len(held) > 1 and self.fit(held):
                return held
        least = [Resolution(order) for order in ([p - 1, p] if p > 1 else [p, p + 1])]
        check_size(self.case, self.stations, [self._completed(each, self.stations) for each in least])
        return least

    def size(self, held: list[Resolution]) -> Size:
        """What all these take at once."""
        return size_estimate(
            self.case, self.stations, [self._completed(each, self.stations) for each in held]
        )

    def fit(
        self, held: list[Resolution], most_coordinates: int = MAX_COORDINATES, besides: float = 0
    ) -> bool:
        """Whether there is room for all these at once, `besides` so many bytes."""
        size = self.size(held)
        return size.coordinates <= most_coordinates and size.memory + besides <= MAX_BYTES

    def _completed(self, resolution: Resolution, stations: Stations) -> Resolution:
        if resolution.along or not self.needs_elements:
            return resolution
        if resolution not in self._divided:
            self._divided[resolution] = with_elements(self.case, stations, resolution)
        return self._divided[resolution]
